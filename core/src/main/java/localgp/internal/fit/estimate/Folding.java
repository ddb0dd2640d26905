package localgp.internal.fit.estimate;

import java.util.Arrays;
import java.util.List;
import localgp.internal.kernel.Metric;
import localgp.internal.kernel.Parameter;
import localgp.internal.kernel.Values;
import localgp.internal.likelihood.Unknown;
import localgp.internal.model.ProcessModel;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/**
 * A scale and a shear exist only while they are estimated. Afterwards they are folded into the
 * thetas and the directions, so that the next round starts from none again.
 */
public final class Folding {
  private Folding() {}

  /** The values with a neutral scale and shear wherever they are among the unknowns. */
  static Values opened(ProcessModel process, List<Unknown> unknowns) {
    Values values = process.values();
    int axes = process.inputs().features();
    for (Unknown unknown : unknowns) {
      if (!values.has(unknown.parameter(), unknown.kernel())) {
        boolean shear = unknown.parameter() == Parameter.SHEAR;
        values =
            values.filled(
                unknown.parameter(), unknown.kernel(), shear ? axes * axes : 1, unknown.centre());
      }
    }
    return values;
  }

  static ProcessModel closed(ProcessModel process) {
    ProcessModel result = process;
    for (int kernel = 0; kernel < process.values().kernels(); kernel++) {
      Values values = result.values();
      double scale = values.getOr(Parameter.SCALE, kernel, 1);
      double[] theta =
          Arrays.stream(values.array(Parameter.THETA, kernel))
              .map(value -> value * scale)
              .toArray();
      result =
          result.with(values.without(Parameter.SCALE, kernel).with(Parameter.THETA, kernel, theta));
      result = values.has(Parameter.SHEAR, kernel) ? withDirections(result, kernel) : result;
    }
    return result;
  }

  /** The same metric by its singular vectors, the direction with the shortest lengthscale first. */
  public static ProcessModel withDirections(ProcessModel process, int kernel) {
    SingularValueDecomposition parts =
        new SingularValueDecomposition(process.metric(kernel).matrix());
    double[] theta =
        Arrays.stream(parts.getSingularValues())
            .map(value -> Parameter.THETA.clamp(1 / (value * value)))
            .toArray();
    return process.with(
        process
            .values()
            .without(Parameter.SHEAR, kernel)
            .with(Parameter.THETA, kernel, theta)
            .with(Parameter.DIRECTIONS, kernel, Metric.flatten(parts.getVT())));
  }
}
