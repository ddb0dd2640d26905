package localgp.internal.table.source;

import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Steps through the rows of one segment. Columns count as in the list it was opened with. */
public interface Cursor extends Closeable {

  /**
   * Moves to the next row, if there is one.
   *
   * @throws MalformedLine if a line of text is not a row of this table, or a value is beyond its
   *     type
   */
  boolean next() throws IOException;

  /** Reads a value of the current row as a number. */
  void read(int column, Cell cell);

  /**
   * A value of the current row. Text is a String; times are LocalDate, LocalDateTime, Instant or a
   * Long of {@link Ticks}; arrays are Object[]; the rest is as in a Spark Row.
   */
  @Nullable Object value(int column);

  /** How many lines of text, or else rows, lie between the segment's start and the current row. */
  long line();

  /** What was covered, once the rows have run out or a line was malformed. */
  ScannedSpan span();
}
