package localgp.internal.fit.sample;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import localgp.internal.distribution.Warp;
import localgp.internal.holdout.Groups;
import localgp.internal.input.InputMap;
import localgp.internal.kernel.Metric;
import localgp.internal.model.Design;
import localgp.internal.model.Embedding;
import localgp.internal.model.Kinds;
import localgp.internal.model.ProcessModel;
import localgp.internal.model.Repeats;

/** The rows that a covariance is estimated from: a random subset, with its repeats gathered. */
public final class Sample {
  /** At most this many, so that the cost of a fit stops growing there. */
  public static final int MOST_ROWS = 200_000;

  /** Fewer distinct points tell nothing about the covariance, and the neutral guess stands. */
  public static final int LEAST_POINTS = 4;

  private final Design design;
  private final Groups groups;
  private final int[] pointOfRow;
  private final int[] firstRows;
  private final int[] runs;
  private final Map<Warp, PooledResponses> pooled = new HashMap<>();
  private InputMap mappedBy = InputMap.NONE;
  private double[] mapped = {};

  /** Takes the first of some shuffled rows. */
  public Sample(Design all, int[] order, Groups allGroups) {
    this(all, order, allGroups, Kinds.ONE);
  }

  /**
   * Sources take turns to give a row. They then lie one after another, so the scarce ones are
   * conditioned on the others.
   */
  public Sample(Design all, int[] order, Groups allGroups, Kinds kinds) {
    int[] some = Arrays.copyOf(kinds.inTurns(all, order), Math.min(order.length, MOST_ROWS));
    int[] sources = kinds.areSources() ? kinds.of(all) : new int[all.rows()];
    int[] rows =
        IntStream.range(0, kinds.count())
            .flatMap(source -> Arrays.stream(some).filter(row -> sources[row] == source))
            .toArray();
    design = all.select(rows);
    groups = allGroups.select(rows);
    pointOfRow = Repeats.firstRows(design);
    firstRows = IntStream.range(0, rows.length).filter(row -> pointOfRow[row] == row).toArray();
    Repeats.number(pointOfRow);
    runs =
        IntStream.range(0, kinds.count())
            .map(
                source ->
                    (int)
                        Arrays.stream(firstRows)
                            .filter(row -> sources[rows[row]] == source)
                            .count())
            .filter(count -> count > 0)
            .toArray();
  }

  /** The points of each source, in their order. The array is shared. */
  public int[] runs() {
    return runs;
  }

  private Sample(Sample same, Design design) {
    this.design = design;
    groups = same.groups;
    pointOfRow = same.pointOfRow;
    firstRows = same.firstRows;
    runs = same.runs;
  }

  /** With its own rows, under other stand-ins. */
  public Sample with(Design same) {
    return new Sample(this, same);
  }

  public Design design() {
    return design;
  }

  public Groups groups() {
    return groups;
  }

  /** The number of distinct points. They too are in a random order. */
  public int points() {
    return firstRows.length;
  }

  public int pointOf(int row) {
    return pointOfRow[row];
  }

  public int firstRow(int point) {
    return firstRows[point];
  }

  public PooledResponses pooled(Warp warp) {
    return pooled.computeIfAbsent(warp, key -> new PooledResponses(this, key));
  }

  /** The points on one kernel's axes, one after another. */
  public double[] embedded(ProcessModel process, int kernel) {
    Metric metric = process.metric(kernel);
    double[] features = featuresOf(process.inputs(kernel));
    double[] axes = new double[features.length];
    for (int at = 0; at < axes.length; at += metric.axes()) {
      metric.apply(features, at, axes, at);
    }
    Arrays.setAll(
        axes, at -> Math.max(-Embedding.FARTHEST, Math.min(Embedding.FARTHEST, axes[at])));
    return axes;
  }

  /** The points' features, one point after another. The array is shared. */
  public synchronized double[] featuresOf(InputMap inputs) {
    if (!inputs.equals(mappedBy)) {
      mapped = design.features(inputs, firstRows);
      mappedBy = inputs;
    }
    return mapped;
  }
}
