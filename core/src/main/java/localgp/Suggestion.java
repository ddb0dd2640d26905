package localgp;

import java.util.Arrays;

/** A place to run or measure next. */
public final class Suggestion {
  private final double[] location;
  private final int candidate;
  private final Prediction prediction;
  private final double gain;

  Suggestion(double[] location, int candidate, Prediction prediction, double gain) {
    this.location = location;
    this.candidate = candidate;
    this.prediction = prediction;
    this.gain = gain;
  }

  public double[] location() {
    return location.clone();
  }

  /** Its row among the candidates that were given, or -1 if none were. */
  public int candidate() {
    return candidate;
  }

  /** What the model predicts there now. */
  public Prediction prediction() {
    return prediction;
  }

  /**
   * What the run is expected to bring once the earlier ones are made: the fall in the mean variance
   * for a map, and otherwise the expected improvement. It is on the scale of any transform.
   */
  public double gain() {
    return gain;
  }

  @Override
  public String toString() {
    return Arrays.toString(location) + ": " + prediction + ", gain " + gain;
  }
}
