package localgp;

import localgp.settings.Status;

/**
 * The prediction at one location. With {@link Status#MISSING_INPUT}, its numbers are NaN. With the
 * {@code mean-only} option, all but the mean are.
 */
public final class Prediction {
  private final double mean;
  private final double variance;
  private final double lower;
  private final double upper;
  private final Status status;

  private final double[] quantiles;
  private final double probabilityAbove;
  private final double[] gradient;
  private final double[] draws;

  Prediction(PredictionTable table, int row) {
    mean = table.means()[row];
    variance = table.variances()[row];
    lower = table.lowers()[row];
    upper = table.uppers()[row];
    status = table.statuses().get(row);
    quantiles = table.quantiles()[row];
    probabilityAbove = table.probabilitiesAbove()[row];
    gradient = table.gradients()[row];
    draws = table.draws()[row];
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

  /** One for each probability of the {@code quantiles} option, in its order. */
  public double[] quantiles() {
    return quantiles.clone();
  }

  /** That the response exceeds the {@code above} option's value; NaN without that option. */
  public double probabilityAbove() {
    return probabilityAbove;
  }

  /**
   * The mean's derivative by each input, NaN for a category; empty without the {@code gradient}
   * option.
   */
  public double[] gradient() {
    return gradient.clone();
  }

  /** As many as the {@code draws} option asks for. The k-th of all locations form one surface. */
  public double[] draws() {
    return draws.clone();
  }

  public Status status() {
    return status;
  }

  @Override
  public String toString() {
    return mean + " [" + lower + ", " + upper + "] " + status.word();
  }
}
