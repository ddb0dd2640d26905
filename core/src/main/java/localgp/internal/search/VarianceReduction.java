package localgp.internal.search;

import static localgp.internal.simd.Simd.LOOPS;

import java.util.Arrays;
import localgp.internal.kernel.PointColumns;

/**
 * Proposition 1, R(u) = c(u)^2 / v(u), kept current for a pool of candidates.
 *
 * <p>Each candidate u has its residual covariance c with the location, its residual variance v, and
 * its column w of the growing Cholesky factor. Adding row p to the sub-design costs it one kernel
 * value and j multiply-adds:
 *
 * <pre>
 * w_j(u) = (k(p, u) - sum over i &lt; j of w_i(p) w_i(u)) / sqrt(v(p))
 * c(u) -= b_j w_j(u)        v(u) -= w_j(u)^2
 * </pre>
 *
 * A candidate admitted late runs through the same steps, so its R has the same bits.
 */
public final class VarianceReduction {
  /** A residual variance at or below this is lost in rounding, and its candidate is skipped. */
  static final double LEAST_VARIANCE = 1e-12;

  /** Reductions this close, relatively, are a tie, which the lowest row wins. */
  static final double TIE = 1e-9;

  /** So many candidates go through all the passes of a stage while still in the nearest cache. */
  private static final int STRIP = 1280;

  /**
   * Slot 0 is at this index. It is 64 bytes into an array with its header, so vector loads are
   * aligned wherever objects are ({@code -XX:ObjectAlignmentInBytes}).
   */
  private static final int FIRST = 6;

  /** Loops run to a multiple of this, over spare slots that cannot win, and so have no tails. */
  private static final int PADDING = 8;

  private final SubDesign design;
  private final SearchSpace space;
  private final int mostCandidates;
  private final PointColumns points;
  private final double[][] columns;
  private int[] positions = new int[0];
  private double[] covariance = new double[0];
  private double[] variance = new double[0];
  private double[] reduction = new double[0];
  private int count;

  /** The first {@code current} candidates are conditioned on the first {@code stages} rows. */
  private int current;

  private int stages;
  private double largest;

  public VarianceReduction(SubDesign design, int mostCandidates) {
    this.design = design;
    this.mostCandidates = mostCandidates;
    space = design.space();
    points = new PointColumns(space.covariance(), 0);
    columns = new double[design.capacity()][0];
  }

  /** The memory that a pool takes. */
  public static long bytesNeeded(long candidates, int inputs, int size) {
    return candidates * (inputs + size + 4) * Double.BYTES;
  }

  public void clear() {
    count = 0;
    current = 0;
    largest = 0;
  }

  public int count() {
    return count;
  }

  /** Gives the next slot to a row. */
  public void admit(int position) {
    if (count == positions.length) {
      grow((int) Math.min(mostCandidates, Math.max(STRIP, 2L * count)));
    }
    for (int axis = 0, axes = design.location().length; axis < axes; axis++) {
      points.column(axis)[FIRST + count] = space.coordinate(position, axis);
    }
    positions[count++] = position;
  }

  private void grow(int capacity) {
    positions = Arrays.copyOf(positions, capacity);
    int length = FIRST + capacity + PADDING;
    covariance = Arrays.copyOf(covariance, length);
    variance = Arrays.copyOf(variance, length);
    reduction = Arrays.copyOf(reduction, length);
    points.resize(length);
    Arrays.setAll(columns, j -> Arrays.copyOf(columns[j], length));
  }

  /** Conditions every candidate on the whole sub-design, and returns the largest R. */
  public double update() {
    if (stages != design.size()) {
      largest = 0;
      condition(FIRST, paddedEnd(0, current), stages);
      stages = design.size();
    }
    if (current < count) {
      int from = FIRST + current;
      int to = paddedEnd(current, count);
      points.fill(design.location(), covariance, from, to);
      for (int slot = current; slot < count; slot++) {
        variance[FIRST + slot] = points.variance(FIRST + slot) + space.noise(positions[slot]);
      }
      Arrays.fill(variance, FIRST + count, FIRST + count + PADDING, Double.NEGATIVE_INFINITY);
      condition(from, to, 0);
      current = count;
    }
    return largest;
  }

  private static int paddedEnd(int fromSlot, int toSlot) {
    return FIRST + fromSlot + ((toSlot - fromSlot + PADDING - 1) & -PADDING);
  }

  private void condition(int from, int to, int firstStage) {
    for (int start = from; start < to; start += STRIP) {
      int end = Math.min(to, start + STRIP);
      double best = 0;
      for (int j = firstStage; j < design.size(); j++) {
        double[] column = columns[j];
        points.fill(design.point(j), column, start, end);
        LOOPS.subtractProducts(columns, design.factorRow(j), j, column, start, end);
        best =
            LOOPS.condition(
                column,
                design.inverseDiagonal(j),
                design.whitened(j),
                covariance,
                variance,
                LEAST_VARIANCE,
                reduction,
                start,
                end);
      }
      largest = Math.max(largest, best);
    }
  }

  /** The slot with the largest R, or -1 if none reduces the variance. */
  public int best() {
    double threshold = update() * (1 - TIE);
    if (!(threshold > 0)) {
      return -1;
    }
    int best = firstAtLeast(reduction, threshold, 0);
    for (int slot = firstAtLeast(reduction, threshold, best + 1);
        slot < count;
        slot = firstAtLeast(reduction, threshold, slot + 1)) {
      if (space.tree().row(positions[slot]) < space.tree().row(positions[best])) {
        best = slot;
      }
    }
    return best;
  }

  private int firstAtLeast(double[] values, double threshold, int fromSlot) {
    return LOOPS.firstAtLeast(values, threshold, FIRST + fromSlot, FIRST + count) - FIRST;
  }

  public int position(int slot) {
    return positions[slot];
  }

  /** R of a candidate, as of the last update. */
  public double reduction(int slot) {
    return reduction[FIRST + slot];
  }

  /** Whether a candidate can join the sub-design without making it numerically singular. */
  boolean usable(int slot) {
    return variance[FIRST + slot] > LEAST_VARIANCE;
  }

  boolean anyUsable() {
    return firstAtLeast(variance, Math.nextUp(LEAST_VARIANCE), 0) < count;
  }

  /** Moves a candidate, which must be up to date, into the sub-design. */
  void take(int slot) {
    int at = FIRST + slot;
    design.add(positions[slot], covariance[at], variance[at], columns, at);
    variance[at] = Double.NEGATIVE_INFINITY;
  }
}
