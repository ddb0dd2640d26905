package localgp.internal.table.source;

import java.lang.reflect.Array;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;
import scala.collection.JavaConverters;

/** The several forms that one type's values take in a Spark Row, on Scala 2.12 and 2.13 alike. */
public final class RowValues {

  private static final Instant FOREVER = Instant.EPOCH.plus(Long.MAX_VALUE, ChronoUnit.MICROS);
  private static final Instant ALWAYS = Instant.EPOCH.minus(Long.MAX_VALUE, ChronoUnit.MICROS);

  /** Far beyond any timestamp of Spark's, and well within those of java.time. */
  private static final long MOST_SECONDS = 1L << 50;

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

  /** The type of the rows that {@link #entries} gives. */
  public static StructType entryType(MapType map) {
    return new StructType().add("key", map.keyType()).add("value", map.valueType());
  }

  /**
   * The sign of an infinite date or timestamp, and 0 for any other value. DuckDB stores these as
   * the largest count and its negative.
   */
  public static int infinity(Object value) {
    if (value instanceof LocalDate date) {
      return Math.abs(date.toEpochDay()) < Integer.MAX_VALUE ? 0 : Long.signum(date.toEpochDay());
    } else if (value instanceof Instant || value instanceof LocalDateTime) {
      Instant time = instant(value);
      return time.equals(FOREVER) ? 1 : time.isAfter(ALWAYS) ? 0 : -1;
    }
    return 0;
  }

  /** A timestamp value as an instant; one without a time zone is taken to be in UTC. */
  public static Instant instant(Object value) {
    if (value instanceof LocalDateTime local) {
      return local.toInstant(ZoneOffset.UTC);
    }
    return (Instant) value;
  }

  /** A timestamp value in microseconds since 1970. */
  public static long micros(Object value) {
    Instant time = instant(value);
    return time.getEpochSecond() * Ticks.MICROS + time.getNano() / 1_000;
  }

  /** The timestamp value of a count of ticks. */
  public static Object timestamp(long count, Ticks ticks) {
    long seconds = Math.max(-MOST_SECONDS, Math.min(ticks.seconds(count), MOST_SECONDS));
    Instant time = Instant.ofEpochSecond(seconds, ticks.nanos(count));
    // Counts in coarser units become microseconds, which must leave infinity as it is.
    if ((count == Long.MAX_VALUE || count == -Long.MAX_VALUE) && ticks.perSecond() < Ticks.MICROS) {
      time = count > 0 ? FOREVER : ALWAYS;
    }
    return ticks.meaning() == Ticks.Meaning.INSTANT
        ? time
        : LocalDateTime.ofInstant(time, ZoneOffset.UTC);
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
