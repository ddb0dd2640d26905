package localgp.internal.table.source;

/**
 * A segment of finite doubles that are worked out and not stored, so they come a column at a time.
 */
public interface ComputedSegment extends FileSegment {
  /** A column's values in so many rows, from the segment's row {@code first} on. */
  ColumnValues column(int column, long first, int rows);
}
