package localgp.internal.input;

import java.util.Arrays;
import java.util.List;
import localgp.internal.saved.Fields;
import org.apache.commons.math3.util.FastMath;

/**
 * (ln (x + shift) - centre) / unit. Where x + shift is below {@code floor}, it goes on along its
 * tangent, so that a location at zero or less has features too.
 */
public record Logarithm(int input, double centre, double unit, double floor, double shift)
    implements Encoding {
  static final String TYPE = "log";

  /** For a column of positive values that are not all equal. */
  public static Logarithm of(int input, double[] column) {
    return of(input, column, 0);
  }

  /**
   * For any column that is not constant. One that is not all positive is shifted, so that its least
   * value lies as far from 0 as the median of the others does from it.
   */
  public static Logarithm ofSkewed(int input, double[] column) {
    double least = Arrays.stream(column).min().orElseThrow();
    double[] above = Arrays.stream(column).filter(x -> x > least).sorted().toArray();
    return of(input, column, least > 0 ? 0 : above[above.length / 2] - 2 * least);
  }

  private static Logarithm of(int input, double[] column, double shift) {
    Moments logs = Moments.of(Arrays.stream(column).map(x -> FastMath.log(x + shift)).toArray());
    double least = Arrays.stream(column).min().orElseThrow() + shift;
    return new Logarithm(input, logs.mean(), logs.unit(), least / 10, shift);
  }

  @Override
  public List<Integer> inputs() {
    return List.of(input);
  }

  @Override
  public void apply(double[] point, double[] features, int at) {
    double x = point[input] + shift;
    double log = x >= floor ? FastMath.log(x) : FastMath.log(floor) + x / floor - 1;
    features[at] = (log - centre) / unit;
  }

  @Override
  public void pullBack(double[] point, double[] byFeature, int at, double[] byInput) {
    byInput[input] += byFeature[at] / (unit * Math.max(point[input] + shift, floor));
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
        .put("floor", floor)
        .put("shift", shift);
  }

  static Logarithm load(Fields saved) {
    return new Logarithm(
        saved.whole("input"),
        saved.number("centre"),
        saved.number("unit"),
        saved.number("floor"),
        saved.has("shift") ? saved.number("shift") : 0);
  }
}
