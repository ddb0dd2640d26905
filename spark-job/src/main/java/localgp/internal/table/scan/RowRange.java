package localgp.internal.table.scan;

import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.concurrent.atomic.AtomicReference;
import localgp.internal.table.source.Cell;
import localgp.internal.table.source.Cursor;
import localgp.internal.table.source.FileInput;
import localgp.internal.table.source.FileSegment;
import localgp.internal.table.source.RowReader;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.TaskContext;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;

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

  /** Streams its rows within a Spark task. The last of them, or the task's end, closes the file. */
  public <R> Iterator<R> read(Configuration conf, int[] columns, RowReader<R> reader) {
    Cursor cursor = open(conf, columns);
    AtomicReference<@Nullable Cursor> unclosed = new AtomicReference<>(cursor);
    TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> close(unclosed));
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
        R value = reader.read(cursor, cell, firstRow + done++);
        if (done == rows) {
          close(unclosed);
        }
        return value;
      }
    };
  }

  private Cursor open(Configuration conf, int[] columns) {
    try {
      return segment.open(conf, columns);
    } catch (IOException e) {
      throw FileInput.blame(label, e);
    }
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

  private static void close(AtomicReference<@Nullable Cursor> unclosed) {
    Cursor cursor = unclosed.getAndSet(null);
    try {
      if (cursor != null) {
        cursor.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
