package localgp.internal.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** The count of rows, and the means of some quantities, in each cell of two axes. */
final class Cells implements Serializable {
  private static final long serialVersionUID = 1;

  /** Enough to tell cells apart; all seventeen digits would triple the page. */
  private static final int DIGITS = 5;

  private final Axis across;
  private final Axis up;
  private final long[] counts;
  private final double[][] sums;

  Cells(Axis across, Axis up, int quantities) {
    this.across = across;
    this.up = up;
    counts = new long[across.bins() * up.bins()];
    sums = new double[quantities][counts.length];
  }

  void add(double x, double y, double... quantities) {
    int cell = up.bin(y) * across.bins() + across.bin(x);
    counts[cell]++;
    for (int at = 0; at < sums.length; at++) {
      sums[at][cell] += quantities[at];
    }
  }

  void merge(Cells other) {
    for (int cell = 0; cell < counts.length; cell++) {
      counts[cell] += other.counts[cell];
      for (int at = 0; at < sums.length; at++) {
        sums[at][cell] += other.sums[at][cell];
      }
    }
  }

  /** Writes the axes and the counts. Cells go along x first. */
  void describe(ObjectNode json, String acrossName, String upName) {
    across.describe(json.putObject("x"), acrossName);
    up.describe(json.putObject("y"), upName);
    ArrayNode list = json.putArray("count");
    for (long count : counts) {
      list.add(count);
    }
  }

  /** Writes a function of each cell's mean of a quantity, or null for an empty cell. */
  void writeMeans(ArrayNode list, int quantity, DoubleUnaryOperator function) {
    double[] means =
        IntStream.range(0, counts.length)
            .mapToDouble(cell -> function.applyAsDouble(sums[quantity][cell] / counts[cell]))
            .toArray();
    Range range = new Range();
    for (double mean : means) {
      range.add(mean);
    }
    // Values such as 1000000.25 need the digits that they all share, too.
    double size = Math.max(Math.abs(range.low()), Math.abs(range.high()));
    double shared = range.varies() ? Math.log10(size / (range.high() - range.low())) : DIGITS;
    MathContext rounding = new MathContext(DIGITS + (int) Math.max(0, shared));
    for (double mean : means) {
      if (Double.isFinite(mean)) {
        list.add(new BigDecimal(mean, rounding));
      } else {
        list.addNull();
      }
    }
  }
}
