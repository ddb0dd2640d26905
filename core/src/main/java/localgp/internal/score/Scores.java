package localgp.internal.score;

import java.io.Serializable;

/**
 * Running means of proper scores (Gneiting and Raftery, 2007). Lower is better, and the coverage
 * should equal the level. With no rows every score is NaN.
 */
public final class Scores implements Serializable {
  private static final long serialVersionUID = 1;

  private final double level;
  private final StandardErrors errors;
  private long rows;
  private long covered;
  private double squaredError;
  private double absoluteError;
  private double crps;
  private double intervalScore;

  public Scores(double level) {
    this.level = level;
    errors = new StandardErrors(level);
  }

  /** Scores a Student-t prediction, or a normal one if the degrees of freedom are infinite. */
  public void add(double observed, double mean, double variance, double degreesOfFreedom) {
    double error = Math.abs(observed - mean);
    double deviation = Math.sqrt(variance);
    double halfWidth = deviation * errors.halfWidth(degreesOfFreedom);
    rows++;
    covered += error <= halfWidth ? 1 : 0;
    squaredError += error * error;
    absoluteError += error;
    crps +=
        error >= 1e100 * deviation
            ? error
            : deviation * StandardErrors.crps(error / deviation, degreesOfFreedom);
    intervalScore += 2 * halfWidth + 2 / (1 - level) * Math.max(0, error - halfWidth);
  }

  /** Adds the rows of another accumulator with the same level, and returns this one. */
  @SuppressWarnings("CanIgnoreReturnValueSuggester")
  public Scores merge(Scores other) {
    rows += other.rows;
    covered += other.covered;
    squaredError += other.squaredError;
    absoluteError += other.absoluteError;
    crps += other.crps;
    intervalScore += other.intervalScore;
    return this;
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
