package localgp.internal.distribution;

/**
 * A yes or no or a count, from a normal z through a {@link Link}; or if latent, its expected value.
 */
final class LinkedPredictive implements Predictive {
  private final Link link;
  private final double level;
  private final boolean latent;
  private final double halfWidth;
  private double centre;
  private double deviation;

  LinkedPredictive(Link link, double level, boolean latent) {
    this.link = link;
    this.level = level;
    this.latent = latent;
    halfWidth = new ErrorDistribution(level).halfWidth(freedom());
  }

  @Override
  public Predictive with(BoundShift shift) {
    return new LinkedPredictive(link, level, latent);
  }

  @Override
  public void set(double posteriorMean, double zVariance, double degreesOfFreedom) {
    centre = posteriorMean;
    deviation = Math.sqrt(zVariance);
  }

  @Override
  public double mean() {
    return Double.isNaN(centre) ? centre : link.mean(centre, deviation);
  }

  @Override
  public double variance() {
    if (Double.isNaN(centre)) {
      return centre;
    }
    return latent ? link.latentVariance(centre, deviation) : link.variance(centre, deviation);
  }

  @Override
  public double lower() {
    return valueAt(-halfWidth);
  }

  @Override
  public double upper() {
    return valueAt(halfWidth);
  }

  @Override
  public double valueAt(double error) {
    if (Double.isNaN(centre)) {
      return centre;
    }
    return latent
        ? link.expected(centre + deviation * error)
        : link.outcome(error, centre, deviation);
  }

  @Override
  public double draw(double error, double luck) {
    return latent ? valueAt(error) : link.outcome(luck, centre + deviation * error, 0);
  }

  @Override
  public double drift() {
    return link.drift();
  }

  @Override
  public double probabilityAbove(double value) {
    if (Double.isNaN(centre)) {
      return centre;
    } else if (!latent) {
      return 1 - link.atMost(value, centre, deviation);
    }
    double gap = centre - link.inverse(value);
    return deviation > 0 ? ErrorDistribution.normalBelow(gap / deviation) : gap > 0 ? 1 : 0;
  }

  @Override
  public MeanSlopes meanSlopes() {
    return link.meanSlopes(centre, deviation);
  }

  @Override
  public double deviation() {
    return deviation;
  }

  @Override
  public double freedom() {
    return Double.POSITIVE_INFINITY;
  }

  @Override
  public double crps(double observed) {
    return link.crps(observed, centre, deviation);
  }
}
