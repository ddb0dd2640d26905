package localgp.internal.distribution;

import java.io.Serializable;

/**
 * Moves a prediction that lies near a bound beyond it, so that the bound gets its due probability.
 *
 * <p>The process is conditioned on responses that are already cut off. Where it never rains, its
 * mean is thus 0 and not far below, which would give rain a chance of one half. So with a mean m, a
 * deviation s and a lower bound b, all on the transformed scale, z is centred on
 *
 * <pre>
 * m - strength s / (1 + 8 max(0, m - b) / s)
 * </pre>
 *
 * An upper bound pulls the other way.
 *
 * @param strength by how many deviations a mean on the bound moves; 0 leaves every mean as it is
 */
public record BoundShift(double strength) implements Serializable {
  public static final BoundShift NONE = new BoundShift(0);

  /** Censored regressions on simulated and real rain both put this near 8. */
  private static final double FADING = 8;

  public boolean active() {
    return strength > 0;
  }

  /** The centre of z. */
  public double centre(Warp warp, double mean, double deviation) {
    if (!active() || !(deviation > 0)) {
      return mean;
    }
    return mean
        + strength
            * deviation
            * (pull((warp.highest() - mean) / deviation)
                - pull((mean - warp.lowest()) / deviation));
  }

  /** The centre's derivative by the mean. */
  double byMean(Warp warp, double mean, double deviation) {
    return 1
        + strength
            * (fall((warp.highest() - mean) / deviation)
                + fall((mean - warp.lowest()) / deviation));
  }

  /** The centre's derivative by the deviation. */
  double byDeviation(Warp warp, double mean, double deviation) {
    return strength
        * (growth((warp.highest() - mean) / deviation)
            - growth((mean - warp.lowest()) / deviation));
  }

  /** Of a bound that is so many deviations away. */
  private static double pull(double gap) {
    return 1 / (1 + FADING * Math.max(0, gap));
  }

  /** Minus the pull's derivative. */
  private static double fall(double gap) {
    return gap > 0 ? FADING * pull(gap) * pull(gap) : 0;
  }

  /** The derivative of s pull(d / s) by s, which is pull + gap fall. */
  private static double growth(double gap) {
    return pull(gap) * (2 - pull(gap));
  }
}
