package localgp.internal.cluster;

import java.io.Serializable;
import java.util.Arrays;

/**
 * Some locations, which travel together so that nothing is done for each alone.
 *
 * @param first the index of the first of them
 * @param inputs one location's after another, NaN where missing
 * @param responses each location's in turn if they are to be scored or kept, and otherwise none
 * @param own whatever else is to stay with them
 * @param bytes roughly the memory of that
 */
@SuppressWarnings("ArrayRecordComponent") // Blocks are never compared.
public record Block<T>(long first, int rows, double[] inputs, double[] responses, T own, long bytes)
    implements Serializable {
  /** A block that is read from a table ends at so many rows or bytes, so that it stays in cache. */
  public static final int MOST_ROWS = 1 << 10;

  public static final long MOST_BYTES = 1 << 18;

  /** The same, with no inputs for a location that has every response, so that it takes no work. */
  public Block<T> onlyGaps() {
    int width = inputs.length / rows;
    int each = responses.length / rows;
    double[] wanted = inputs.clone();
    for (int row = 0; row < rows; row++) {
      boolean known = each > 0;
      for (int at = row * each; at < (row + 1) * each; at++) {
        known &= Double.isFinite(responses[at]);
      }
      if (known) {
        Arrays.fill(wanted, row * width, (row + 1) * width, Double.NaN);
      }
    }
    return new Block<>(first, rows, wanted, responses, own, bytes);
  }
}
