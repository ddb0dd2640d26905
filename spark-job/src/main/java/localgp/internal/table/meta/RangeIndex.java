package localgp.internal.table.meta;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import localgp.internal.table.source.Column;
import localgp.internal.table.source.TypedSegment.Stored;
import localgp.internal.table.source.TypedSegment.Values;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;

/** A column that is Python's {@code range(start, stop, step)}, and is stored as no more. */
record RangeIndex(String name, long start, long stop, long step) {
  /** pyarrow copies the whole frame's range to each file that it cuts from the frame. */
  boolean hasLength(long rows) {
    return step != 0 && rows == Math.max(0, -Math.floorDiv(start - stop, step));
  }

  Column column() {
    return new Column(
        DataTypes.createStructField(name, DataTypes.LongType, true), Column.Form.DESCRIBED, "");
  }

  /** The parts of a file, of the given numbers of rows, with this as the column at a position. */
  List<Stored> addTo(List<Stored> parts, List<Long> sizes, int position) {
    List<Stored> indexed = new ArrayList<>();
    long first = start;
    for (int at = 0; at < parts.size(); at++) {
      indexed.add(new Indexed(parts.get(at), position, first, step));
      first += sizes.get(at) * step;
    }
    return indexed;
  }

  private record Indexed(Stored part, int position, long first, long step) implements Stored {
    @Override
    public Values open(Configuration conf, int[] columns) throws IOException {
      int index = Arrays.stream(columns).boxed().toList().indexOf(position);
      Values others =
          part.open(conf, Arrays.stream(columns).filter(at -> at != position).toArray());
      if (index < 0) {
        return others;
      }
      return new Values() {
        private long label = first - step;

        @Override
        public boolean next() throws IOException {
          label += step;
          return others.next();
        }

        @Override
        public @Nullable Object value(int column) {
          return column == index
              ? Long.valueOf(label)
              : others.value(column < index ? column : column - 1);
        }

        @Override
        public void close() throws IOException {
          others.close();
        }
      };
    }
  }
}
