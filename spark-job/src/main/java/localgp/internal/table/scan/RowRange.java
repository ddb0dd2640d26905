package localgp.internal.table.scan;

import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.NoSuchElementException;
import localgp.internal.table.source.Cell;
import localgp.internal.table.source.Cursor;
import localgp.internal.table.source.FileInput;
import localgp.internal.table.source.FileSegment;
import localgp.internal.table.source.RowReader;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.TaskContext;
import org.apache.spark.util.TaskCompletionListener;

/**
 * Consecutive rows of one segment, whose number is known.
 *
 * @param label what messages call the segment's file
 * @param skipped the rows of the segment that come before them
 * @param firstRow the index of the first of them in the table
 */
public record RowRange(String label, FileSegment segment, long skipped, long rows, long firstRow)
    implements Serializable {
  RowRange within(long from, long to) {
    long first = Math.max(from, firstRow);
    long count = Math.max(0, Math.min(to, firstRow + rows) - first);
    return new RowRange(label, segment, skipped + first - firstRow, count, first);
  }

  /** Streams its rows within a Spark task, whose end closes the file. */
  <R> Iterator<R> read(Configuration conf, int[] columns, RowReader<R> reader) throws IOException {
    Cursor cursor = segment.open(conf, columns);
    TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> close(cursor));
    for (long row = 0; row < skipped; row++) {
      advance(cursor);
    }
    return new Iterator<>() {
      private final Cell cell = new Cell();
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
        return reader.read(cursor, cell, firstRow + done++);
      }
    };
  }

  private void advance(Cursor cursor) {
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
