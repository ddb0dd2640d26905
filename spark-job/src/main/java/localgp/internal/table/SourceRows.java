package localgp.internal.table;

import java.io.Serializable;
import java.util.Arrays;

/** Where each row of a design was in the user's table, before some rows were dropped. */
public final class SourceRows implements Serializable {
  private static final long serialVersionUID = 1;

  /** No row was dropped. */
  public static final SourceRows ALL = new SourceRows(new int[0]);

  private final int[] dropped;

  private SourceRows(int[] dropped) {
    this.dropped = dropped;
  }

  /** The rows that are left without the given ones, which ascend. */
  public static SourceRows skipping(int[] dropped) {
    return new SourceRows(dropped.clone());
  }

  /** How many rows were dropped. */
  public int dropped() {
    return dropped.length;
  }

  /** The inverse of {@link #skipping}. */
  public int[] skipped() {
    return dropped.clone();
  }

  /** Whether the same rows were dropped. */
  public boolean sameAs(SourceRows other) {
    return Arrays.equals(dropped, other.dropped);
  }

  /** The position in the table of a row of the design, both from 0. */
  public int of(int designRow) {
    // dropped[i] - i rows are kept before the i-th dropped one, and that never falls.
    int low = 0;
    int high = dropped.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (dropped[middle] - middle <= designRow) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return designRow + low;
  }
}
