package localgp;

import java.util.List;
import localgp.internal.model.Design;
import localgp.settings.Kernel;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealVector;

/** The textbook formulas, with a dense solver and {@link Math#exp}: nothing of the product's. */
public record DirectSolve(
    Design design, Kernel kernel, double power, List<Double> theta, double nugget) {
  public static double phi(Kernel kernel, double power, double r) {
    return switch (kernel) {
      case EXPONENTIAL -> Math.exp(-r);
      case MATERN32 -> (1 + Math.sqrt(3) * r) * Math.exp(-Math.sqrt(3) * r);
      case MATERN52 -> (1 + Math.sqrt(5) * r + 5 * r * r / 3) * Math.exp(-Math.sqrt(5) * r);
      case POWER_EXPONENTIAL -> Math.exp(-Math.pow(r, power));
      default -> Math.exp(-r * r);
    };
  }

  public double[] point(int row) {
    double[] point = new double[design.inputs()];
    design.copyRow(row, point);
    return point;
  }

  public RealVector correlations(int[] rows, double[] point) {
    double[] values = new double[rows.length];
    for (int i = 0; i < rows.length; i++) {
      double squared = 0;
      for (int input = 0; input < point.length; input++) {
        squared += Math.pow(design.column(input)[rows[i]] - point[input], 2) / theta.get(input);
      }
      values[i] = phi(kernel, power, Math.sqrt(squared));
    }
    return new ArrayRealVector(values);
  }

  public double[][] matrix(int[] rows) {
    double[][] matrix = new double[rows.length][];
    for (int i = 0; i < rows.length; i++) {
      matrix[i] = correlations(rows, point(rows[i])).toArray();
      matrix[i][i] += nugget;
    }
    return matrix;
  }

  private LUDecomposition decompose(int[] rows) {
    return new LUDecomposition(MatrixUtils.createRealMatrix(matrix(rows)), 0);
  }

  /** a' K^-1 b. */
  public double form(int[] rows, RealVector a, RealVector b) {
    return decompose(rows).getSolver().solve(b).dotProduct(a);
  }

  /** V / sigma^2 of the noise-free function. */
  public double variance(int[] rows, double[] point) {
    return 1 - form(rows, correlations(rows, point), correlations(rows, point));
  }

  /** With a zero mean and the process variance at its best, up to a constant. */
  public double profileLogLikelihood(int[] rows) {
    RealVector y = new ArrayRealVector(rows.length);
    for (int i = 0; i < rows.length; i++) {
      y.setEntry(i, design.response()[rows[i]]);
    }
    double logDeterminant = 0;
    var upper = decompose(rows).getU();
    for (int i = 0; i < rows.length; i++) {
      logDeterminant += Math.log(Math.abs(upper.getEntry(i, i)));
    }
    return -(logDeterminant + rows.length * Math.log(form(rows, y, y))) / 2;
  }
}
