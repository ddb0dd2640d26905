package localgp.internal.holdout;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import localgp.internal.index.KdTree;
import localgp.internal.index.NearestRows;
import localgp.internal.input.InputMap;
import localgp.internal.model.Design;
import localgp.internal.model.Repeats;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.apache.commons.math3.util.MathArrays;

/**
 * Recognises lines that wind, or lie too close for {@link Lines}, from the order of a map's rows: a
 * track goes on until a step is far longer than the usual one. The tracks must be long, and lie
 * further apart than their own rows do, which those of a sorted table do not.
 */
final class Tracks {
  /** In usual steps: the jump that ends a track, and how far the next track must usually be. */
  private static final double JUMP = 4;

  private static final double APART = 2;

  private Tracks() {}

  /** Whether both inputs repeat few values, as in an image, whose cells may be oblong. */
  private static boolean isGridded(Design design, InputMap inputs) {
    return inputs.activeInputs().stream()
        .allMatch(
            input ->
                (long) Lines.LEAST_ROWS_PER_LINE
                        * Repeats.number(Repeats.firstRows(design.column(input)))
                    < design.rows());
  }

  static Optional<Groups> find(Design design, InputMap inputs) {
    int rows = design.rows();
    if (inputs.activeInputs().size() != 2
        || isGridded(design, inputs)
        || rows < Lines.LEAST_LINES * Lines.LEAST_ROWS_PER_LINE) {
      return Optional.empty();
    }
    int axes = inputs.features();
    double[] points = design.features(inputs, IntStream.range(0, rows).toArray());
    IntFunction<double[]> point = row -> Arrays.copyOfRange(points, row * axes, (row + 1) * axes);
    double[] steps =
        IntStream.range(1, rows)
            .mapToDouble(row -> MathArrays.distance(point.apply(row - 1), point.apply(row)))
            .toArray();
    double step = new Median().evaluate(steps);
    int[] labels = new int[rows];
    Arrays.setAll(
        labels, row -> row == 0 ? 0 : labels[row - 1] + (steps[row - 1] > JUMP * step ? 1 : 0));
    int[] sizes = new int[labels[rows - 1] + 1];
    Arrays.stream(labels).forEach(label -> sizes[label]++);
    int[] lengthy =
        Arrays.stream(sizes).filter(size -> size >= Lines.LEAST_ROWS_PER_LINE).toArray();
    if (step == 0
        || lengthy.length < Lines.LEAST_LINES
        || 2L * Arrays.stream(lengthy).sum() < rows
        || 2L * Arrays.stream(sizes).max().orElseThrow() > rows) {
      return Optional.empty();
    }
    KdTree tree = new KdTree(points.clone(), axes);
    NearestRows nearest = new NearestRows(tree, true);
    double[] toOthers = new double[Lines.TRIAL_ROWS];
    for (int i = 0; i < toOthers.length; i++) {
      int row = (int) ((long) i * rows / toOthers.length);
      nearest.hide(at -> labels[tree.row(at)] == labels[row]);
      nearest.find(point.apply(row), 1, -1);
      toOthers[i] = Math.sqrt(nearest.squaredDistance(0));
    }
    return new Median().evaluate(toOthers) > APART * step
        ? Optional.of(
            new Groups(labels, String.format(Locale.ROOT, "%,d lines", lengthy.length), List.of()))
        : Optional.empty();
  }
}
