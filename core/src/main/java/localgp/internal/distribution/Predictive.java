package localgp.internal.distribution;

/**
 * The distribution of one prediction in the user's units, which follows from that of the process z.
 * For one thread, which sets it to one prediction after another.
 */
public interface Predictive {
  /** With {@code latent}, a probability or an expected count takes the place of the outcome. */
  static Predictive of(Warp warp, double level, boolean latent) {
    return warp.link()
        .<Predictive>map(link -> new LinkedPredictive(link, level, latent))
        .orElseGet(() -> new WarpedPredictive(warp, level));
  }

  /** Another for the same thread, with this shift. It can be set apart from this one. */
  Predictive with(BoundShift shift);

  /**
   * Sets the posterior's mean, variance and degrees of freedom, which are infinite if it is normal.
   */
  void set(double posteriorMean, double zVariance, double degreesOfFreedom);

  double mean();

  double variance();

  /** The lower end of the central interval. */
  double lower();

  double upper();

  /** The quantile that z's has which lies so many standard deviations above its mean. */
  double valueAt(double error);

  /**
   * The response at such a z. An outcome also depends on its {@code luck}, a standard normal
   * number.
   */
  double draw(double error, double luck);

  /** See {@link Link#drift}. It keeps a latent prediction's mean that of an observation. */
  double drift();

  /** The probability that the response is strictly greater than a value. */
  double probabilityAbove(double value);

  /** The derivatives of {@link #mean} by the posterior's mean and by its variance. */
  record MeanSlopes(double byCentre, double byVariance) {}

  MeanSlopes meanSlopes();

  /** That of z. */
  double deviation();

  /** Those of z; infinity if it is normal. */
  double freedom();

  /** The continuous ranked probability score at an observation. */
  double crps(double observed);
}
