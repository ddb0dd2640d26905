package localgp.internal.fit;

import java.util.Arrays;
import localgp.internal.distribution.Warp;
import localgp.internal.input.Moments;
import localgp.internal.model.Design;
import localgp.internal.model.Observations;

/** For each point of a {@link Sample}, what its repeats' transformed responses come to. */
final class PooledResponses {
  private final double deviation;
  private final int[] counts;
  private final double[] means;
  private final double[] squares;
  private final double[] known;

  PooledResponses(Sample sample, Warp warp) {
    Design design = sample.design();
    deviation = Moments.of(Arrays.stream(design.response()).map(warp::forward).toArray()).unit();
    counts = new int[sample.points()];
    means = new double[counts.length];
    squares = new double[counts.length];
    known = new double[counts.length];
    for (int row = 0; row < design.rows(); row++) {
      int at = sample.pointOf(row);
      double offset = warp.forward(design.response()[row]) - means[at];
      means[at] += offset / ++counts[at];
      squares[at] += offset * offset * (counts[at] - 1) / counts[at];
      known[at] += Observations.knownNoise(design, warp, row);
    }
  }

  /** The standard deviation of all the transformed responses, or 1 if they are equal. */
  double deviation() {
    return deviation;
  }

  int count(int point) {
    return counts[point];
  }

  double mean(int point) {
    return means[point];
  }

  /** The sum of the squared deviations from the mean. */
  double squares(int point) {
    return squares[point];
  }

  /** The variance that the known measurement errors give the mean. */
  double knownNoise(int point) {
    return known[point] / counts[point] / counts[point];
  }
}
