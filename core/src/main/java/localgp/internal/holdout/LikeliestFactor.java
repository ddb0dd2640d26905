package localgp.internal.holdout;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import localgp.internal.distribution.Link;

/**
 * The factor on the variance of z under which held-out outcomes are likeliest. Outcomes tell little
 * of that variance, so it stays 1 unless another is likelier by two standard errors.
 */
final class LikeliestFactor {
  /** Its logarithm is tried in so many steps up, and as many down. */
  private static final int STEPS = 10;

  private static final double STEP = 0.2;

  private LikeliestFactor() {}

  static double of(List<HeldOut> rows, Link link) {
    double[] plain = scores(rows, link, 1);
    double best =
        IntStream.rangeClosed(-STEPS, STEPS)
            .parallel()
            .mapToObj(step -> StrictMath.exp(STEP * step))
            .map(factor -> Map.entry(factor, Arrays.stream(scores(rows, link, factor)).sum()))
            .max(Map.Entry.comparingByValue())
            .orElseThrow()
            .getKey();
    double[] scaled = scores(rows, link, best);
    double gain = (Arrays.stream(scaled).sum() - Arrays.stream(plain).sum()) / rows.size();
    return gain > 2 * HeldOut.standardError(rows, i -> scaled[i] - plain[i] - gain) ? best : 1;
  }

  private static double[] scores(List<HeldOut> rows, Link link, double factor) {
    return rows.stream()
        .mapToDouble(
            row ->
                link.tilt(row.observed(), row.centre(), factor * row.globalVariance())
                    .logProbability())
        .toArray();
  }
}
