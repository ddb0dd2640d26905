package localgp.internal.fit;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import localgp.internal.model.Design;

/**
 * The rows that a fit sees: shuffled, with standardised inputs, and less the mean. So the first n
 * rows are a random subset, and no estimate depends on the inputs' units.
 */
final class Sample {

  private final double[][] columns;
  private final double[] residuals;

  Sample(Design design, Spread[] spreads, double[] residuals, long seed) {
    int[] rows = withoutCopies(design);
    SplittableRandom random = new SplittableRandom(seed);
    for (int i = rows.length - 1; i > 0; i--) {
      int other = random.nextInt(i + 1);
      int row = rows[other];
      rows[other] = rows[i];
      rows[i] = row;
    }
    columns = new double[design.inputs()][];
    Arrays.parallelSetAll(
        columns,
        input ->
            Arrays.stream(rows)
                .mapToDouble(row -> spreads[input].standardise(design.column(input)[row]))
                .toArray());
    this.residuals = Arrays.stream(rows).mapToDouble(row -> residuals[row]).toArray();
  }

  /**
   * Keeps one row of each repeated point whose responses are all equal. Such copies predict each
   * other perfectly, which would pass for a process with no variance.
   */
  private static int[] withoutCopies(Design design) {
    int[] table = new int[Integer.highestOneBit(Math.min(design.rows(), 1 << 28)) * 4];
    int[] first = new int[design.rows()];
    boolean[] varies = new boolean[design.rows()];
    for (int row = 0; row < first.length; row++) {
      int slot = hash(design, row) & (table.length - 1);
      while (table[slot] != 0 && !samePoint(design, table[slot] - 1, row)) {
        slot = (slot + 1) & (table.length - 1);
      }
      if (table[slot] == 0) {
        table[slot] = row + 1;
      }
      first[row] = table[slot] - 1;
      varies[first[row]] |= design.response()[row] != design.response()[first[row]];
    }
    return IntStream.range(0, first.length)
        .filter(row -> first[row] == row || varies[first[row]])
        .toArray();
  }

  private static int hash(Design design, int row) {
    long hash = 0;
    for (int input = 0; input < design.inputs(); input++) {
      long bits = Double.doubleToLongBits(design.column(input)[row] + 0.0);
      hash = (Long.rotateLeft(hash, 23) ^ bits ^ (bits >>> 32)) * 0x9E3779B97F4A7C15L;
    }
    return (int) (hash >>> 32);
  }

  private static boolean samePoint(Design design, int a, int b) {
    for (int input = 0; input < design.inputs(); input++) {
      if (design.column(input)[a] != design.column(input)[b]) {
        return false;
      }
    }
    return true;
  }

  int rows() {
    return residuals.length;
  }

  int inputs() {
    return columns.length;
  }

  /** The first rows. */
  Design subset(int rows) {
    if (rows == rows()) {
      return Design.ofColumns(columns, residuals);
    }
    double[][] first = new double[inputs()][];
    Arrays.setAll(first, input -> Arrays.copyOf(columns[input], rows));
    return Design.ofColumns(first, Arrays.copyOf(residuals, rows));
  }
}
