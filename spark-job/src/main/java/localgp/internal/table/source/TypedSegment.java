package localgp.internal.table.source;

import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/**
 * A segment whose columns have declared types, so that its format need only decode values.
 *
 * @param fields all the columns of its file
 */
public record TypedSegment(Stored stored, List<StructField> fields) implements FileSegment {
  /** Some rows as their format stores them. */
  public interface Stored extends Serializable {
    Values open(Configuration conf, int[] columns) throws IOException;
  }

  /** The part of a {@link Cursor} that differs between formats. */
  public interface Values extends Closeable {
    boolean next() throws IOException;

    @Nullable Object value(int column);
  }

  @Override
  public Cursor open(Configuration conf, int[] columns) throws IOException {
    @Nullable Ticks[] ticks = new Ticks[columns.length];
    Arrays.setAll(ticks, at -> Ticks.of(fields.get(columns[at])));
    Values values = stored.open(conf, columns);
    return new Cursor() {
      private long line = -1;

      @Override
      public boolean next() throws IOException {
        line++;
        return values.next();
      }

      @Override
      public void read(int column, Cell cell) {
        cell.setValue(value(column), ticks[column]);
      }

      @Override
      public @Nullable Object value(int column) {
        return values.value(column);
      }

      @Override
      public long line() {
        return line;
      }

      @Override
      public ScannedSpan span() {
        return new ScannedSpan(0, 0, line, -1);
      }

      @Override
      public void close() throws IOException {
        values.close();
      }
    };
  }
}
