package localgp.internal.table.source;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Finds the values that a file can store, but that their type does not allow. */
public final class ValueLimits {
  private static final Instant FIRST = Instant.EPOCH.plus(Long.MIN_VALUE, ChronoUnit.MICROS);
  private static final Instant LAST = Instant.EPOCH.plus(Long.MAX_VALUE, ChronoUnit.MICROS);

  private ValueLimits() {}

  /** False if every value of the type is within its limits. */
  static boolean apply(DataType type) {
    return Stream.of("date", "timestamp", "decimal").anyMatch(type.catalogString()::contains);
  }

  public static boolean isTimestamp(Instant time) {
    return !time.isBefore(FIRST) && !time.isAfter(LAST);
  }

  /** The first part of a value that is beyond its limits, in words; or null. */
  static @Nullable String excess(@Nullable Object value, DataType type) {
    if (value instanceof BigDecimal number && type instanceof DecimalType decimal) {
      return number.precision() <= decimal.precision()
          ? null
          : number.toPlainString() + ", which has too many digits for " + type.simpleString();
    } else if (value instanceof Instant || value instanceof LocalDateTime) {
      return isTimestamp(RowValues.instant(value))
          ? null
          : "a timestamp over 292,000 years from 1970, which is out of range";
    } else if (value instanceof LocalDate date) {
      return date.toEpochDay() == (int) date.toEpochDay()
          ? null
          : "a date over 5 million years from 1970, which is out of range";
    } else if (value instanceof Row row && type instanceof StructType struct) {
      return first(
          IntStream.range(0, row.length())
              .mapToObj(at -> excess(row.get(at), struct.apply(at).dataType())));
    } else if (value != null && type instanceof ArrayType array) {
      return first(
          RowValues.elements(value).stream().map(each -> excess(each, array.elementType())));
    } else if (value != null && type instanceof MapType map) {
      return first(
          RowValues.entries(value).stream().map(each -> excess(each, RowValues.entryType(map))));
    }
    return null;
  }

  private static @Nullable String first(Stream<@Nullable String> excesses) {
    return excesses.filter(Objects::nonNull).findFirst().orElse(null);
  }
}
