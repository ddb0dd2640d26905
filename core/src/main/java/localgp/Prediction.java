package localgp;

import localgp.internal.distribution.Predictive;
import localgp.settings.Status;

/** The prediction at one location. With {@link Status#MISSING_INPUT}, its numbers are NaN. */
public final class Prediction {
  private final double mean;
  private final double variance;
  private final double lower;
  private final double upper;
  private final Status status;

  Prediction(Predictive distribution, Status status) {
    mean = distribution.mean();
    variance = distribution.variance();
    lower = distribution.lower();
    upper = distribution.upper();
    this.status = status;
  }

  public double mean() {
    return mean;
  }

  /** Of a new observation, or of the noise-free function with the {@code latent} option. */
  public double variance() {
    return variance;
  }

  /** The lower end of the central interval at the {@code level} option. */
  public double lower() {
    return lower;
  }

  /** The upper end of that interval. */
  public double upper() {
    return upper;
  }

  public Status status() {
    return status;
  }

  @Override
  public String toString() {
    return mean + " [" + lower + ", " + upper + "] " + status.word();
  }
}
