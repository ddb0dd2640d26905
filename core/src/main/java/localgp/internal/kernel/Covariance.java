package localgp.internal.kernel;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The covariance of two points for a process variance of 1, without the noise: a weighted sum of
 * correlations, each on its own axes, plus the inner product on the axes of the linear terms. A
 * point has the first kernel's axes, then the second's, then the linear terms'.
 *
 * @param axes how many axes each kernel has
 * @param terms how many axes the linear terms have
 */
public record Covariance(List<Correlation> correlations, List<Double> weights, int axes, int terms)
    implements Serializable {
  public static Covariance of(Values values, int axes, int terms) {
    return new Covariance(
        IntStream.range(0, values.kernels()).mapToObj(values::correlation).toList(),
        IntStream.range(0, values.kernels()).mapToObj(values::weight).toList(),
        axes,
        terms);
  }

  public int kernels() {
    return correlations.size();
  }

  /** The number of axes of a point. */
  public int width() {
    return firstTerm() + terms;
  }

  public int firstTerm() {
    return kernels() * axes;
  }

  /** Whether it is one decreasing function of distance, as the paper's theorems need. */
  public boolean radial() {
    return kernels() == 1 && terms == 0;
  }

  /** A point's covariance with itself. */
  public double variance(double[] point) {
    double variance = 1;
    for (int axis = firstTerm(); axis < width(); axis++) {
      variance = Math.fma(point[axis], point[axis], variance);
    }
    return variance;
  }
}
