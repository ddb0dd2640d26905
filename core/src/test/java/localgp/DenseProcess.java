package localgp;

import java.util.Arrays;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.DoubleStream;
import localgp.settings.Kernel;

/** A zero-mean Gaussian process by the textbook, for any covariance: nothing of the product's. */
public final class DenseProcess {
  private final ToDoubleBiFunction<double[], double[]> covariance;
  private final double[][] points;
  private final double[][] factor;

  /** {@code noise} gives each row's noise variance. */
  public DenseProcess(
      ToDoubleBiFunction<double[], double[]> covariance,
      double[][] points,
      IntToDoubleFunction noise) {
    this.covariance = covariance;
    this.points = points;
    factor = new double[points.length][];
    for (int i = 0; i < points.length; i++) {
      double[] row = new double[i + 1];
      factor[i] = row;
      for (int j = 0; j <= i; j++) {
        double rest = covariance.applyAsDouble(points[i], points[j]) - dot(row, factor[j], j);
        row[j] = j < i ? rest / factor[j][j] : Math.sqrt(rest + noise.applyAsDouble(i));
      }
    }
  }

  /** The kernel on the plain distance, with a lengthscale. */
  public static ToDoubleBiFunction<double[], double[]> isotropic(
      Kernel kernel, double lengthscale) {
    return (a, b) -> DirectSolve.phi(kernel, 2, distance(a, b) / lengthscale);
  }

  public static double distance(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += (a[i] - b[i]) * (a[i] - b[i]);
    }
    return Math.sqrt(sum);
  }

  private static double dot(double[] a, double[] b, int length) {
    double sum = 0;
    for (int i = 0; i < length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  /** An exact joint draw at the points, noise included. */
  public double[] draw(Random random) {
    double[] normals = DoubleStream.generate(random::nextGaussian).limit(points.length).toArray();
    return Arrays.stream(factor).mapToDouble(row -> dot(row, normals, row.length)).toArray();
  }

  /** L^-1 times a vector. */
  public double[] whiten(double[] vector) {
    double[] solved = new double[points.length];
    for (int i = 0; i < solved.length; i++) {
      solved[i] = (vector[i] - dot(factor[i], solved, i)) / factor[i][i];
    }
    return solved;
  }

  /** The posterior mean and the noise-free variance at a location, given whitened responses. */
  public double[] predict(double[] whitenedResponses, double[] at) {
    double[] k =
        whiten(
            Arrays.stream(points)
                .mapToDouble(point -> covariance.applyAsDouble(point, at))
                .toArray());
    return new double[] {
      dot(k, whitenedResponses, k.length), covariance.applyAsDouble(at, at) - dot(k, k, k.length)
    };
  }

  /** The noise-free posterior covariance of some locations. */
  public double[][] posteriorCovariance(double[][] at) {
    double[][] k =
        Arrays.stream(at)
            .map(
                x ->
                    whiten(
                        Arrays.stream(points)
                            .mapToDouble(point -> covariance.applyAsDouble(point, x))
                            .toArray()))
            .toArray(double[][]::new);
    double[][] matrix = new double[at.length][at.length];
    for (int i = 0; i < at.length; i++) {
      int row = i;
      Arrays.setAll(
          matrix[i],
          j -> covariance.applyAsDouble(at[row], at[j]) - dot(k[row], k[j], points.length));
    }
    return matrix;
  }

  /** The log density of the last row given the others, up to a constant. */
  public double lastConditional(double[] responses) {
    int last = points.length - 1;
    return -Math.log(factor[last][last]) - Math.pow(whiten(responses)[last], 2) / 2;
  }
}
