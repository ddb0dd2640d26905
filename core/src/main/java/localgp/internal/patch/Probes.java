package localgp.internal.patch;

import static localgp.internal.simd.Simd.LOOPS;

import localgp.internal.model.ProcessModel;
import localgp.internal.search.SearchSpace;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.primes.Primes;

/**
 * The points whose variance a cell's sub-design is chosen to reduce. Most are spread evenly over
 * the cell's region, which finds its gaps and edges. The others lie between its own points, since
 * in many dimensions most of a box can be far from any data.
 */
final class Probes {
  static final int COUNT = 24;

  /** So many are spread over the region. The others move only a share of the way from a point. */
  private static final int SPREAD = 16;

  private static final double NEAR_SHARE = 0.3;

  /** Up to so many axes, the first probes take the region's corners. */
  private static final int FEW_AXES = 3;

  private final SearchSpace space;

  /** The steps of an additive recurrence, which fills a cube of any dimension evenly. */
  private final double[] steps;

  /** How the second kernel's axes move with the first's; no rows if there is none. */
  private final double[][] following;

  Probes(SearchSpace space, ProcessModel process) {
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
        space.covariance().kernels() == 1
            ? new double[0][]
            : process
                .metric(1)
                .matrix()
                .multiply(
                    new LUDecomposition(process.metric(0).matrix(), 0).getSolver().getInverse())
                .getData();
  }

  /** Probes with all the covariance's axes. Each starts as a point of the cell, and is moved. */
  double[][] of(int[] members, double[][] region) {
    double[][] probes = new double[COUNT][space.covariance().width()];
    double[] move = new double[steps.length];
    int corners = move.length <= FEW_AXES ? 1 << move.length : 0;
    for (int p = 0; p < COUNT; p++) {
      double[] probe = probes[p];
      space.copyPoint(members[(int) ((long) p * members.length / COUNT)], probe);
      for (int axis = 0; axis < move.length; axis++) {
        double share = p < corners ? (p >> axis) & 1 : (0.5 + (p + 1) * steps[axis]) % 1;
        double even = region[0][axis] + share * (region[1][axis] - region[0][axis]);
        move[axis] = (even - probe[axis]) * (p < SPREAD ? 1 : NEAR_SHARE);
        probe[axis] += move[axis];
      }
      for (int axis = 0; axis < following.length; axis++) {
        probe[move.length + axis] += LOOPS.dot(following[axis], move, move.length);
      }
    }
    return probes;
  }
}
