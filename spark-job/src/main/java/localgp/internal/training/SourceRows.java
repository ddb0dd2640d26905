package localgp.internal.training;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Where each row of a design was in the user's table, before some rows were dropped. It holds the
 * gaps and not the rows, as a raster may have far more empty cells than the heap has room for.
 */
public final class SourceRows implements Serializable {
  private static final long serialVersionUID = 2;

  /** No row was dropped. */
  public static final SourceRows ALL = new Builder().build(0);

  /** By gap, both strictly ascending: the rows kept before it, and those dropped up to its end. */
  private final int[] keptBefore;

  private final int[] droppedThrough;

  private SourceRows(int[] keptBefore, int[] droppedThrough) {
    this.keptBefore = keptBefore;
    this.droppedThrough = droppedThrough;
  }

  /** Takes the rows that are kept, in their order. */
  public static final class Builder {
    private final IntStream.Builder keptBefore = IntStream.builder();
    private final IntStream.Builder droppedThrough = IntStream.builder();
    private int kept;
    private int end;

    /** Keeps the rows from {@code from} up to {@code to}. */
    public void keep(int from, int to) {
      if (from < to) {
        dropUpTo(from);
        kept += to - from;
        end = to;
      }
    }

    private void dropUpTo(int row) {
      if (row > end) {
        keptBefore.add(kept);
        droppedThrough.add(row - kept);
      }
    }

    public int kept() {
      return kept;
    }

    /** For a table of so many rows. */
    public SourceRows build(int rows) {
      dropUpTo(rows);
      return new SourceRows(keptBefore.build().toArray(), droppedThrough.build().toArray());
    }
  }

  /** The given rows, which ascend, of a table of so many. */
  public static SourceRows keeping(IntStream kept, int rows) {
    Builder builder = new Builder();
    kept.forEachOrdered(row -> builder.keep(row, row + 1));
    return builder.build(rows);
  }

  /** The rows that are left without the given ones, which ascend. -n stands for the next n too. */
  public static SourceRows skipping(int[] dropped) {
    Builder builder = new Builder();
    int next = 0;
    for (int entry : dropped) {
      builder.keep(next, entry);
      next = entry < 0 ? next - entry : entry + 1;
    }
    return builder.build(next);
  }

  /** The inverse of {@link #skipping}. */
  public int[] skipped() {
    return IntStream.range(0, keptBefore.length)
        .flatMap(
            gap -> {
              int more = end(gap) - start(gap) - 1;
              return more == 0 ? IntStream.of(start(gap)) : IntStream.of(start(gap), -more);
            })
        .toArray();
  }

  private int start(int gap) {
    return keptBefore[gap] + droppedBefore(gap);
  }

  private int end(int gap) {
    return keptBefore[gap] + droppedThrough[gap];
  }

  private int droppedBefore(int gap) {
    return gap == 0 ? 0 : droppedThrough[gap - 1];
  }

  /** How many rows were dropped. */
  public int dropped() {
    return droppedBefore(keptBefore.length);
  }

  /** Whether the same rows were dropped. */
  public boolean sameAs(SourceRows other) {
    return Arrays.equals(keptBefore, other.keptBefore)
        && Arrays.equals(droppedThrough, other.droppedThrough);
  }

  /** The position in the table of a row of the design, both from 0. */
  public int of(int designRow) {
    int found = Arrays.binarySearch(keptBefore, designRow);
    return designRow + droppedBefore(found < 0 ? -found - 1 : found + 1);
  }

  /** The same for a design of so many rows, which {@code later} has kept of those that this has. */
  SourceRows then(SourceRows later, int rows) {
    return dropped() == 0
        ? later
        : keeping(
            IntStream.range(0, rows).map(later::of).map(this::of),
            rows + later.dropped() + dropped());
  }

  /** The first and the end of each run of kept rows within a range, counted from its start. */
  long[] runs(long from, long to) {
    int gap = 0;
    for (int high = keptBefore.length; gap < high; ) {
      int middle = (gap + high) >>> 1;
      gap = end(middle) <= from ? middle + 1 : gap;
      high = end(middle) <= from ? high : middle;
    }
    LongStream.Builder runs = LongStream.builder();
    for (long first = from; first < to; gap++) {
      long end = gap < keptBefore.length ? Math.min(to, start(gap)) : to;
      if (first < end) {
        runs.add(first - from).add(end - from);
      }
      first = gap < keptBefore.length ? end(gap) : to;
    }
    return runs.build().toArray();
  }
}
