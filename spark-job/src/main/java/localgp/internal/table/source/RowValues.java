package localgp.internal.table.source;

import java.lang.reflect.Array;
import java.sql.Date;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;
import scala.collection.JavaConverters;

/** The several forms that one type's values take in a Spark Row, on Scala 2.12 and 2.13 alike. */
public final class RowValues {
  private RowValues() {}

  /** The elements of an array value. Those of a map value are {@link Tuple2}s. */
  public static List<@Nullable Object> elements(Object value) {
    List<@Nullable Object> elements = new ArrayList<>();
    if (value instanceof scala.collection.Iterable<?> collection) {
      for (scala.collection.Iterator<?> each = collection.iterator(); each.hasNext(); ) {
        elements.add(each.next());
      }
    } else if (value instanceof List<?> list) {
      elements.addAll(list);
    } else {
      for (int at = 0, length = Array.getLength(value); at < length; at++) {
        elements.add(Array.get(value, at));
      }
    }
    return elements;
  }

  /** The entries of a map value, each as a row of key and value. */
  public static List<@Nullable Object> entries(Object map) {
    List<@Nullable Object> entries = elements(map);
    entries.replaceAll(
        entry ->
            entry instanceof Tuple2<?, ?> pair ? RowFactory.create(pair._1(), pair._2()) : entry);
    return entries;
  }

  /** A map value from rows of key and value. */
  public static Object map(List<@Nullable Object> entries) {
    Map<Object, Object> map = new LinkedHashMap<>();
    for (Object entry : entries) {
      if (entry instanceof Row pair) {
        map.put(pair.get(0), pair.get(1));
      }
    }
    return JavaConverters.mapAsScalaMap(map);
  }

  public static LocalDate date(Object value) {
    return value instanceof Date old ? old.toLocalDate() : (LocalDate) value;
  }

  /** A timestamp value as an instant; one without a time zone is taken to be in UTC. */
  public static Instant instant(Object value) {
    if (value instanceof LocalDateTime local) {
      return local.toInstant(ZoneOffset.UTC);
    }
    return value instanceof Timestamp old ? old.toInstant() : (Instant) value;
  }

  /** A timestamp value in microseconds since 1970. */
  public static long micros(Object value) {
    Instant time = instant(value);
    return time.getEpochSecond() * Ticks.MICROS + time.getNano() / 1_000;
  }

  /** The timestamp value of a count of ticks. */
  public static Object timestamp(long count, Ticks ticks) {
    Instant time = Instant.ofEpochSecond(ticks.seconds(count), ticks.nanos(count));
    return ticks.meaning() == Ticks.Meaning.INSTANT
        ? time
        : LocalDateTime.ofInstant(time, ZoneOffset.UTC);
  }

  /** A value with its dates and instants as {@code java.sql} classes, Spark's default. */
  public static @Nullable Object withSqlTimes(@Nullable Object value) {
    if (value instanceof LocalDate date) {
      return Date.valueOf(date);
    } else if (value instanceof Instant time) {
      return Timestamp.from(time);
    } else if (value instanceof Object[] array) {
      return Arrays.stream(array).map(RowValues::withSqlTimes).toArray();
    } else if (value instanceof Row row) {
      @Nullable Object[] fields = new Object[row.length()];
      Arrays.setAll(fields, at -> withSqlTimes(row.get(at)));
      return RowFactory.create(fields);
    } else if (value instanceof scala.collection.Map<?, ?>) {
      List<@Nullable Object> entries = entries(value);
      entries.replaceAll(RowValues::withSqlTimes);
      return map(entries);
    }
    return value;
  }

  /** The value of an IEEE 754 half-precision number. */
  public static float halfToFloat(int bits) {
    int exponent = (bits >> 10) & 0x1f;
    int fraction = bits & 0x3ff;
    float size;
    if (exponent == 0x1f) {
      size = fraction == 0 ? Float.POSITIVE_INFINITY : Float.NaN;
    } else {
      size = Math.scalb((float) (exponent == 0 ? 2 * fraction : 0x400 + fraction), exponent - 25);
    }
    return (bits & 0x8000) == 0 ? size : -size;
  }
}
