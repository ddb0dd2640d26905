package localgp.internal.table.source;

import org.jspecify.annotations.Nullable;

/** The values of one row. */
public interface RowCells {
  /**
   * A value. Text is a String; times are LocalDate, LocalDateTime, Instant or a Long of {@link
   * Ticks}; arrays are Object[]; the rest is as in a Spark Row.
   */
  @Nullable Object value(int column);

  /** Reads a value as a number. */
  default void read(int column, Cell cell) {
    cell.setValue(value(column), null);
  }
}
