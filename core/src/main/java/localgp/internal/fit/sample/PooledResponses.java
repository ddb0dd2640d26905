package localgp.internal.fit.sample;

import java.util.Arrays;
import localgp.internal.distribution.Warp;
import localgp.internal.input.Moments;
import localgp.internal.model.Design;
import localgp.internal.model.Observations;
import org.apache.commons.math3.util.FastMath;

/** For each point of a {@link Sample}, what its repeats' transformed responses come to. */
public final class PooledResponses {
  private final double deviation;
  private final int[] counts;
  private final double[] means;
  private final double[] squares;
  private final double[] known;
  private final double[] logSlopes;

  public PooledResponses(Sample sample, Warp warp) {
    Design design = sample.design();
    deviation = Moments.of(Arrays.stream(design.response()).map(warp::forward).toArray()).unit();
    counts = new int[sample.points()];
    means = new double[counts.length];
    squares = new double[counts.length];
    known = new double[counts.length];
    logSlopes = new double[counts.length];
    // A zero stands for all that would be rounded to it, which gives the square root a slope there.
    double rounding = Arrays.stream(design.response()).filter(y -> y > 0).min().orElse(1) / 2;
    for (int row = 0; row < design.rows(); row++) {
      int at = sample.pointOf(row);
      double offset = warp.forward(design.response()[row]) - means[at];
      means[at] += offset / ++counts[at];
      squares[at] += offset * offset * (counts[at] - 1) / counts[at];
      known[at] += Observations.knownNoise(design, warp, row);
      logSlopes[at] += FastMath.log(warp.slope(design.response()[row], rounding));
    }
  }

  /** The standard deviation of all the transformed responses, or 1 if they are equal. */
  public double deviation() {
    return deviation;
  }

  public int count(int point) {
    return counts[point];
  }

  public double mean(int point) {
    return means[point];
  }

  /** The sum of the squared deviations from the mean. */
  public double squares(int point) {
    return squares[point];
  }

  /** The sum of ln dz / dy, which takes a density of the transformed responses to their own. */
  public double logSlopes(int point) {
    return logSlopes[point];
  }

  /** The variance that the known measurement errors give the mean. */
  public double knownNoise(int point) {
    return known[point] / counts[point] / counts[point];
  }
}
