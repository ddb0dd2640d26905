package localgp.internal.table.source;

import java.io.Closeable;
import java.io.IOException;

/** Steps through the rows of one segment. Columns count as in the list it was opened with. */
public interface Cursor extends RowCells, Closeable {

  /**
   * Moves to the next row, if there is one.
   *
   * @throws MalformedLine if a line of text is not a row of this table, or a value is beyond its
   *     type
   */
  boolean next() throws IOException;

  /** How many lines of text, or else rows, lie between the segment's start and the current row. */
  long line();

  /** What was covered, once the rows have run out or a line was malformed. */
  ScannedSpan span();
}
