package localgp.internal.fit.sample;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import localgp.internal.distribution.Warp;
import localgp.internal.input.Moments;
import localgp.internal.model.Design;
import localgp.internal.model.Observations;
import localgp.internal.model.StandIns;
import org.apache.commons.math3.util.FastMath;

/** For each point of a {@link Sample}, what its repeats' transformed responses come to. */
public final class PooledResponses {
  private final double deviation;
  private final int[] counts;
  private final double[] worths;
  private final double[] means;
  private final double[] squares;
  private final double[] known;
  private final double[] logSlopes;

  public PooledResponses(Sample sample, Warp warp) {
    Design design = sample.design();
    double[] values =
        IntStream.range(0, design.rows())
            .mapToDouble(row -> Observations.value(design, warp, row))
            .toArray();
    deviation = Moments.of(values).unit();
    counts = new int[sample.points()];
    means = new double[counts.length];
    squares = new double[counts.length];
    known = new double[counts.length];
    logSlopes = new double[counts.length];
    // A zero stands for all that would be rounded to it, which gives the square root a slope there.
    double rounding = Arrays.stream(design.response()).filter(y -> y > 0).min().orElse(1) / 2;
    for (int row = 0; row < design.rows(); row++) {
      int at = sample.pointOf(row);
      double offset = values[row] - means[at];
      means[at] += offset / ++counts[at];
      squares[at] += offset * offset * (counts[at] - 1) / counts[at];
      known[at] += Observations.errorVariance(design, warp, row);
      logSlopes[at] += FastMath.log(warp.slope(design.response()[row], rounding));
    }
    worths = Arrays.stream(counts).asDoubleStream().toArray();
    Arrays.setAll(known, at -> known[at] / counts[at] / counts[at]);
    design.standIns().ifPresent(standIns -> weigh(sample, warp, standIns));
  }

  /** Stand-ins differ vastly in their noise, so each counts by the inverse of its own. */
  private void weigh(Sample sample, Warp warp, StandIns standIns) {
    double[] errors = new double[sample.design().rows()];
    Arrays.setAll(errors, row -> Observations.errorVariance(sample.design(), warp, row));
    double[] sums = new double[counts.length];
    IntStream.range(0, errors.length)
        .forEach(row -> sums[sample.pointOf(row)] += 1 / (standIns.noise() + errors[row]));
    Stream.of(means, known, worths).forEach(values -> Arrays.fill(values, 0));
    for (int row = 0; row < errors.length; row++) {
      int at = sample.pointOf(row);
      double share = 1 / (standIns.noise() + errors[row]) / sums[at];
      means[at] += share * standIns.values()[row];
      known[at] += share * share * errors[row];
      worths[at] += share * share;
    }
    Arrays.setAll(worths, at -> 1 / worths[at]);
  }

  /** The standard deviation of all the transformed responses, or 1 if they are equal. */
  public double deviation() {
    return deviation;
  }

  public int count(int point) {
    return counts[point];
  }

  /**
   * By how much the mean has less of the process's own noise than one row: the count, if they weigh
   * alike.
   */
  public double worth(int point) {
    return worths[point];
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
    return known[point];
  }
}
