package localgp.internal.cluster;

import java.io.Serializable;

/**
 * Some locations, which travel together so that nothing is done for each alone.
 *
 * @param first the index of the first of them
 * @param inputs one location's after another, NaN where missing
 * @param responses each location's in turn if they are to be scored, and otherwise none
 * @param own whatever else is to stay with them
 * @param bytes roughly the memory of that
 */
@SuppressWarnings("ArrayRecordComponent") // Blocks are never compared.
public record Block<T>(long first, int rows, double[] inputs, double[] responses, T own, long bytes)
    implements Serializable {
  /** A block that is read from a table ends at so many rows or bytes, so that it stays in cache. */
  public static final int MOST_ROWS = 1 << 10;

  public static final long MOST_BYTES = 1 << 18;
}
