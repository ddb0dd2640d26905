package localgp.internal.fit;

import java.util.Arrays;
import localgp.internal.model.Design;

/** A column's mean and standard deviation. For a constant column both are exact. */
record Spread(double mean, double deviation) {
  static Spread of(double[] values) {
    double origin = values[0];
    double mean = origin + Arrays.stream(values).map(value -> value - origin).sum() / values.length;
    double squares = Arrays.stream(values).map(value -> (value - mean) * (value - mean)).sum();
    return new Spread(mean, Math.sqrt(squares / values.length));
  }

  static Spread[] ofInputs(Design design) {
    Spread[] spreads = new Spread[design.inputs()];
    Arrays.setAll(spreads, input -> of(design.column(input)));
    return spreads;
  }

  boolean isConstant() {
    return deviation == 0;
  }

  /** The deviation, or 1 for a constant column. */
  double unit() {
    return isConstant() ? 1 : deviation;
  }

  double standardise(double value) {
    return (value - mean) / unit();
  }
}
