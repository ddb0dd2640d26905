package localgp.internal.model;

import java.util.stream.IntStream;

/** Finds the rows of a design that have equal inputs. */
public final class Repeats {
  private Repeats() {}

  /** For each row, the first row at the same point. */
  public static int[] firstRows(Design design) {
    return firstRows(
        IntStream.range(0, design.inputs()).mapToObj(design::column).toArray(double[][]::new));
  }

  /** For each row, the first row with the same values in all these columns. */
  public static int[] firstRows(double[]... columns) {
    int[] first = new int[columns[0].length];
    int[] table = new int[Integer.highestOneBit(Math.min(first.length, 1 << 28)) * 4];
    for (int row = 0; row < first.length; row++) {
      int slot = hash(columns, row) & (table.length - 1);
      while (table[slot] != 0 && !samePoint(columns, table[slot] - 1, row)) {
        slot = (slot + 1) & (table.length - 1);
      }
      if (table[slot] == 0) {
        table[slot] = row + 1;
      }
      first[row] = table[slot] - 1;
    }
    return first;
  }

  /** Numbers the points from 0, in the order of their first rows; {@code first} is overwritten. */
  public static int number(int[] first) {
    int points = 0;
    for (int row = 0; row < first.length; row++) {
      first[row] = first[row] == row ? points++ : first[first[row]];
    }
    return points;
  }

  private static int hash(double[][] columns, int row) {
    long hash = 0;
    for (double[] column : columns) {
      long bits = Double.doubleToLongBits(column[row] + 0.0);
      hash = (Long.rotateLeft(hash, 23) ^ bits ^ (bits >>> 32)) * 0x9E3779B97F4A7C15L;
    }
    return (int) (hash >>> 32);
  }

  private static boolean samePoint(double[][] columns, int a, int b) {
    for (double[] column : columns) {
      if (column[a] != column[b]) {
        return false;
      }
    }
    return true;
  }
}
