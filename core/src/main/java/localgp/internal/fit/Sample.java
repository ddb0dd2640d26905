package localgp.internal.fit;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import localgp.internal.distribution.Warp;
import localgp.internal.holdout.Groups;
import localgp.internal.model.Design;
import localgp.internal.model.Embedding;
import localgp.internal.model.ProcessModel;
import localgp.internal.model.Repeats;

/** The rows that a covariance is estimated from: a random subset, with its repeats gathered. */
final class Sample {
  /** At most this many, so that the cost of a fit stops growing there. */
  static final int MOST_ROWS = 200_000;

  private final Design design;
  private final Groups groups;
  private final int[] pointOfRow;
  private final int[] firstRows;
  private final Map<Warp, PooledResponses> pooled = new HashMap<>();

  /** Takes the first of some shuffled rows. */
  Sample(Design all, int[] order, Groups allGroups) {
    int[] rows = Arrays.copyOf(order, Math.min(order.length, MOST_ROWS));
    design = all.select(rows);
    groups = allGroups.select(rows);
    pointOfRow = Repeats.firstRows(design);
    firstRows = IntStream.range(0, rows.length).filter(row -> pointOfRow[row] == row).toArray();
    Repeats.number(pointOfRow);
  }

  Design design() {
    return design;
  }

  Groups groups() {
    return groups;
  }

  /** The number of distinct points. They too are in a random order. */
  int points() {
    return firstRows.length;
  }

  int pointOf(int row) {
    return pointOfRow[row];
  }

  int firstRow(int point) {
    return firstRows[point];
  }

  PooledResponses pooled(Warp warp) {
    return pooled.computeIfAbsent(warp, key -> new PooledResponses(this, key));
  }

  /** For each kernel, the first points on its axes, one after another. */
  List<double[]> embedded(ProcessModel process, int count) {
    Embedding embedding = new Embedding(process);
    int axes = embedding.covariance().axes();
    List<double[]> kernels =
        Stream.generate(() -> new double[count * axes]).limit(process.values().kernels()).toList();
    double[] point = new double[design.inputs()];
    double[] out = new double[embedding.covariance().width()];
    for (int i = 0; i < count; i++) {
      design.copyRow(firstRows[i], point);
      embedding.apply(point, out);
      for (int kernel = 0; kernel < kernels.size(); kernel++) {
        System.arraycopy(out, kernel * axes, kernels.get(kernel), i * axes, axes);
      }
    }
    return kernels;
  }
}
