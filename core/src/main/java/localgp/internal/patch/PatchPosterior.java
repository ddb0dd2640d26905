package localgp.internal.patch;

import static localgp.internal.simd.Loops.ALIGNED;
import static localgp.internal.simd.Loops.STRIP_LANES;
import static localgp.internal.simd.Simd.LOOPS;

import java.util.Arrays;

/** Conditions a strip of locations on one {@link Patch}, and holds the result. For one thread. */
public final class PatchPosterior {
  private static final int W = STRIP_LANES;

  /** A patch's first rows lie far apart, so these few bound the variance well. */
  private static final int BOUNDING_ROWS = 8;

  private final boolean direct;
  private final double[] point;
  private final double[] strip;
  private final double[] own;
  private final double[] whitened;
  private final double[] scratch;
  private final double[] unit;
  private final double[] ones = new double[W];
  private final double[] means = new double[W];
  private final double[] remaining = new double[W];
  private final double[] squares = new double[W];
  private final int[] sizes = new int[W];

  /**
   * For points of so many axes, and patches of up to so many rows.
   *
   * @param direct whether the mean is rounded as by {@link #conditionMeans}, or as in format 2
   */
  public PatchPosterior(int axes, int size, boolean direct) {
    this.direct = direct;
    point = new double[axes];
    strip = new double[axes * W];
    own = new double[axes * W];
    whitened = new double[ALIGNED + (size + 1) * W];
    scratch = new double[ALIGNED + size * W];
    unit = new double[size];
    Arrays.fill(ones, 1);
  }

  /** Puts the point that starts at {@code points[at]} into a lane. */
  public void set(Patch patch, int lane, double[] points, int at) {
    for (int axis = 0; axis < point.length; axis++) {
      point[axis] = points[at + axis];
      strip[axis * W + lane] = point[axis];
    }
    remaining[lane] = patch.covariance().variance(point);
  }

  /** Conditions the lanes that were set. No lane's result depends on another's. */
  public void condition(Patch patch) {
    int size = patch.positions().length;
    patch.toOwnAxes(strip, own);
    patch.covariances(own, whitened, scratch);
    if (direct) {
      patch.means(whitened, means);
      explain(patch, size, size);
    } else {
      Arrays.fill(whitened, ALIGNED + size * W, ALIGNED + (size + 1) * W, 0);
      explain(patch, size + 1, size);
      System.arraycopy(whitened, ALIGNED + size * W, means, 0, W);
    }
  }

  /** The same for the means alone. What {@link #remaining} then gives is only an upper bound. */
  public void conditionMeans(Patch patch) {
    patch.toOwnAxes(strip, own);
    patch.covariances(own, whitened, scratch);
    patch.means(whitened, means);
    int rows = Math.min(BOUNDING_ROWS, patch.positions().length);
    explain(patch, rows, rows);
  }

  /**
   * Whitens some rows, and takes from the variances what the first {@code size} of them explain.
   */
  private void explain(Patch patch, int rows, int size) {
    patch.whiten(whitened, rows);
    LOOPS.eliminate(remaining, 0, whitened, ALIGNED, W, whitened, ALIGNED, W, size, ones, 0);
    Arrays.fill(squares, patch.squares());
    Arrays.fill(sizes, size);
  }

  /**
   * Takes one row out of a lane's result, exactly. With e = L^-1 times that row's unit vector, it
   * removes the component along e from both L^-1 k and L^-1 y.
   */
  public void leaveOut(Patch patch, int lane, int position) {
    int[] positions = patch.positions();
    int size = positions.length;
    Arrays.setAll(unit, j -> j < size && positions[j] == position ? 1 : 0);
    patch.solve(unit);
    double length = LOOPS.dot(unit, unit, size);
    if (length == 0) {
      return;
    }
    double ofResponses = LOOPS.dot(unit, patch.whitenedResponses(), size);
    double ofLocation = 0;
    for (int j = 0; j < size; j++) {
      ofLocation += unit[j] * whitened[ALIGNED + j * W + lane];
    }
    means[lane] -= ofLocation * ofResponses / length;
    remaining[lane] += ofLocation * ofLocation / length;
    squares[lane] -= ofResponses * ofResponses / length;
    sizes[lane]--;
  }

  /** Adds to a column of lane values the means that other responses give, each as L^-1 y. */
  public void addMeans(Patch patch, double[][] whitenedResponses, double[] out) {
    LOOPS.multiplyLanes(whitenedResponses, patch.positions().length, whitened, ALIGNED, out, 0);
  }

  /** k' K^-1 y. */
  public double mean(int lane) {
    return means[lane];
  }

  /** The variance of the noise-free function, for a process variance of 1. */
  public double remaining(int lane) {
    return Math.max(0, remaining[lane]);
  }

  /** y' K^-1 y. */
  public double squares(int lane) {
    return Math.max(0, squares[lane]);
  }

  /** The number of rows behind the result. */
  public int size(int lane) {
    return sizes[lane];
  }
}
