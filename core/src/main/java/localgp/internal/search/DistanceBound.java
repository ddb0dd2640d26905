package localgp.internal.search;

import static localgp.internal.simd.Simd.LOOPS;

/**
 * Theorem 1: a row farther than a radius y from the location and from every row of the sub-design
 * cannot reduce the variance by more than delta, where
 *
 * <pre>
 * phi(y)^2 = delta / ((1 + sqrt(j) |K^-1 k(X_j, x)|)^2 + j delta / lambda_min(K))
 * </pre>
 */
public final class DistanceBound {
  /** Lowers delta by far more than the rounding of R, and than the width of a tie. */
  private static final double MARGIN = 1 - 1e-6;

  private static final int MOST_ITERATIONS = 2_000;

  private final SubDesign design;

  /** The kriging weights K^-1 k(X_j, x). */
  private final double[] weights;

  private final double[] scratch;
  private final double[] eigenvector;
  private double inverseTrace;
  private int stages;

  public DistanceBound(SubDesign design) {
    this.design = design;
    weights = new double[design.capacity()];
    scratch = new double[design.capacity()];
    eigenvector = new double[design.capacity()];
  }

  /** Starts on a new location. */
  public void clear() {
    stages = 0;
    inverseTrace = 0;
  }

  /**
   * A radius that is never too small. It takes two lower bounds on lambda_min, the nugget and 1 /
   * trace(K^-1), and the weights' 1-norm, which the proof relaxes to sqrt(j) times their 2-norm.
   */
  public double safeRadius(double delta) {
    update();
    double oneNorm = 0;
    for (int i = 0; i < stages; i++) {
      oneNorm += Math.abs(weights[i]);
    }
    return radius(delta * MARGIN, oneNorm, Math.max(design.space().nugget(), 1 / inverseTrace));
  }

  /**
   * The paper's radius, with lambda_min from inverse iteration to a relative step of {@code
   * tolerance}. That approaches from above, so the radius may be slightly too small.
   */
  public double paperRadius(double delta, double tolerance) {
    update();
    double twoNorm = Math.sqrt(LOOPS.dot(weights, weights, stages));
    return radius(delta, Math.sqrt(stages) * twoNorm, smallestEigenvalue(tolerance));
  }

  private double radius(double delta, double weightNorm, double eigenvalue) {
    double denominator = (1 + weightNorm) * (1 + weightNorm) + stages * delta / eigenvalue;
    return design.space().correlation().distanceAt(Math.sqrt(delta / denominator));
  }

  /** The partitioned inverse: each new row p changes both by way of K^-1 k(X_j, p). */
  private void update() {
    for (; stages < design.size(); stages++) {
      int j = stages;
      System.arraycopy(design.factorRow(j), 0, scratch, 0, j);
      design.solveUpper(scratch, j);
      double inverse = design.inverseDiagonal(j);
      weights[j] = design.whitened(j) * inverse;
      for (int i = 0; i < j; i++) {
        weights[i] -= scratch[i] * weights[j];
      }
      inverseTrace += (1 + LOOPS.dot(scratch, scratch, j)) * inverse * inverse;
    }
  }

  private double smallestEigenvalue(double tolerance) {
    for (int i = 0; i < stages; i++) {
      // Irregular, so that a symmetric design does not make it orthogonal to the eigenvector.
      eigenvector[i] = (i + 1) * 0.6180339887498949 % 1 - 0.5;
    }
    double largest = 0;
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      double length = Math.sqrt(LOOPS.dot(eigenvector, eigenvector, stages));
      if (iteration > 1 && length - largest <= tolerance * length) {
        return 1 / length;
      }
      largest = length;
      for (int i = 0; i < stages; i++) {
        eigenvector[i] /= length;
      }
      design.solveLower(eigenvector);
      design.solveUpper(eigenvector, stages);
    }
    return 1 / largest;
  }
}
