package localgp.internal.distribution;

import java.io.Serializable;

/**
 * Running means of proper scores (Gneiting and Raftery, 2007). Lower is better, and the coverage
 * should equal the level. With no rows every score is NaN.
 */
public final class Scores implements Serializable {
  private static final long serialVersionUID = 1;

  private final double level;
  private final ErrorDistribution errors;
  private final OutcomeScores outcomes;
  private long rows;
  private long covered;
  private double squaredError;
  private double absoluteError;
  private double crps;
  private double intervalScore;

  public Scores(double level) {
    this(level, Warp.NONE);
  }

  /** With the {@link #outcomes} of a response's family too. */
  public Scores(double level, Warp warp) {
    this.level = level;
    outcomes = new OutcomeScores(warp);
    errors = new ErrorDistribution(level);
  }

  /** Scores a Student-t prediction, or a normal one if the degrees of freedom are infinite. */
  public void add(double observed, double mean, double variance, double degreesOfFreedom) {
    double deviation = Math.sqrt(variance);
    double halfWidth = deviation * errors.halfWidth(degreesOfFreedom);
    add(
        observed,
        mean,
        mean - halfWidth,
        mean + halfWidth,
        ErrorDistribution.crps(Math.abs(observed - mean), deviation, degreesOfFreedom));
  }

  /** Scores a distribution whose interval is at this level. */
  public void add(double observed, Predictive at) {
    add(observed, at.mean(), at.lower(), at.upper(), at.crps(observed));
  }

  /** Scores any prediction, given its interval at this level and its CRPS at the observation. */
  public void add(double observed, double mean, double lower, double upper, double rowCrps) {
    double error = Math.abs(observed - mean);
    double miss = Math.max(0, Math.max(lower - observed, observed - upper));
    rows++;
    outcomes.add(observed, mean);
    covered += miss == 0 ? 1 : 0;
    squaredError += error * error;
    absoluteError += error;
    crps += rowCrps;
    intervalScore += upper - lower + 2 / (1 - level) * miss;
  }

  /** Adds the rows of another accumulator with the same level, and returns this one. */
  @SuppressWarnings("CanIgnoreReturnValueSuggester")
  public Scores merge(Scores other) {
    rows += other.rows;
    outcomes.merge(other.outcomes);
    covered += other.covered;
    squaredError += other.squaredError;
    absoluteError += other.absoluteError;
    crps += other.crps;
    intervalScore += other.intervalScore;
    return this;
  }

  public OutcomeScores outcomes() {
    return outcomes;
  }

  public long rows() {
    return rows;
  }

  public double rmse() {
    return Math.sqrt(squaredError / rows);
  }

  public double mae() {
    return absoluteError / rows;
  }

  public double crps() {
    return crps / rows;
  }

  public double intervalScore() {
    return intervalScore / rows;
  }

  public double coverage() {
    return (double) covered / rows;
  }
}
