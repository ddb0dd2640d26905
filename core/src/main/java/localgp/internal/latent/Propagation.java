package localgp.internal.latent;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import localgp.internal.index.KdTree;
import localgp.internal.index.NearestRows;
import localgp.internal.kernel.Metric;
import localgp.internal.kernel.Parameter;
import localgp.internal.kernel.Values;
import localgp.internal.model.Copies;
import localgp.internal.model.Design;
import localgp.internal.model.Embedding;
import localgp.internal.model.ProcessModel;
import localgp.internal.model.Repeats;
import localgp.internal.model.StandIns;
import localgp.internal.patch.CellTree;
import localgp.internal.task.Task;

/**
 * Finds a design's {@link StandIns} by expectation propagation (Minka, 2001), a {@link Block} of
 * points at a time. A block has one cell's points and the nearest others, and keeps the results of
 * its own. So the cost grows in step with the rows, and no row changes those far from it.
 */
public final class Propagation {
  /** A design of at most so many points is one block. */
  private static final int EXACT_POINTS = 400;

  private static final int CELL_POINTS = 48;
  private static final int BLOCK_POINTS = 128;
  private static final int CELLS_PER_TASK = 8;

  private final Design design;
  private final ProcessModel process;
  private final KdTree tree;

  /** The rows that count, by their point. Those of point p begin at {@code starts[p]}. */
  private final int[] rows;

  private final int[] starts;

  // By row.
  private final double[] values;
  private final double[] variances;
  private final double[] logDensities;
  private final double[] residuals;

  public Propagation(Design design, ProcessModel process) {
    this.design = design;
    this.process = process;
    int[] pointOf = Repeats.firstRows(design);
    int[] first = IntStream.range(0, pointOf.length).filter(row -> pointOf[row] == row).toArray();
    Repeats.number(pointOf);
    BitSet unused = Copies.in(design);
    process.discounted().forEach(unused::set);
    starts = new int[first.length + 1];
    int[] used = IntStream.range(0, pointOf.length).filter(row -> !unused.get(row)).toArray();
    Arrays.stream(used).forEach(row -> starts[pointOf[row] + 1]++);
    Arrays.parallelPrefix(starts, Integer::sum);
    int[] next = starts.clone();
    rows = new int[used.length];
    Arrays.stream(used).forEach(row -> rows[next[pointOf[row]]++] = row);
    tree = tree(first);
    values = new double[pointOf.length];
    variances = new double[values.length];
    logDensities = new double[values.length];
    residuals = new double[values.length];
    CellTree cells =
        new CellTree(tree, tree.settled() <= EXACT_POINTS ? EXACT_POINTS : CELL_POINTS);
    IntStream.range(0, (cells.count() + CELLS_PER_TASK - 1) / CELLS_PER_TASK)
        .parallel()
        .forEach(task -> solve(cells, task * CELLS_PER_TASK));
  }

  /** The design as it can be conditioned on. One that has its stand-ins keeps them. */
  public static Design ready(Design design, ProcessModel process) {
    return StandIns.areNeeded(design, process.warp()) && design.standIns().isEmpty()
        ? new Propagation(design, process).design()
        : design;
  }

  private KdTree tree(int[] first) {
    Metric metric = process.metric(0);
    double[] features = design.features(process.inputs(), first);
    double[] axes = new double[features.length];
    for (int at = 0; at < axes.length; at += metric.axes()) {
      metric.apply(features, at, axes, at);
    }
    Arrays.setAll(
        axes, at -> Math.max(-Embedding.FARTHEST, Math.min(Embedding.FARTHEST, axes[at])));
    long settled = Arrays.stream(first).filter(row -> row < process.fittedRows()).count();
    return new KdTree(axes, metric.axes(), (int) Math.max(1, settled));
  }

  private void solve(CellTree cells, int firstCell) {
    NearestRows nearest = new NearestRows(tree, true);
    nearest.hide(at -> rowsAt(at).length == 0);
    Block block = new Block(design, process);
    for (int cell = firstCell; cell < Math.min(cells.count(), firstCell + CELLS_PER_TASK); cell++) {
      Task.stopIfCancelled();
      int[] members =
          tree.bySeniority(Arrays.stream(cells.members(cell)))
              .filter(at -> rowsAt(at).length > 0)
              .toArray();
      // Added rows may crowd a cell without limit.
      for (int from = 0; from < members.length; from += EXACT_POINTS) {
        int[] own =
            Arrays.copyOfRange(members, from, Math.min(members.length, from + EXACT_POINTS));
        nearest.find(centre(own), BLOCK_POINTS, -1);
        IntStream around =
            tree.bySeniority(IntStream.range(0, nearest.count()).map(nearest::position));
        block.solve(
            IntStream.concat(Arrays.stream(own), around).distinct().mapToObj(this::rowsAt).toList(),
            own.length,
            this::keep);
      }
    }
  }

  private double[] centre(int[] positions) {
    double[] centre = new double[tree.inputs()];
    Arrays.setAll(
        centre,
        axis ->
            Arrays.stream(positions).mapToDouble(at -> tree.coordinate(at, axis)).sum()
                / positions.length);
    return centre;
  }

  private int[] rowsAt(int position) {
    return Arrays.copyOfRange(rows, starts[tree.row(position)], starts[tree.row(position) + 1]);
  }

  private void keep(Reading reading) {
    values[reading.row] = reading.value();
    variances[reading.row] = reading.variance();
    logDensities[reading.row] = reading.logDensity();
    residuals[reading.row] = reading.residual();
  }

  /** With its stand-ins. */
  public Design design() {
    Values own = process.values();
    double noise =
        Math.max(Parameter.NUGGET.low(), own.get(Parameter.NUGGET)) * own.get(Parameter.VARIANCE);
    return design.with(new StandIns(values, variances, noise));
  }

  /** The sum of each row's log probability or density in the user's units, given the others. */
  public double heldOutScore() {
    return Arrays.stream(logDensities).sum();
  }

  /** How far the rows' z is expected to lie above the mean function, on average. */
  public double meanResidual() {
    return Arrays.stream(residuals).sum() / Math.max(1, rows.length);
  }
}
