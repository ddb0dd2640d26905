package localgp.internal.likelihood;

import static localgp.internal.simd.Loops.STRIP_LANES;
import static localgp.internal.simd.Simd.LOOPS;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;
import localgp.internal.kernel.Parameter;
import localgp.internal.kernel.Values;
import localgp.internal.task.Task;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/**
 * A composite likelihood: the sum of the log densities of some rows, each given a few neighbours.
 * For one caller at a time. The sum has a fixed number of parts, so its rounding does not depend on
 * the number of cores.
 */
public final class ConditionalLikelihood {

  private final TermShape shape;
  private final int parts;

  /** There come to be as many as threads work at once. */
  private final Queue<StripSolver> idle = new ConcurrentLinkedQueue<>();

  private List<TermStrip> strips = List.of();

  /** What is summed over the terms. */
  static final class Sum {
    double value;
    double squares;
    double freedom;
    int terms;

    /** By the unknowns' values or their logarithms; empty unless it was asked for. */
    final double[] gradient;

    /** The lower half of the sum of the terms' gradients' outer products, if it was asked for. */
    final double[][] products;

    private Sum(int unknowns, boolean withProducts) {
      gradient = new double[unknowns];
      products = new double[withProducts ? unknowns : 0][];
      Arrays.setAll(products, p -> new double[p + 1]);
    }

    private void add(Sum other) {
      value += other.value;
      squares += other.squares;
      freedom += other.freedom;
      terms += other.terms;
      LOOPS.combine(gradient, 1, other.gradient, 1, 0, gradient.length);
      for (int p = 0; p < products.length; p++) {
        LOOPS.combine(products[p], 1, other.products[p], 1, 0, p + 1);
      }
    }
  }

  /** The parts are shared among the cores. */
  public ConditionalLikelihood(TermShape shape, int parts) {
    this.shape = shape;
    this.parts = parts;
  }

  /** Sets the terms, which must have the shape given. */
  public void use(List<TermStrip> terms) {
    strips = terms;
  }

  public double valueAt(Values values) {
    return sum(values, List.of(), false).value;
  }

  /** The process variance at which the errors are of the expected size. */
  public double bestVariance(Values values) {
    Sum sum = sum(values, List.of(), false);
    return values.get(Parameter.VARIANCE) * sum.squares / sum.freedom;
  }

  /** The values with that variance, if it is one. */
  public Values withBestVariance(Values values) {
    double best = bestVariance(values);
    return best > 0 && Double.isFinite(best) ? values.with(Parameter.VARIANCE, best) : values;
  }

  Sum sum(Values values, List<Unknown> unknowns, boolean withProducts) {
    if (parts > 1) {
      // A patch's own sum runs to its end, as another task may be waiting for that patch.
      Task.stopIfCancelled();
    }
    IntStream numbers = IntStream.range(0, parts);
    List<Sum> sums =
        (parts > 1 ? numbers.parallel() : numbers)
            .mapToObj(part -> sum(values, unknowns, withProducts, part))
            .toList();
    sums.subList(1, sums.size()).forEach(sums.get(0)::add);
    return sums.get(0);
  }

  private Sum sum(Values values, List<Unknown> unknowns, boolean withProducts, int part) {
    StripSolver solver = Objects.requireNonNullElseGet(idle.poll(), () -> new StripSolver(shape));
    solver.use(values);
    Sum sum = new Sum(unknowns.size(), withProducts);
    double[] derivatives = new double[unknowns.size() * STRIP_LANES];
    double[][] byTerm = new double[STRIP_LANES][unknowns.size()];
    double[] weights = new double[STRIP_LANES];
    for (int s = part; s < strips.size(); s += parts) {
      int count = strips.get(s).count();
      solver.solve(strips.get(s));
      if (!unknowns.isEmpty()) {
        solver.differentiate(unknowns, derivatives);
      }
      sum.terms += count;
      for (int lane = 0; lane < count; lane++) {
        double weight = strips.get(s).weight(lane);
        sum.value += weight * solver.logLikelihood(lane);
        sum.squares += weight * solver.squares(lane);
        sum.freedom += weight * solver.freedom(lane);
        for (int p = 0; p < unknowns.size(); p++) {
          byTerm[lane][p] = derivatives[p * STRIP_LANES + lane];
          sum.gradient[p] += weight * byTerm[lane][p];
        }
      }
      for (int p = 0; p < sum.products.length; p++) {
        for (int lane = 0; lane < count; lane++) {
          weights[lane] = -strips.get(s).weight(lane) * byTerm[lane][p];
        }
        LOOPS.subtractProducts(byTerm, weights, count, sum.products[p], 0, p + 1);
      }
    }
    idle.add(solver);
    return sum;
  }

  /**
   * The covariance of estimates of these unknowns, on their own scales, with all else known: the
   * inverse of their information and their priors' precision.
   */
  public RealMatrix errorOf(Values values, List<Unknown> unknowns) {
    double[][] products = sum(values, unknowns, true).products;
    int n = unknowns.size();
    RealMatrix information = MatrixUtils.createRealMatrix(n, n);
    for (int p = 0; p < n; p++) {
      for (int q = 0; q < n; q++) {
        information.setEntry(p, q, products[Math.max(p, q)][Math.min(p, q)]);
      }
      double spread = unknowns.get(p).spread();
      // The small factor keeps rounding from making collinear terms' matrix indefinite.
      information.setEntry(p, p, products[p][p] * (1 + 1e-10) + 1 / (spread * spread));
    }
    return new LUDecomposition(information, 0).getSolver().getInverse();
  }
}
