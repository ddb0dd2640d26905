package localgp.internal.fit.choose;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import localgp.internal.fit.estimate.Ascent;
import localgp.internal.fit.sample.Sample;
import localgp.internal.index.KdTree;
import localgp.internal.index.NearestRows;
import localgp.internal.model.ProcessModel;

/**
 * Puts first the kernel whose sense of "near" matters more, as the cells of patches and the nearest
 * candidates follow the first. It is the one that loses more covariance when a point's neighbours
 * are taken in the other's sense.
 */
final class KernelOrder {

  private static final int TRIAL_POINTS = 200;

  private KernelOrder() {}

  static ProcessModel sorted(Sample sample, ProcessModel process) {
    int count = sample.points();
    int axes = process.inputs().features();
    List<double[]> points = List.of(sample.embedded(process, 0), sample.embedded(process, 1));
    double[] loss = new double[2];
    for (int sense = 0; sense < 2; sense++) {
      KdTree tree = new KdTree(points.get(sense).clone(), axes);
      NearestRows nearest = new NearestRows(tree, true);
      for (int target = 0; target < Math.min(TRIAL_POINTS, count); target++) {
        nearest.find(
            Arrays.copyOfRange(points.get(sense), target * axes, (target + 1) * axes),
            Ascent.NEIGHBORS,
            -1);
        int[] rows =
            IntStream.range(0, nearest.count())
                .map(rank -> tree.row(nearest.position(rank)))
                .toArray();
        for (int kernel = 0; kernel < 2; kernel++) {
          loss[kernel] +=
              (kernel == sense ? 1 : -1)
                  * covarianceWith(target, rows, points.get(kernel), process, kernel);
        }
      }
    }
    return loss[1] > loss[0] ? process.with(process.values().moved(1, 0)) : process;
  }

  private static double covarianceWith(
      int target, int[] rows, double[] points, ProcessModel process, int kernel) {
    int axes = process.inputs().features();
    double[] values = new double[rows.length];
    for (int at = 0; at < rows.length * axes; at++) {
      double gap = points[rows[at / axes] * axes + at % axes] - points[target * axes + at % axes];
      values[at / axes] += gap * gap;
    }
    process.values().correlation(kernel).apply(values, 0, values.length);
    return process.values().weight(kernel) * Arrays.stream(values).sum();
  }
}
