package localgp.internal.likelihood;

import static localgp.internal.simd.Loops.STRIP_LANES;
import static localgp.internal.simd.Simd.LOOPS;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import localgp.internal.kernel.Parameter;
import localgp.internal.kernel.Values;
import org.apache.commons.math3.util.FastMath;

/**
 * The terms of one {@link TermStrip} at a time, side by side in the vector lanes. For one thread.
 *
 * <p>With the predicted row n last, K = L L' and z = L^-1 y, a term's log likelihood is -(ln
 * (sigma^2 L_nn^2) + z_n^2 / sigma^2) / 2. Let b be the last row of L^-1, and a the neighbours' own
 * K^-1 y. Then a change dK moves it by p' dK b, where
 *
 * <pre>
 * p = (z_n / sigma^2) a - (1 - z_n^2 / sigma^2) b / 2
 * </pre>
 *
 * So the whole gradient costs about as much as the value, however many unknowns there are.
 */
final class StripSolver {
  private static final int W = STRIP_LANES;

  /** A singular term is kept finite by this floor, so that it cannot stop the estimate. */
  private static final double LEAST_PIVOT = 1e-14;

  private final TermShape shape;
  private final int rows;
  private final int dataStep;
  private final List<StripKernel> kernels;
  private final double[] ones = lanes(1, 1);

  /** K and then L, by row and column; y and then z follow as one more row. */
  private final double[] factor;

  private final double[] inverseDiagonal;
  private final double[] scaledTerms;
  private final double[] square;
  private final double[] negatedPairWeights;
  private final double[] a;

  /** By row: b, then p. */
  private final double[] bp;

  private final double[] scratch;
  private double[] negatedSlopes = new double[0];
  private double[] slopeVariances = new double[0];
  private double[] noises = new double[0];
  private boolean scaled;
  private double nugget;
  private double variance;
  private double[] data = new double[0];

  StripSolver(TermShape shape) {
    this.shape = shape;
    rows = shape.rows();
    dataStep = shape.width() * W;
    kernels =
        IntStream.range(0, shape.kernels())
            .mapToObj(kernel -> new StripKernel(shape, kernel))
            .toList();
    factor = new double[(rows + 1) * rows * W];
    inverseDiagonal = new double[rows * W];
    scaledTerms = new double[shape.terms() * W];
    square = new double[rows * rows * W];
    negatedPairWeights = new double[Cholesky.pairs(rows) * W];
    a = new double[rows * W];
    bp = new double[2 * rows * W];
    scratch = new double[Math.max(2, kernels.size()) * W];
  }

  static double[] lanes(int count, double value) {
    double[] lanes = new double[count * W];
    Arrays.fill(lanes, value);
    return lanes;
  }

  static double[] negatedLanes(double[] values) {
    double[] lanes = new double[values.length * W];
    Arrays.setAll(lanes, u -> -values[u / W]);
    return lanes;
  }

  void use(Values values) {
    kernels.forEach(kernel -> kernel.use(values));
    negatedSlopes = negatedLanes(values.array(Parameter.SLOPES, 0));
    slopeVariances = values.array(Parameter.SLOPE_VARIANCE, 0);
    nugget = Math.max(Parameter.NUGGET.low(), values.get(Parameter.NUGGET));
    variance = values.get(Parameter.VARIANCE);
    noises = values.array(Parameter.NOISES, 0);
    scaled = values.has(Parameter.FACTORS, 0);
  }

  /** The nugget of the kind that a row is of. */
  private double nugget(int row, int lane) {
    return noises.length == 0
        ? nugget
        : Math.max(Parameter.NUGGET.low(), nugget * noises[kind(row, lane)]);
  }

  private int kind(int row, int lane) {
    return (int) data[field(row, shape.kind()) + lane];
  }

  void solve(TermStrip strip) {
    data = strip.data();
    fillMatrix();
    for (int j = 0; j < rows; j++) {
      int pivot = at(j, j);
      LOOPS.eliminate(factor, pivot, factor, at(j, 0), W, factor, at(j, 0), W, j, ones, 0);
      for (int lane = 0; lane < W; lane++) {
        double value = factor[pivot + lane];
        inverseDiagonal[j * W + lane] = 1 / Math.sqrt(value > LEAST_PIVOT ? value : LEAST_PIVOT);
      }
      for (int i = j + 1; i <= rows; i++) {
        LOOPS.eliminate(
            factor, at(i, j), factor, at(i, 0), W, factor, at(j, 0), W, j, inverseDiagonal, j * W);
      }
    }
  }

  private int at(int i, int j) {
    return (i * rows + j) * W;
  }

  private int field(int row, int field) {
    return row * dataStep + field * W;
  }

  private void fillMatrix() {
    double[] pairs = kernels.get(0).correlate(data);
    if (kernels.size() > 1) {
      System.arraycopy(pairs, 0, negatedPairWeights, 0, pairs.length);
      pairs = negatedPairWeights;
    }
    for (int k = 1; k < kernels.size(); k++) {
      double ofSum = k == 1 ? kernels.get(0).weight() : 1;
      LOOPS.combine(
          pairs, ofSum, kernels.get(k).correlate(data), kernels.get(k).weight(), 0, pairs.length);
    }
    for (int i = 0; i < rows; i++) {
      System.arraycopy(pairs, Cholesky.pairs(i) * W, factor, at(i, 0), i * W);
      int relative = field(i, shape.relativeNoise());
      for (int lane = 0; lane < W; lane++) {
        factor[at(i, i) + lane] =
            (scaled ? ownVariance(i, lane) : 1)
                + nugget(i, lane) * data[relative + lane]
                + data[relative + W + lane] / variance;
      }
      System.arraycopy(data, field(i, shape.response()), factor, at(rows, i), W);
      if (shape.terms() > 0) {
        addLinearTerms(i);
      }
    }
  }

  private double ownVariance(int row, int lane) {
    double sum = 0;
    for (StripKernel kernel : kernels) {
      sum += kernel.weight() * kernel.sources().square(row, lane);
    }
    return sum;
  }

  private void addLinearTerms(int i) {
    int terms = field(i, shape.firstTerm());
    for (int u = 0; u < negatedSlopes.length; u++) {
      factor[at(rows, i) + u % W] += negatedSlopes[u] * data[terms + u];
    }
    for (int u = 0; u < slopeVariances.length * W; u++) {
      scaledTerms[u] = -slopeVariances[u / W] * data[terms + u];
    }
    for (int j = 0; j <= i; j++) {
      LOOPS.eliminate(
          factor,
          at(i, j),
          scaledTerms,
          0,
          W,
          data,
          field(j, shape.firstTerm()),
          W,
          slopeVariances.length,
          ones,
          0);
    }
  }

  private double error(int lane) {
    return factor[at(rows, rows - 1) + lane];
  }

  private double own(int field, int lane) {
    return data[field(rows - 1, field) + lane];
  }

  /** A term's squared errors over sigma^2, with those among the predicted row's repeats. */
  double squares(int lane) {
    return (error(lane) * error(lane) + own(shape.repeatSquares(), lane) / nugget(rows - 1, lane))
        / variance;
  }

  /** The number of errors in {@link #squares}. */
  double freedom(int lane) {
    return 1 + own(shape.repeatFreedom(), lane);
  }

  /** Up to a constant. */
  double logLikelihood(int lane) {
    double inverse = inverseDiagonal[(rows - 1) * W + lane];
    double repeats = own(shape.repeatFreedom(), lane);
    double logs =
        FastMath.log(variance / (inverse * inverse))
            + (repeats > 0 ? repeats * FastMath.log(variance * nugget(rows - 1, lane)) : 0);
    return -(logs + squares(lane)) / 2;
  }

  /**
   * Writes, by unknown and lane, each term's derivative by the unknown's value or its logarithm.
   */
  void differentiate(List<Unknown> unknowns, double[] out) {
    solveBack();
    Arrays.fill(negatedPairWeights, 0);
    for (int i = 1, pair = 0; i < rows; i++) {
      for (int j = 0; j < i; j++, pair += W) {
        LOOPS.eliminate(
            negatedPairWeights, pair, bp, 2 * i * W, W, bp, (2 * j + 1) * W, -W, 2, ones, 0);
      }
    }
    kernels.forEach(kernel -> kernel.backPropagate(negatedPairWeights, square));
    Arrays.fill(out, 0);
    for (int p = 0; p < unknowns.size(); p++) {
      differentiate(unknowns.get(p), out, p * W);
    }
  }

  private void solveBack() {
    int n = rows - 1;
    Arrays.fill(bp, 0);
    System.arraycopy(inverseDiagonal, n * W, bp, 2 * n * W, W);
    System.arraycopy(factor, at(rows, 0), a, 0, n * W);
    for (int j = n - 1; j >= 0; j--) {
      LOOPS.eliminate(
          bp,
          2 * j * W,
          factor,
          at(j + 1, j),
          rows * W,
          bp,
          2 * (j + 1) * W,
          2 * W,
          n - j,
          inverseDiagonal,
          j * W);
      LOOPS.eliminate(
          a,
          j * W,
          factor,
          at(j + 1, j),
          rows * W,
          a,
          (j + 1) * W,
          W,
          n - 1 - j,
          inverseDiagonal,
          j * W);
    }
    for (int lane = 0; lane < W; lane++) {
      double onA = error(lane) / variance;
      double onB = (error(lane) * onA - 1) / 2;
      for (int i = 0; i < rows; i++) {
        bp[(2 * i + 1) * W + lane] = onA * a[i * W + lane] + onB * bp[2 * i * W + lane];
      }
    }
  }

  private void differentiate(Unknown unknown, double[] out, int at) {
    StripKernel kernel = kernels.get(unknown.kernel());
    switch (unknown.parameter()) {
      case THETA -> kernel.addThetaDerivative(unknown.index(), out, at);
      case SCALE -> kernel.addThetaDerivative(-1, out, at);
      case SHEAR -> kernel.shearDerivative(unknown.index(), data, out, at);
      case POWER -> kernel.addPowerDerivative(out, at);
      default -> {
        prepareSums(unknown);
        for (int lane = 0; lane < W; lane++) {
          out[at + lane] = derivative(unknown, lane);
        }
      }
    }
  }

  /** Puts lane values into the scratch: the sums over rows or pairs that the unknown needs. */
  private void prepareSums(Unknown unknown) {
    Arrays.fill(scratch, 0);
    for (int sum = 0; sum < (unknown.parameter() == Parameter.RATIO ? kernels.size() : 2); sum++) {
      switch (unknown.parameter()) {
        case RATIO -> {
          kernels.get(sum).weightDerivative(negatedPairWeights, scratch, sum * W);
          for (int u = 0; scaled && u < rows * W; u++) {
            scratch[sum * W + u % W] +=
                byDiagonal(u / W, u % W) * kernels.get(sum).sources().square(u / W, u % W);
          }
        }
        case SLOPES, SLOPE_VARIANCE ->
            LOOPS.eliminate(
                scratch,
                sum * W,
                bp,
                sum * W,
                2 * W,
                data,
                field(0, shape.firstTerm() + unknown.index()),
                dataStep,
                rows,
                ones,
                0);
        default -> {}
      }
    }
  }

  private double derivative(Unknown unknown, int lane) {
    double first = scratch[lane];
    double second = scratch[W + lane];
    double ofRepeats =
        (own(shape.repeatSquares(), lane) / (nugget(rows - 1, lane) * variance)
                - own(shape.repeatFreedom(), lane))
            / 2;
    return switch (unknown.parameter()) {
      case RATIO -> byRatio(unknown.index() + 1, lane);
      case FACTORS ->
          kernels.get(unknown.kernel()).weight()
              * kernels
                  .get(unknown.kernel())
                  .sources()
                  .derivative(unknown.index(), lane, row -> byDiagonal(row, lane));
      case SLOPES -> -first * error(lane) / variance;
      case SLOPE_VARIANCE -> slopeVariances[unknown.index()] * first * second;
      case NUGGET ->
          (noises.length == 0
                  ? nugget * onDiagonal(shape.relativeNoise(), lane)
                  : byNoise(-1, lane))
              + ofRepeats;
      case NOISES ->
          byNoise(unknown.index(), lane)
              + (kind(rows - 1, lane) == unknown.index() ? ofRepeats : 0);
      case VARIANCE ->
          (squares(lane) - freedom(lane)) / 2 - onDiagonal(shape.knownNoise(), lane) / variance;
      default -> throw new IllegalArgumentException(unknown + " has no derivative");
    };
  }

  /** A larger ratio moves weight to its kernel from each of the others. */
  private double byRatio(int kernel, int lane) {
    double sum = 0;
    for (int other = 0; other < kernels.size(); other++) {
      double difference = scratch[kernel * W + lane] - scratch[other * W + lane];
      sum += kernels.get(other).weight() * kernels.get(kernel).weight() * difference;
    }
    return sum;
  }

  /** p' D b, where the diagonal D holds the noise of the rows of one kind, or with -1 of all. */
  private double byNoise(int kind, int lane) {
    double sum = 0;
    for (int i = 0; i < rows; i++) {
      if (kind < 0 || kind(i, lane) == kind) {
        sum += byDiagonal(i, lane) * nugget(i, lane) * data[field(i, shape.relativeNoise()) + lane];
      }
    }
    return sum;
  }

  /** p' D b, where the diagonal D holds one of the rows' numbers. */
  private double onDiagonal(int field, int lane) {
    double sum = 0;
    for (int i = 0; i < rows; i++) {
      sum += byDiagonal(i, lane) * data[field(i, field) + lane];
    }
    return sum;
  }

  /** The derivative by one row's variance. */
  private double byDiagonal(int row, int lane) {
    return bp[2 * row * W + lane] * bp[(2 * row + 1) * W + lane];
  }
}
