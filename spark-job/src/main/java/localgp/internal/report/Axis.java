package localgp.internal.report;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.Serializable;

/** Bins of equal width. */
final class Axis implements Serializable {
  static final int MOST_BINS = 200;

  /** One bin for everything. */
  static final Axis NONE = new Axis(0, 1, 1);

  private static final long serialVersionUID = 1;

  private final double low;
  private final double high;
  private final int bins;

  private Axis(double low, double high, int bins) {
    this.low = low;
    this.high = high;
    this.bins = bins;
  }

  /** At most the given number of bins. Each point of a coarser grid is the centre of its own. */
  static Axis of(Range range, int most) {
    int points = range.gridPoints();
    if (points > most || points == 1) {
      return between(range.low(), range.high(), Math.min(points, most));
    }
    double half = (range.high() - range.low()) / (points - 1) / 2;
    return new Axis(range.low() - half, range.high() + half, points);
  }

  static Axis between(double low, double high, int bins) {
    double margin = high > low ? 0 : Math.max(0.5, Math.abs(low) / 100);
    return new Axis(low - margin, high + margin, bins);
  }

  /** The number of bins along each side that leaves about {@code perCell} rows in a cell. */
  static int binsFor(long rows, int perCell, int sides) {
    double bins = Math.pow((double) rows / perCell, 1.0 / sides);
    return (int) Math.max(4, Math.min(MOST_BINS, bins));
  }

  int bins() {
    return bins;
  }

  int bin(double value) {
    return Math.max(0, Math.min(bins - 1, (int) ((value - low) / (high - low) * bins)));
  }

  void describe(ObjectNode json, String name) {
    json.put("name", name).put("low", low).put("high", high).put("bins", bins);
  }
}
