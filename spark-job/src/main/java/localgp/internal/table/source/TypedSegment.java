package localgp.internal.table.source;

import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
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
    int[] limited =
        IntStream.range(0, columns.length)
            .filter(at -> ValueLimits.apply(fields.get(columns[at]).dataType()))
            .toArray();
    Values values = stored.open(conf, columns);
    return new Cursor() {
      private long line = -1;

      @Override
      public boolean next() throws IOException {
        line++;
        if (!values.next()) {
          return false;
        }
        for (int at : limited) {
          requireWithinLimits(values.value(at), fields.get(columns[at]));
        }
        return true;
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

  private static void requireWithinLimits(@Nullable Object value, StructField field)
      throws MalformedLine {
    String excess = ValueLimits.excess(value, field.dataType());
    if (excess != null) {
      throw new MalformedLine(
          String.format(
              "has in column %s %s. Mend the value, or leave the column out with --drop.",
              Quoted.of(field.name()), excess));
    }
  }
}
