package localgp.internal.table.text;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Period;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import localgp.internal.table.source.Interval;
import localgp.internal.table.source.RichType;
import localgp.internal.table.source.RichType.Kind;
import localgp.internal.table.source.RowValues;
import localgp.internal.table.source.Ticks;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** How values that are not text are written in CSV. Arrays, maps and structs become JSON arrays. */
public final class ValueText {
  private ValueText() {}

  /** The text of a field's values, which are not null. */
  static Function<Object, String> of(StructField field) {
    Function<Object, String> rich = rich(field);
    Ticks ticks = Ticks.of(field);
    if (ticks != null) {
      return count -> time((Long) count, ticks);
    }
    return rich != null ? rich : of(field.dataType());
  }

  /** Whether the text says all that the field's {@link RichType} does. */
  public static boolean spells(StructField field) {
    return rich(field) != null;
  }

  private static Function<Object, String> of(DataType type) {
    if (type instanceof StructType struct) {
      List<Function<@Nullable Object, String>> fields =
          Arrays.stream(struct.fields()).map(ValueText::json).toList();
      return row ->
          array(
              IntStream.range(0, fields.size())
                  .mapToObj(at -> fields.get(at).apply(((Row) row).get(at))));
    } else if (type instanceof ArrayType array) {
      Function<@Nullable Object, String> each =
          json(DataTypes.createStructField("item", array.elementType(), true));
      return value -> array(RowValues.entries(value).stream().map(each));
    } else if (type instanceof MapType map) {
      return of(DataTypes.createArrayType(RowValues.entryType(map)));
    }
    return ValueText::plain;
  }

  private static String array(Stream<String> elements) {
    return elements.collect(Collectors.joining(",", "[", "]"));
  }

  private static Function<@Nullable Object, String> json(StructField field) {
    Function<Object, String> text = of(field);
    DataType type = field.dataType();
    boolean bare =
        Ticks.of(field) == null
            && !spells(field)
            && (type instanceof NumericType
                || List.of("boolean", "struct", "array", "map").contains(type.typeName()));
    return value ->
        value == null
            ? "null"
            : bare ? text.apply(value) : TextNode.valueOf(text.apply(value)).toString();
  }

  private static @Nullable Function<Object, String> rich(StructField field) {
    RichType rich = RichType.of(field);
    if (rich == null) {
      return null;
    }
    JsonNode detail = rich.detail();
    String name = detail.path("name").asText();
    JsonNode metadata = RichType.parse(detail.path("metadata").asText());
    DataType type = field.dataType();
    if (rich.kind() == Kind.INTERVAL) {
      return bytes -> Interval.of((byte[]) bytes).toString();
    } else if (rich.kind() == Kind.SPARK
        && type.equals(DataTypes.IntegerType)
        && detail.path("type").isTextual()) {
      return months -> Period.ofMonths((Integer) months).toString();
    } else if (rich.kind() == Kind.SPARK
        && detail.at("/type/class").asText().endsWith(".linalg.VectorUDT")
        && type instanceof StructType struct
        && struct.size() == 4) {
      return vectors(struct);
    } else if (rich.kind() == Kind.EXTENSION
        && name.equals("pandas.period")
        && type.equals(DataTypes.LongType)) {
      LongFunction<String> period = Periods.of(metadata.path("freq").asText());
      return period == null ? null : count -> period.apply((Long) count);
    } else if (rich.kind() == Kind.EXTENSION
        && name.equals("pandas.interval")
        && type instanceof StructType ends
        && ends.size() == 2) {
      return intervals(of(ends.apply(0)), metadata.path("closed").asText());
    }
    return null;
  }

  /** As Spark writes them: [1.0,0.0] if dense, and (2,[0],[1.0]) if sparse. */
  private static Function<Object, String> vectors(StructType stored) {
    Function<@Nullable Object, String> indices = json(stored.apply(2));
    Function<@Nullable Object, String> values = json(stored.apply(3));
    return value -> {
      Row vector = (Row) value;
      String numbers = values.apply(vector.get(3));
      return vector.isNullAt(1)
          ? numbers
          : "(" + plain(vector.get(1)) + "," + indices.apply(vector.get(2)) + "," + numbers + ")";
    };
  }

  /** As pandas writes them, such as (0.5, 2.0]. A missing one has no ends. */
  private static Function<Object, String> intervals(Function<Object, String> end, String closed) {
    String open = closed.matches("left|both") ? "[" : "(";
    String close = closed.matches("right|both") ? "]" : ")";
    return value -> {
      Row ends = (Row) value;
      return ends.anyNull()
          ? ""
          : open + end.apply(ends.get(0)) + ", " + end.apply(ends.get(1)) + close;
    };
  }

  private static String time(long count, Ticks unit) {
    Duration length = Duration.ofSeconds(unit.seconds(count), unit.nanos(count));
    return switch (unit.meaning()) {
      case INSTANT, LOCAL_TIMESTAMP -> plain(RowValues.timestamp(count, unit));
      // A clock would wrap what lies outside one day, such as the 24:00:00 that SQL allows.
      case TIME_OF_DAY ->
          length.isNegative() || length.toDays() > 0
              ? length.toString()
              : DateTimeFormatter.ISO_LOCAL_TIME.format(LocalTime.MIDNIGHT.plus(length));
      case DURATION -> length.toString();
    };
  }

  private static String plain(Object value) {
    if (value instanceof Double || value instanceof Long) {
      return value.toString();
    } else if (value instanceof BigDecimal decimal) {
      return decimal.toPlainString();
    } else if (value instanceof byte[] bytes) {
      return "0x" + HexFormat.of().formatHex(bytes);
    } else if (RowValues.infinity(value) != 0) {
      return RowValues.infinity(value) > 0 ? "infinity" : "-infinity";
    } else if (value instanceof LocalDateTime time) {
      return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time);
    }
    return value.toString();
  }
}
