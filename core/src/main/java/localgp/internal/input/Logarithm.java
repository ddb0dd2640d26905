package localgp.internal.input;

import java.util.Arrays;
import java.util.List;
import localgp.internal.saved.Fields;
import org.apache.commons.math3.util.FastMath;

/**
 * (ln x - centre) / unit. Below {@code floor} it goes on along its tangent, so that a location at
 * zero or less has features too.
 */
public record Logarithm(int input, double centre, double unit, double floor) implements Encoding {
  static final String TYPE = "log";

  /** For a column of positive values that are not all equal. */
  public static Logarithm of(int input, double[] column) {
    Moments logs = Moments.of(Arrays.stream(column).map(FastMath::log).toArray());
    double least = Arrays.stream(column).min().orElseThrow();
    return new Logarithm(input, logs.mean(), logs.unit(), least / 10);
  }

  @Override
  public List<Integer> inputs() {
    return List.of(input);
  }

  @Override
  public void apply(double[] point, double[] features, int at) {
    double x = point[input];
    double log = x >= floor ? FastMath.log(x) : FastMath.log(floor) + x / floor - 1;
    features[at] = (log - centre) / unit;
  }

  @Override
  public void pullBack(double[] point, double[] byFeature, int at, double[] byInput) {
    byInput[input] += byFeature[at] / (unit * Math.max(point[input], floor));
  }

  @Override
  public double rate(int ignored) {
    return FastMath.exp(-centre) / unit;
  }

  @Override
  public Fields save() {
    return new Fields()
        .put("type", TYPE)
        .put("input", input)
        .put("centre", centre)
        .put("unit", unit)
        .put("floor", floor);
  }

  static Logarithm load(Fields saved) {
    return new Logarithm(
        saved.whole("input"), saved.number("centre"), saved.number("unit"), saved.number("floor"));
  }
}
