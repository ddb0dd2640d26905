package localgp.internal.outlier;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import localgp.internal.index.KdTree;
import localgp.internal.index.NearestRows;
import localgp.internal.input.Moments;
import localgp.internal.kernel.Parameter;
import localgp.internal.model.Copies;
import localgp.internal.model.Design;
import localgp.internal.model.Observations;
import localgp.internal.model.ProcessModel;
import localgp.internal.predict.DesignIndex;
import localgp.internal.predict.Emulator;
import localgp.internal.predict.Predictions;
import localgp.internal.search.Hiding;

/**
 * Finds the rows that their neighbours plainly contradict.
 *
 * <p>Each row is predicted from its nearest others, and its error measured in standard deviations:
 * the usual one, or that of the second largest error among its neighbours if that is more. So a
 * peak, a cliff or a rough region, where several rows are off together, stays. {@link TailBreak}
 * then tells outliers from a heavy tail.
 */
public final class Contradictions {
  private static final int NEIGHBORS = 12;
  private static final int BATCH = 4_096;

  /** The second largest of 12 normal errors is about this. */
  private static final double SECOND_LARGEST = 1.45;

  /** Rows that are off by less than this many usual deviations are not looked at again. */
  private static final double NOTABLE = 3;

  /** An error under this share of the responses' spread harms nothing, however unusual it is. */
  private static final double HARMLESS = 0.05;

  private final Emulator model;
  private final DesignIndex index;
  private final double[] responses;

  /** By row: the error, and that over the root of the unit variance. */
  private final double[] errors;

  private final double[] standardised;

  /** By position: the size of the standardised error of its first row. */
  private final IntToDoubleFunction sizeAt;

  /** {@code process} must discount the suspects, so that they mislead no other row. */
  private Contradictions(Design design, ProcessModel process) {
    index = new DesignIndex(design, process);
    model = Emulator.ofNearest(index, NEIGHBORS);
    // A suspect that the transform cannot take is as far off as can be.
    responses =
        Arrays.stream(design.response())
            .map(y -> process.warp().accepts(y) ? process.warp().forward(y) : -1e100)
            .toArray();
    errors = new double[design.rows()];
    standardised = new double[design.rows()];
    sizeAt = position -> Math.abs(standardised[index.row(position)]);
  }

  /** The contradicted rows of a design, ascending. The suspects are not trusted as neighbours. */
  public static List<Integer> find(Design design, ProcessModel process, BitSet suspects) {
    return new Contradictions(design, process.discounting(suspects.stream().boxed().toList()))
        .find();
  }

  private List<Integer> find() {
    int rows = responses.length;
    predict(IntStream.range(0, rows).toArray(), new BitSet());
    double usual = usualDeviation();
    if (!(usual > 0)) {
      return List.of();
    }
    int[] notable =
        IntStream.range(0, rows)
            .filter(row -> Math.abs(standardised[row]) > NOTABLE * usual)
            .toArray();
    Map<Integer, int[]> around = neighbours(notable);
    // A spike drags its neighbours' predictions along, so they are predicted again without it.
    BitSet peaks = new BitSet();
    around.forEach(
        (row, others) -> {
          if (largest(others, 0) <= Math.abs(standardised[row])) {
            peaks.set(index.position(row));
          }
        });
    IntStream beside = around.values().stream().flatMapToInt(Arrays::stream).map(index::row);
    predict(IntStream.concat(Arrays.stream(notable), beside).distinct().toArray(), peaks);

    double[] sizes =
        Arrays.stream(standardised).map(z -> Math.min(NOTABLE, Math.abs(z) / usual)).toArray();
    around.forEach(
        (row, others) ->
            sizes[row] =
                Math.abs(standardised[row]) / Math.max(usual, largest(others, 1) / SECOND_LARGEST));
    BitSet copies = new BitSet();
    if (index.points() < rows) {
      copies = Copies.in(index.design());
      compareRepeats(sizes, copies);
    }
    double threshold =
        TailBreak.of(originals(rows, copies).mapToDouble(row -> sizes[row]).toArray());
    if (crowdByChance(Arrays.stream(sizes).filter(size -> size >= threshold).count())) {
      around.forEach(
          (row, others) -> {
            double size =
                Math.abs(standardised[row]) / Math.max(usual, largest(others, NEIGHBORS / 2));
            sizes[row] = size >= Math.max(TailBreak.LEAST, threshold / 2) ? threshold : sizes[row];
          });
    }
    double harmless = HARMLESS * Math.sqrt(spread());
    return IntStream.range(0, rows)
        .filter(row -> sizes[row] >= threshold && Math.abs(errors[row]) > harmless)
        .boxed()
        .toList();
  }

  /**
   * Whether so many outliers may well lie three together, which would pass for a peak. A row that
   * is about as far off as they are is then one of them, unless half its neighbours are off too.
   */
  private boolean crowdByChance(long outliers) {
    double beside = (double) NEIGHBORS * outliers / responses.length;
    return outliers * beside * beside / 2 > 0.01;
  }

  private void predict(int[] rows, BitSet hidden) {
    Hiding hiding =
        Hiding.mask(
            position ->
                hidden.get(position) || index.space().noise(position) >= Observations.IGNORED);
    IntStream.range(0, (rows.length + BATCH - 1) / BATCH)
        .parallel()
        .mapToObj(
            part ->
                Arrays.copyOfRange(rows, part * BATCH, Math.min(rows.length, (part + 1) * BATCH)))
        .forEach(some -> keep(some, model.newPredictor(hiding).predictLeavingOut(some)));
  }

  private void keep(int[] rows, Predictions predictions) {
    for (int i = 0; i < rows.length; i++) {
      errors[rows[i]] = responses[rows[i]] - predictions.centre(i);
      standardised[rows[i]] =
          errors[rows[i]]
              / Math.sqrt(Math.max(predictions.unitVariance(i), Parameter.NUGGET.low()));
    }
  }

  /** From the 90% quantile, which neither outliers nor many exact zeros move far. */
  private double usualDeviation() {
    double[] sizes = Arrays.stream(standardised).map(Math::abs).sorted().toArray();
    return sizes[(int) (0.9 * (sizes.length - 1))] / 1.645;
  }

  private double spread() {
    return Moments.of(
            IntStream.range(0, responses.length)
                .filter(row -> index.space().noise(index.position(row)) < Observations.IGNORED)
                .mapToDouble(row -> responses[row])
                .toArray())
        .variance();
  }

  /** By row, the positions nearest to it, suspects included. */
  private Map<Integer, int[]> neighbours(int[] rows) {
    KdTree tree = index.space().tree();
    NearestRows nearest = new NearestRows(tree, true);
    double[] point = new double[tree.inputs()];
    Map<Integer, int[]> around = new HashMap<>();
    for (int row : rows) {
      tree.copyPoint(index.position(row), point);
      nearest.find(point, NEIGHBORS, index.position(row));
      around.put(row, IntStream.range(0, nearest.count()).map(nearest::position).toArray());
    }
    return around;
  }

  /** The size of the error of a given rank from the top among some positions, or 0. */
  private double largest(int[] positions, int rank) {
    return -Arrays.stream(positions)
        .mapToDouble(at -> -sizeAt.applyAsDouble(at))
        .sorted()
        .skip(rank)
        .findFirst()
        .orElse(0);
  }

  /** Two other repeats of its own point that agree with a row support it, whatever lies around. */
  private void compareRepeats(double[] sizes, BitSet copies) {
    double[] typical = typicalByPoint(standardised, index::position, index.points(), copies);
    for (int row = 0; row < sizes.length; row++) {
      if (typical[index.position(row)] > 0) {
        sizes[row] =
            Math.min(sizes[row], Math.abs(standardised[row]) / typical[index.position(row)]);
      }
    }
  }

  /** The usual size of the errors of each point's rows, or 0 if it has under three originals. */
  static double[] typicalByPoint(
      double[] errors, IntUnaryOperator pointOf, int points, BitSet copies) {
    int[] ends = new int[points + 1];
    originals(errors.length, copies).forEach(row -> ends[pointOf.applyAsInt(row) + 1]++);
    Arrays.setAll(ends, point -> point == 0 ? 0 : ends[point - 1] + ends[point]);
    // Each point's entry moves from the start of its rows to their end.
    double[] sizes = new double[ends[points]];
    originals(errors.length, copies)
        .forEach(row -> sizes[ends[pointOf.applyAsInt(row)]++] = Math.abs(errors[row]));
    double[] typical = new double[points];
    for (int point = 0, from = 0; point < points; from = ends[point++]) {
      int count = ends[point] - from;
      if (count >= 3) {
        Arrays.sort(sizes, from, ends[point]);
        // Among many repeats, a few may be outliers together.
        typical[point] = sizes[from + Math.min(count - 3, (int) (0.85 * count))] / SECOND_LARGEST;
      }
    }
    return typical;
  }

  private static IntStream originals(int rows, BitSet copies) {
    return IntStream.range(0, rows).filter(row -> !copies.get(row));
  }
}
