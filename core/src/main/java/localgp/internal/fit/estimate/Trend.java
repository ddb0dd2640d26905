package localgp.internal.fit.estimate;

import java.util.Arrays;
import java.util.List;
import localgp.internal.input.Moments;
import localgp.internal.model.Design;
import localgp.settings.Mean;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/**
 * The mean function of a {@link GivenThetaFit}, by least squares on every row. Only a linear mean
 * has slopes.
 */
public record Trend(double intercept, List<Double> slopes) {
  /** Keeps the slopes finite where inputs are constant, duplicated or collinear. */
  private static final double RIDGE = 1e-11;

  public static Trend of(Design design, Mean mean) {
    return switch (mean) {
      case ZERO -> new Trend(0, List.of());
      case CONSTANT -> new Trend(Moments.of(design.response()).mean(), List.of());
      case LINEAR -> plane(design);
    };
  }

  private static Trend plane(Design design) {
    int inputs = design.inputs();
    Moments[] spreads = design.moments();
    double intercept = Moments.of(design.response()).mean();
    double[][] gram = new double[inputs][inputs];
    double[] moments = new double[inputs];
    double[] point = new double[inputs];
    for (int row = 0; row < design.rows(); row++) {
      for (int i = 0; i < inputs; i++) {
        point[i] = spreads[i].standardise(design.column(i)[row]);
      }
      for (int i = 0; i < inputs; i++) {
        moments[i] += point[i] * (design.response()[row] - intercept);
        for (int j = 0; j < inputs; j++) {
          gram[i][j] += point[i] * point[j];
        }
      }
    }
    for (int i = 0; i < inputs; i++) {
      gram[i][i] += RIDGE * design.rows();
    }
    double[] slopes =
        new SingularValueDecomposition(MatrixUtils.createRealMatrix(gram))
            .getSolver()
            .solve(new ArrayRealVector(moments))
            .toArray();
    for (int i = 0; i < inputs; i++) {
      slopes[i] /= spreads[i].unit();
      intercept -= slopes[i] * spreads[i].mean();
    }
    return new Trend(intercept, Arrays.stream(slopes).boxed().toList());
  }

  /** The responses less this mean. */
  public double[] residuals(Design design) {
    double[] residuals = new double[design.rows()];
    for (int row = 0; row < residuals.length; row++) {
      double mean = intercept;
      for (int input = 0; input < slopes.size(); input++) {
        mean += slopes.get(input) * design.column(input)[row];
      }
      residuals[row] = design.response()[row] - mean;
    }
    return residuals;
  }
}
