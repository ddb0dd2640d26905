package localgp.internal.region;

import localgp.internal.draw.Variates;
import localgp.internal.search.SideIndex;

/** Random numbers that follow from a row alone, so that no result depends on who reads it. */
final class Lots {
  private static final long POINTS = 1;
  private static final long ROWS = 2;

  private Lots() {}

  /** The same for all the repeats of a point, whose inputs come first in the array. */
  static long key(double[] row, int inputs) {
    long key = 0;
    for (int input = 0; input < inputs; input++) {
      key = Variates.key(key, Double.doubleToLongBits(row[input] + 0.0));
    }
    return key;
  }

  /** The label by which an index knows the point of a key. */
  static int label(long key) {
    return (int) key;
  }

  /** The thinnest of the subsets of {@link SideIndex} that holds a point: the j-th has 4^-j. */
  static int level(long key) {
    return Long.numberOfLeadingZeros(SideIndex.scramble(label(key))) / 2;
  }

  /** From 0 up to 1, and unrelated to its level. */
  static double ofPoint(long key) {
    return uniform(Variates.key(POINTS, key));
  }

  /** From 0 up to 1, for a numbered row. */
  static double ofRow(double[] row, long seed) {
    return uniform(Variates.key(Variates.key(ROWS, seed), (long) row[row.length - 1]));
  }

  private static double uniform(long bits) {
    return (bits >>> 11) * 0x1p-53;
  }
}
