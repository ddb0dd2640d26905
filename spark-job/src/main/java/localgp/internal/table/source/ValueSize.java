package localgp.internal.table.source;

import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Roughly the memory of a boxed value: enough to keep a batch of images or documents small. */
public final class ValueSize {
  private static final long OBJECT = 32;

  private ValueSize() {}

  public static long of(@Nullable Object value) {
    if (value == null || value instanceof Number) {
      return OBJECT;
    } else if (value instanceof String text) {
      return 2 * OBJECT + text.length();
    } else if (value instanceof byte[] binary) {
      return OBJECT + binary.length;
    } else if (value instanceof Tuple2<?, ?> entry) {
      return OBJECT + of(entry._1()) + of(entry._2());
    }
    long bytes = OBJECT;
    if (value instanceof Row row) {
      for (int at = 0; at < row.length(); at++) {
        bytes += of(row.get(at));
      }
    } else if (value instanceof Object[] || value instanceof scala.collection.Iterable) {
      bytes += RowValues.elements(value).stream().mapToLong(ValueSize::of).sum();
    }
    return bytes;
  }
}
