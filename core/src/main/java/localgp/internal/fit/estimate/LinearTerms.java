package localgp.internal.fit.estimate;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import localgp.internal.input.InputMap;
import localgp.internal.kernel.Parameter;
import localgp.internal.kernel.Values;
import localgp.internal.model.Design;
import localgp.internal.model.Observations;
import localgp.internal.model.ProcessModel;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/** A plane in the inputs, whose slopes are estimated with the covariance: universal kriging. */
public final class LinearTerms {

  private static final double FIRST_SLOPE_VARIANCE = 1e-3;

  private LinearTerms() {}

  /**
   * Rough slopes to climb from. Each term in turn is regressed on what the earlier ones leave,
   * which stays small where terms are collinear.
   */
  public static ProcessModel withRoughSlopes(ProcessModel process, Design design) {
    double[][] terms = new double[design.rows()][process.terms().features()];
    double[] point = new double[design.inputs()];
    for (int row = 0; row < terms.length; row++) {
      design.copyRow(row, point);
      process.terms().apply(point, terms[row]);
    }
    double[] left =
        IntStream.range(0, design.rows())
            .mapToDouble(row -> Observations.value(design, process.warp(), row))
            .toArray();
    double[] slopes = new double[process.terms().features()];
    for (int term = 0; term < slopes.length; term++) {
      SimpleRegression line = new SimpleRegression();
      for (int row = 0; row < left.length; row++) {
        line.addData(terms[row][term], left[row]);
      }
      slopes[term] = Double.isFinite(line.getSlope()) ? line.getSlope() : 0;
      for (int row = 0; row < left.length; row++) {
        left[row] -= slopes[term] * terms[row][term];
      }
    }
    return process.with(process.values().with(Parameter.SLOPES, 0, slopes));
  }

  /** The process with further linear terms, whose slopes start at 0. */
  public static ProcessModel addedTo(ProcessModel process, InputMap more) {
    InputMap terms =
        new InputMap(
            Stream.concat(process.terms().encodings().stream(), more.encodings().stream())
                .toList());
    Values values = process.values();
    double[] variances = Arrays.copyOf(values.array(Parameter.SLOPE_VARIANCE, 0), terms.features());
    Arrays.fill(variances, process.terms().features(), variances.length, FIRST_SLOPE_VARIANCE);
    return process
        .withMaps(process.inputs(), terms)
        .with(
            values
                .with(
                    Parameter.SLOPES,
                    0,
                    Arrays.copyOf(values.array(Parameter.SLOPES, 0), terms.features()))
                .with(Parameter.SLOPE_VARIANCE, 0, variances)
                .without(Parameter.SLOPE_ERROR, 0));
  }
}
