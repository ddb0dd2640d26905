package localgp.internal.outlier;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Tells outliers from a heavy tail. A tail thins out steadily, as a power law at worst, whereas
 * outliers are a population apart: beyond a gap, or more numerous than the values just below them.
 */
final class TailBreak {
  /** Nothing within so many robust standard deviations is an outlier. */
  static final double LEAST = 6;

  /** A population that large is part of the data. */
  private static final double MOST_SHARE = 0.1;

  /** A gap must be this many times the mean of the next spacings: a chance of about 1 in 10,000. */
  private static final double GAP = 11;

  private static final int SPACINGS = 30;

  /** Of the values above T / 2, a tail that falls as z^-1.5 has this share above T. */
  private static final double UPPER_SHARE = 0.35;

  private static final double STANDARD_ERRORS = 3.5;

  private TailBreak() {}

  /** The size from which values are outliers, or infinity. Sizes are in standard deviations. */
  static double of(double[] sizes) {
    double[] descending =
        Arrays.stream(sizes)
            .filter(size -> size > 1)
            .map(size -> -size)
            .sorted()
            .map(size -> -size)
            .toArray();
    double threshold = Double.POSITIVE_INFINITY;
    for (int k = 1;
        k < descending.length
            && k <= Math.max(1, MOST_SHARE * sizes.length)
            && descending[k - 1] >= LEAST;
        k++) {
      threshold =
          isGapAfter(descending, k) || isCrowdedFrom(descending, k) ? descending[k - 1] : threshold;
    }
    return threshold;
  }

  /** Under any power law, k ln(z_k / z_k+1) has the same exponential distribution for every k. */
  private static boolean isGapAfter(double[] descending, int k) {
    int count = Math.min(SPACINGS, descending.length - 1 - k);
    double usual =
        IntStream.rangeClosed(k + 1, k + count).mapToDouble(j -> spacing(descending, j)).sum()
            / count;
    // Tied sizes have no spacings, and even normal errors' are about 0.1.
    return count > 0
        && spacing(descending, k) > GAP * Math.max(usual, 0.06)
        && descending[k - 1] > 1.3 * descending[k];
  }

  private static double spacing(double[] descending, int k) {
    return k * StrictMath.log(descending[k - 1] / descending[k]);
  }

  private static boolean isCrowdedFrom(double[] descending, int k) {
    int low = k;
    int high = descending.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      low = descending[middle] > descending[k - 1] / 2 ? middle + 1 : low;
      high = descending[middle] > descending[k - 1] / 2 ? high : middle;
    }
    return k
        > UPPER_SHARE * low + STANDARD_ERRORS * Math.sqrt(low * UPPER_SHARE * (1 - UPPER_SHARE));
  }
}
