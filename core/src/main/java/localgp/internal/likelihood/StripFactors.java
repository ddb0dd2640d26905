package localgp.internal.likelihood;

import static localgp.internal.simd.Loops.STRIP_LANES;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import localgp.internal.kernel.Parameter;

/**
 * One kernel's {@link Parameter#FACTORS} for the rows of a {@link TermStrip}, and their
 * derivatives.
 */
final class StripFactors {
  private static final int W = STRIP_LANES;

  private final TermShape shape;
  private final double[] byKind;

  // By row and lane.
  private final int[] kinds;
  private final double[] factors;
  private final double[] pulls;

  /** By pair and lane: the product of the two rows' factors, and that times their correlation. */
  private final double[] products;

  private final double[] scaled;

  StripFactors(TermShape shape, double[] byKind) {
    this.shape = shape;
    this.byKind = byKind;
    kinds = new int[shape.rows() * W];
    factors = new double[kinds.length];
    pulls = new double[kinds.length];
    products = new double[Cholesky.pairs(shape.rows()) * W];
    scaled = new double[products.length];
  }

  /** Each pair's correlation, times both rows' factors. The array is reused. */
  double[] scale(double[] data, double[] correlations) {
    for (int u = 0; u < kinds.length; u++) {
      kinds[u] = (int) data[(u / W * shape.width() + shape.kind()) * W + u % W];
      factors[u] = byKind[kinds[u]];
    }
    for (int i = 1, pair = 0; i < shape.rows(); i++) {
      for (int u = 0; u < i * W; u++, pair++) {
        products[pair] = factors[u] * factors[i * W + u % W];
        scaled[pair] = products[pair] * correlations[pair];
      }
    }
    return scaled;
  }

  double[] scaled() {
    return scaled;
  }

  double square(int row, int lane) {
    return factors[row * W + lane] * factors[row * W + lane];
  }

  /**
   * Scales the pairs' sensitivities, and sums for each row the derivative by its factor, off the
   * diagonal.
   */
  void backPropagate(double[] negatedPairWeights, double[] correlations, double[] sensitivities) {
    Arrays.fill(pulls, 0);
    for (int i = 1, pair = 0; i < shape.rows(); i++) {
      for (int u = 0; u < i * W; u++, pair++) {
        double pull = -negatedPairWeights[pair] * correlations[pair];
        pulls[u] += pull * factors[i * W + u % W];
        pulls[i * W + u % W] += pull * factors[u];
        sensitivities[pair] *= products[pair];
      }
    }
  }

  /**
   * By one kind's factor, for a kernel of weight 1. {@code byDiagonal} is that by a row's own
   * variance.
   */
  double derivative(int kind, int lane, IntToDoubleFunction byDiagonal) {
    double sum = 0;
    for (int row = 0, u = lane; row < shape.rows(); row++, u += W) {
      sum += kinds[u] == kind ? pulls[u] + 2 * factors[u] * byDiagonal.applyAsDouble(row) : 0;
    }
    return sum;
  }
}
