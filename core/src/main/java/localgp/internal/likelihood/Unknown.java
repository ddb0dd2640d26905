package localgp.internal.likelihood;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import localgp.internal.kernel.Parameter;
import localgp.internal.kernel.Values;
import org.apache.commons.math3.util.FastMath;

/**
 * One number to estimate, with a normal prior on its coordinate: its logarithm if the parameter is
 * {@link Parameter#logarithmic}, and otherwise its value in units of {@code spread}.
 *
 * @param index its place among the parameter's numbers
 * @param centre the prior's median, as a value of the parameter
 * @param spread the prior's standard deviation, of the logarithm or of the value
 */
public record Unknown(Parameter parameter, int kernel, int index, double centre, double spread) {
  /** A single value of the whole process. */
  public static Unknown of(Parameter parameter, double centre, double spread) {
    return new Unknown(parameter, 0, 0, centre, spread);
  }

  public double valueIn(Values values) {
    return values.list(parameter, kernel).get(index);
  }

  double coordinate(double value) {
    return parameter.logarithmic() ? FastMath.log(value) : value / spread;
  }

  double value(double coordinate) {
    return parameter.clamp(
        parameter.logarithmic() ? FastMath.exp(coordinate) : coordinate * spread);
  }

  /** The prior's precision on the coordinate. */
  double precision() {
    return parameter.logarithmic() ? 1 / (spread * spread) : 1;
  }

  /** The values with each unknown set to the number at its place. */
  public static Values set(Values values, List<Unknown> unknowns, double[] numbers) {
    Map<Values.Key, double[]> changed = new HashMap<>();
    for (int p = 0; p < numbers.length; p++) {
      Unknown unknown = unknowns.get(p);
      Values.Key key = new Values.Key(unknown.parameter, unknown.kernel);
      changed.computeIfAbsent(key, k -> values.array(k.parameter(), k.kernel()))[unknown.index] =
          numbers[p];
    }
    Values result = values;
    for (Map.Entry<Values.Key, double[]> entry : changed.entrySet()) {
      result = result.with(entry.getKey().parameter(), entry.getKey().kernel(), entry.getValue());
    }
    return result;
  }
}
