package localgp.internal.table.scan;

import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.NoSuchElementException;
import localgp.internal.table.source.Cursor;
import localgp.internal.table.source.FileInput;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.TaskContext;
import org.apache.spark.util.TaskCompletionListener;

/** Consecutive rows of one piece, whose number is known. */
public final class Slice implements Serializable {
  private static final long serialVersionUID = 1;

  private final Piece piece;
  private final long skipped;
  private final long rows;
  private final long firstRow;

  Slice(Piece piece, long skipped, long rows, long firstRow) {
    this.piece = piece;
    this.skipped = skipped;
    this.rows = rows;
    this.firstRow = firstRow;
  }

  /** Makes a value of a cursor's current row. */
  public interface RowReader<R> {
    R read(Cursor cursor, long rowIndex);
  }

  public long rows() {
    return rows;
  }

  /** The index of its first row in the table. */
  public long firstRow() {
    return firstRow;
  }

  Slice within(long from, long to) {
    long first = Math.max(from, firstRow);
    long count = Math.max(0, Math.min(to, firstRow + rows) - first);
    return new Slice(piece, skipped + first - firstRow, count, first);
  }

  /** Streams its rows within a Spark task, whose end closes the file. */
  public <R> Iterator<R> read(Configuration conf, int[] columns, RowReader<R> reader)
      throws IOException {
    Cursor cursor = piece.open(conf, columns);
    TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> close(cursor));
    for (long row = 0; row < skipped; row++) {
      advance(cursor);
    }
    return new Iterator<>() {
      private long done;

      @Override
      public boolean hasNext() {
        return done < rows;
      }

      @Override
      public R next() {
        if (done == rows) {
          throw new NoSuchElementException();
        }
        advance(cursor);
        return reader.read(cursor, firstRow + done++);
      }
    };
  }

  private void advance(Cursor cursor) {
    String label = piece.origin().label();
    try {
      if (!cursor.next()) {
        throw FileInput.changed(label);
      }
    } catch (IOException | RuntimeException e) {
      throw FileInput.blame(label, e);
    }
  }

  private static void close(Cursor cursor) {
    try {
      cursor.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
