package localgp.internal.report;

import java.io.Serializable;
import java.util.Arrays;

/** The extent of a column's finite values, and the values themselves while they are few. */
final class Range implements Serializable {
  private static final long serialVersionUID = 1;

  private long count;
  private double low = Double.POSITIVE_INFINITY;
  private double high = Double.NEGATIVE_INFINITY;

  /** Ascending. It stops growing once it is longer than any axis. */
  private double[] levels = new double[0];

  void add(double value) {
    if (Double.isFinite(value)) {
      count++;
      include(value);
    }
  }

  void merge(Range other) {
    count += other.count;
    low = Math.min(low, other.low);
    high = Math.max(high, other.high);
    Arrays.stream(other.levels).forEach(this::include);
  }

  private void include(double value) {
    low = Math.min(low, value);
    high = Math.max(high, value);
    if (levels.length <= Axis.MOST_BINS) {
      double level = value + 0.0; // -0.0 becomes 0.0.
      if (Arrays.binarySearch(levels, level) < 0) {
        levels = Arrays.copyOf(levels, levels.length + 1);
        levels[levels.length - 1] = level;
        Arrays.sort(levels);
      }
    }
  }

  long count() {
    return count;
  }

  double low() {
    return low;
  }

  double high() {
    return high;
  }

  boolean varies() {
    return high > low;
  }

  /** The number of points of the even grid that the values lie on, or else a huge number. */
  int gridPoints() {
    if (levels.length > Axis.MOST_BINS) {
      return Integer.MAX_VALUE;
    }
    double step = high - low;
    for (int at = 1; at < levels.length; at++) {
      step = Math.min(step, levels[at] - levels[at - 1]);
    }
    return varies() ? (int) Math.rint((high - low) / step + 1) : 1;
  }
}
