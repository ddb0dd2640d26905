package localgp.internal.likelihood;

import static localgp.internal.simd.Loops.STRIP_LANES;
import static localgp.internal.simd.Simd.LOOPS;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import localgp.internal.kernel.Correlation;
import localgp.internal.kernel.Parameter;
import localgp.internal.kernel.Values;
import localgp.settings.Kernel;
import org.apache.commons.math3.util.FastMath;
import org.jspecify.annotations.Nullable;

/** One kernel's correlations among the rows of a {@link TermStrip}, and their derivatives. */
final class StripKernel {
  private static final int W = STRIP_LANES;

  private final TermShape shape;
  private final int kernel;
  private final int rows;
  private final int axes;
  private final int firstAxis;
  private final int pairs;
  private final int dataStep;
  private final List<Integer> scaleOfAxis;
  private final double[] ones = StripSolver.lanes(1, 1);

  /** By axis: 1 / sqrt(theta). By two axes: minus the shear, which only the first few have. */
  private final double[] factors;

  private double[] negatedShear = new double[0];
  private int shearedAxes;
  private Correlation correlation = new Correlation(Kernel.GAUSSIAN, 2);
  private double weight;
  private @Nullable StripFactors sources;

  /** By row and axis: the coordinates u, and G_i = sum over j of M_ij (u_i - u_j). */
  private final double[] coordinates;

  private final double[] pulls;

  /** By pair (1, 0), (2, 0), (2, 1) and so on: r^2, phi, and M = d likelihood / d r^2. */
  private final double[] squaredDistances;

  private final double[] correlations;
  private final double[] sensitivities;

  StripKernel(TermShape shape, int kernel) {
    this.shape = shape;
    this.kernel = kernel;
    rows = shape.rows();
    axes = shape.axes(kernel);
    firstAxis = shape.firstAxis(kernel);
    pairs = Cholesky.pairs(rows);
    dataStep = shape.width() * W;
    scaleOfAxis = shape.scaleOfAxis().get(kernel);
    factors = new double[axes * W];
    coordinates = new double[rows * axes * W];
    pulls = new double[coordinates.length];
    squaredDistances = new double[pairs * W];
    correlations = new double[pairs * W];
    sensitivities = new double[pairs * W];
  }

  void use(Values values) {
    correlation = values.correlation(kernel);
    weight = values.weight(kernel);
    sources =
        values.has(Parameter.FACTORS, kernel)
            ? new StripFactors(shape, values.array(Parameter.FACTORS, kernel))
            : null;
    double scale = values.getOr(Parameter.SCALE, kernel, 1);
    List<Double> theta = values.list(Parameter.THETA, kernel);
    for (int axis = 0; axis < axes; axis++) {
      Arrays.fill(
          factors,
          axis * W,
          (axis + 1) * W,
          1 / Math.sqrt(scale * theta.get(scaleOfAxis.get(axis))));
    }
    double[] shear = values.array(Parameter.SHEAR, kernel);
    negatedShear = StripSolver.negatedLanes(shear);
    shearedAxes =
        IntStream.range(0, shear.length)
            .filter(at -> shear[at] != 0)
            .map(at -> at / axes + 1)
            .max()
            .orElse(0);
  }

  double weight() {
    return weight;
  }

  /** The correlation of each pair. The array is reused. */
  double[] correlate(double[] data) {

    for (int i = 0; i < rows; i++) {
      int base = i * dataStep + firstAxis * W;
      System.arraycopy(data, base, coordinates, i * axes * W, axes * W);
      for (int axis = 0; axis < axes; axis++) {
        int later = axis < shearedAxes ? axes - 1 - axis : 0;
        LOOPS.eliminate(
            coordinates,
            (i * axes + axis) * W,
            negatedShear,
            (axis * axes + axis + 1) * W,
            W,
            data,
            base + (axis + 1) * W,
            W,
            later,
            factors,
            axis * W);
      }
      LOOPS.squaredGaps(
          coordinates,
          axes * W,
          i,
          coordinates,
          i * axes * W,
          axes,
          squaredDistances,
          Cholesky.pairs(i) * W);
    }
    System.arraycopy(squaredDistances, 0, correlations, 0, pairs * W);
    correlation.apply(correlations, 0, pairs * W);
    return sources == null ? correlations : sources.scale(data, correlations);
  }

  /** The process must have sources. */
  StripFactors sources() {
    return Objects.requireNonNull(sources);
  }

  /**
   * Takes minus the likelihood's derivative by each pair's covariance; {@code square} is scratch.
   */
  void backPropagate(double[] negatedPairWeights, double[] square) {
    correlation.slopes(squaredDistances, correlations, sensitivities, pairs * W);
    if (sources != null) {
      sources.backPropagate(negatedPairWeights, correlations, sensitivities);
    }
    double factor = -weight;
    for (int u = 0; u < pairs * W; u++) {
      sensitivities[u] *= negatedPairWeights[u] * factor;
    }
    for (int i = 0; i < rows; i++) {
      int first = Cholesky.pairs(i) * W;
      System.arraycopy(sensitivities, first, square, i * rows * W, i * W);
      for (int j = 0; j < i; j++) {
        System.arraycopy(sensitivities, first + j * W, square, (j * rows + i) * W, W);
      }
    }
    Arrays.fill(pulls, 0);
    for (int i = 0; i < rows; i++) {
      // With minus its sum on the diagonal, a row of M times u is -G_i.
      int diagonal = (i * rows + i) * W;
      Arrays.fill(square, diagonal, diagonal + W, 0);
      LOOPS.eliminate(square, diagonal, square, i * rows * W, W, ones, 0, 0, rows, ones, 0);
      for (int axis = 0; axis < axes; axis++) {
        LOOPS.eliminate(
            pulls,
            (i * axes + axis) * W,
            square,
            i * rows * W,
            W,
            coordinates,
            axis * W,
            axes * W,
            rows,
            ones,
            0);
      }
    }
  }

  /** Adds the derivative by log theta, -sum of G u over its axes; with -1, over all the axes. */
  void addThetaDerivative(int scale, double[] out, int at) {
    for (int axis = 0; axis < axes; axis++) {
      if (scale < 0 || scaleOfAxis.get(axis) == scale) {
        LOOPS.eliminate(
            out, at, pulls, axis * W, axes * W, coordinates, axis * W, axes * W, rows, ones, 0);
      }
    }
  }

  /** Writes over zeros the derivative by shear (k, l): 2 sum of G_k z_l / sqrt(theta_k). */
  void shearDerivative(int index, double[] data, double[] out, int at) {
    int axis = index / axes;
    LOOPS.eliminate(
        out,
        at,
        pulls,
        axis * W,
        axes * W,
        data,
        (firstAxis + index % axes) * W,
        dataStep,
        rows,
        factors,
        axis * W);
    for (int lane = 0; lane < W; lane++) {
      out[at + lane] *= -2;
    }
  }

  /** Adds the derivative by the log of the power, which moves r^2 as if by r^2 ln r^2. */
  void addPowerDerivative(double[] out, int at) {
    for (int u = 0; u < pairs * W; u++) {
      double squared = squaredDistances[u];
      out[at + u % W] += squared > 0 ? sensitivities[u] * squared * FastMath.log(squared) : 0;
    }
  }

  /** Writes over zeros the derivative by this kernel's weight, leaving out the diagonal. */
  void weightDerivative(double[] negatedPairWeights, double[] out, int at) {
    LOOPS.eliminate(
        out,
        at,
        negatedPairWeights,
        0,
        W,
        sources == null ? correlations : sources.scaled(),
        0,
        W,
        pairs,
        ones,
        0);
  }
}
