package localgp.internal.input;

import java.util.Arrays;

/** A column's mean and standard deviation. For a constant column both are exact. */
public record Moments(double mean, double deviation) {
  public static Moments of(double[] values) {
    double origin = values[0];
    double mean = origin + Arrays.stream(values).map(value -> value - origin).sum() / values.length;
    double squares = Arrays.stream(values).map(value -> (value - mean) * (value - mean)).sum();
    return new Moments(mean, Math.sqrt(squares / values.length));
  }

  public boolean isConstant() {
    return deviation == 0;
  }

  public double variance() {
    return deviation * deviation;
  }

  /** The deviation, or 1 for a constant column. */
  public double unit() {
    return isConstant() ? 1 : deviation;
  }

  public double standardise(double value) {
    return (value - mean) / unit();
  }
}
