package localgp.internal.patch;

import static localgp.internal.simd.Simd.LOOPS;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import localgp.internal.index.NearestRows;
import localgp.internal.model.ProcessModel;
import localgp.internal.search.SearchSpace;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.primes.Primes;
import org.jspecify.annotations.Nullable;

/**
 * The points whose variance a cell's sub-design is chosen to reduce. Half are spread evenly over
 * the cell's region, which finds its gaps and edges. Each has a twin beside the nearest point of
 * the design, since most of a box can be far from any data, while the fringe of a cluster next door
 * reaches into it.
 */
final class Probes {
  private static final int SPREAD = 14;
  static final int COUNT = 2 * SPREAD;

  /** A twin lies this share of the way from its point to the even probe, and within the region. */
  private static final double TWIN_SHARE = 0.15;

  /** Up to so many axes, the first probes take the region's corners. */
  private static final int FEW_AXES = 3;

  /** Far from every row, on any axis. */
  private static final double ELSEWHERE = -1e16;

  private final SearchSpace space;

  /** The steps of an additive recurrence, which fills a cube of any dimension evenly. */
  private final double[] steps;

  /** How the further kernels' axes move with the first's. */
  private final double[][] following;

  private final int firstOffset;
  private final @Nullable ProbeTerms terms;

  Probes(SearchSpace space, ProcessModel process, IntFunction<double[]> inputs) {
    terms =
        process.searchedKernels().size() > process.fullKernels()
            ? new ProbeTerms(process, inputs)
            : null;
    this.space = space;
    int axes = space.covariance().axes();
    double root = 2;
    for (int i = 0; i < 40; i++) {
      root = StrictMath.pow(1 + root, 1.0 / (axes + 1));
    }
    steps = new double[axes];
    for (int axis = 0; axis < axes; axis++) {
      // That root's powers crowd together in many dimensions, where square roots serve better.
      steps[axis] =
          axes <= FEW_AXES
              ? StrictMath.pow(root, -1 - axis)
              : Math.sqrt(Primes.nextPrime(2 + axis * (axis + 1))) % 1;
    }
    following =
        IntStream.range(1, process.fullKernels())
            .mapToObj(
                kernel ->
                    process
                        .metric(kernel)
                        .matrix()
                        .multiply(
                            new LUDecomposition(process.metric(0).matrix(), 0)
                                .getSolver()
                                .getInverse()))
            .flatMap(matrix -> Arrays.stream(matrix.getData()))
            .toArray(double[][]::new);
    firstOffset = space.covariance().firstAxis(process.fullKernels());
  }

  /** Probes with all the covariance's axes. Each starts as a point of the design, and is moved. */
  double[][] of(int[] members, double[][] region, NearestRows nearest) {
    double[][] probes = new double[COUNT][];
    int corners = steps.length <= FEW_AXES ? 1 << steps.length : 0;
    double[] even = new double[steps.length];
    for (int p = 0; p < SPREAD; p++) {
      for (int axis = 0; axis < even.length; axis++) {
        double share = p < corners ? (p >> axis) & 1 : (0.5 + (p + 1) * steps[axis]) % 1;
        even[axis] = region[0][axis] + share * (region[1][axis] - region[0][axis]);
      }
      nearest.find(even, 1, -1);
      int near = nearest.count() == 0 ? -1 : nearest.position(0);
      int own =
          members.length > 0
              ? members[(int) ((long) p * members.length / SPREAD)]
              : Math.max(0, near);
      probes[p] = moved(own, even, 1, region, p);
      probes[SPREAD + p] = moved(near < 0 ? own : near, even, TWIN_SHARE, region, p + 1);
    }
    return probes;
  }

  private double[] moved(
      int position, double[] towards, double share, double[][] region, int turn) {
    double[] probe = new double[space.covariance().width()];
    space.copyPoint(position, probe);
    double[] move = new double[towards.length];
    for (int axis = 0; axis < move.length; axis++) {
      double wanted = probe[axis] + share * (towards[axis] - probe[axis]);
      move[axis] = Math.max(region[0][axis], Math.min(region[1][axis], wanted)) - probe[axis];
      probe[axis] += move[axis];
    }
    for (int axis = 0; axis < following.length; axis++) {
      probe[move.length + axis] += LOOPS.dot(following[axis], move, move.length);
    }
    // A probe stands for new places, which share no offset with the row that it started as.
    Arrays.fill(probe, firstOffset, space.covariance().firstTerm(), ELSEWHERE);
    if (terms != null) {
      terms.complete(probe, position, move, turn);
    }
    return probe;
  }
}
