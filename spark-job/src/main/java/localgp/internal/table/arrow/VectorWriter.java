package localgp.internal.table.arrow;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import localgp.internal.table.meta.GeoMetadata;
import localgp.internal.table.source.ColumnValues;
import localgp.internal.table.source.Interval;
import localgp.internal.table.source.RichType;
import localgp.internal.table.source.RowValues;
import localgp.internal.table.source.Ticks;
import org.apache.arrow.vector.BaseIntVector;
import org.apache.arrow.vector.BaseVariableWidthVector;
import org.apache.arrow.vector.BitVector;
import org.apache.arrow.vector.DateDayVector;
import org.apache.arrow.vector.DecimalVector;
import org.apache.arrow.vector.DurationVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.Float4Vector;
import org.apache.arrow.vector.Float8Vector;
import org.apache.arrow.vector.IntervalMonthDayNanoVector;
import org.apache.arrow.vector.TimeMicroVector;
import org.apache.arrow.vector.TimeNanoVector;
import org.apache.arrow.vector.TimeStampVector;
import org.apache.arrow.vector.complex.ListVector;
import org.apache.arrow.vector.complex.MapVector;
import org.apache.arrow.vector.complex.StructVector;
import org.apache.arrow.vector.types.DateUnit;
import org.apache.arrow.vector.types.FloatingPointPrecision;
import org.apache.arrow.vector.types.IntervalUnit;
import org.apache.arrow.vector.types.TimeUnit;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.arrow.vector.types.pojo.FieldType;
import org.apache.arrow.vector.types.pojo.Schema;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Spark's types and values as Arrow's. */
final class VectorWriter {
  private VectorWriter() {}

  static Schema schema(StructType schema) {
    return new Schema(fields(schema), GeoMetadata.entries(schema));
  }

  private static List<Field> fields(StructType schema) {
    return Arrays.stream(schema.fields()).map(VectorWriter::field).toList();
  }

  static Field field(StructField field) {
    Ticks ticks = Ticks.of(field);
    Field plain = field(field.name(), field.dataType(), true);
    ArrowType type = ticks == null ? plain.getType() : type(ticks);
    if (RichType.is(field, RichType.Kind.INTERVAL)) {
      type = new ArrowType.Interval(IntervalUnit.MONTH_DAY_NANO);
    }
    return new Field(
        field.name(),
        new FieldType(true, type, null, Extensions.metadata(field)),
        plain.getChildren());
  }

  private static Field field(String name, DataType type, boolean nullable) {
    ArrowType arrow;
    List<Field> children = List.of();
    if (type instanceof StructType struct) {
      arrow = ArrowType.Struct.INSTANCE;
      children = fields(struct);
    } else if (type instanceof ArrayType array) {
      arrow = ArrowType.List.INSTANCE;
      children = List.of(field("item", array.elementType(), true));
    } else if (type instanceof MapType map) {
      arrow = new ArrowType.Map(false);
      List<Field> pair =
          List.of(field("key", map.keyType(), false), field("value", map.valueType(), true));
      children =
          List.of(new Field("entries", FieldType.notNullable(ArrowType.Struct.INSTANCE), pair));
    } else {
      arrow = scalar(type);
    }
    return new Field(name, new FieldType(nullable, arrow, null), children);
  }

  private static ArrowType scalar(DataType type) {
    if (type instanceof DecimalType decimal) {
      return new ArrowType.Decimal(decimal.precision(), decimal.scale(), 128);
    }
    return switch (type.typeName()) {
      case "double" -> new ArrowType.FloatingPoint(FloatingPointPrecision.DOUBLE);
      case "float" -> new ArrowType.FloatingPoint(FloatingPointPrecision.SINGLE);
      case "long", "integer", "short", "byte" ->
          new ArrowType.Int(Byte.SIZE * type.defaultSize(), true);
      case "void" -> ArrowType.Null.INSTANCE;
      case "boolean" -> ArrowType.Bool.INSTANCE;
      case "string" -> ArrowType.Utf8.INSTANCE;
      case "binary" -> ArrowType.Binary.INSTANCE;
      case "date" -> new ArrowType.Date(DateUnit.DAY);
      case "timestamp" -> new ArrowType.Timestamp(TimeUnit.MICROSECOND, "UTC");
      case "timestamp_ntz" -> new ArrowType.Timestamp(TimeUnit.MICROSECOND, null);
      default -> throw new IllegalArgumentException("No Arrow type for " + type);
    };
  }

  private static ArrowType type(Ticks ticks) {
    TimeUnit unit =
        switch ((int) ticks.perSecond()) {
          case 1 -> TimeUnit.SECOND;
          case (int) Ticks.MILLIS -> TimeUnit.MILLISECOND;
          case (int) Ticks.MICROS -> TimeUnit.MICROSECOND;
          default -> TimeUnit.NANOSECOND;
        };
    return switch (ticks.meaning()) {
      case INSTANT -> new ArrowType.Timestamp(unit, "UTC");
      case LOCAL_TIMESTAMP -> new ArrowType.Timestamp(unit, null);
      case TIME_OF_DAY ->
          new ArrowType.Time(unit == TimeUnit.NANOSECOND ? unit : TimeUnit.MICROSECOND, Long.SIZE);
      case DURATION -> new ArrowType.Duration(unit);
    };
  }

  /**
   * Sets rows of a fresh vector, in which whatever is not set is null. Returns their rough size.
   */
  static long setColumn(
      StructField field, FieldVector vector, int first, ColumnValues values, int rows) {
    long bytes = 0;
    for (int row = 0; row < rows; row++) {
      if (vector instanceof Float8Vector doubles && !values.isNull(row)) {
        doubles.setSafe(first + row, values.getDouble(row));
        bytes += Double.BYTES;
      } else {
        bytes += set(field, vector, first + row, values.get(row));
      }
    }
    return bytes;
  }

  private static long setFields(
      StructField[] fields, List<FieldVector> vectors, int row, Row values) {
    long bytes = 0;
    for (int at = 0; at < fields.length; at++) {
      bytes += set(fields[at], vectors.get(at), row, values.get(at));
    }
    return bytes;
  }

  private static long set(StructField field, FieldVector vector, int row, @Nullable Object value) {
    if (value == null) {
      return Long.BYTES;
    } else if (vector instanceof Float8Vector doubles) {
      doubles.setSafe(row, (Double) value);
    } else if (vector instanceof BaseIntVector integers) {
      integers.setWithPossibleTruncate(row, ((Number) value).longValue());
    } else if (vector instanceof BaseVariableWidthVector strings) {
      byte[] bytes = value instanceof String text ? text.getBytes(UTF_8) : (byte[]) value;
      strings.setSafe(row, bytes);
      return (long) Integer.BYTES + bytes.length;
    } else if (vector instanceof ListVector list) {
      return setList(field.dataType(), list, row, value);
    } else if (vector instanceof StructVector struct) {
      struct.setIndexDefined(row);
      StructField[] fields = ((StructType) field.dataType()).fields();
      return setFields(fields, struct.getChildrenFromFields(), row, (Row) value);
    } else {
      setOther(field, vector, row, value);
    }
    return Long.BYTES;
  }

  private static void setOther(StructField field, FieldVector vector, int row, Object value) {
    if (vector instanceof Float4Vector floats) {
      floats.setSafe(row, (Float) value);
    } else if (vector instanceof BitVector bits) {
      bits.setSafe(row, (Boolean) value ? 1 : 0);
    } else if (vector instanceof DecimalVector decimals) {
      decimals.setSafe(row, ((BigDecimal) value).setScale(decimals.getScale()));
    } else if (vector instanceof DateDayVector days) {
      days.setSafe(row, (int) ((LocalDate) value).toEpochDay());
    } else if (vector instanceof TimeStampVector times) {
      times.setSafe(row, value instanceof Long count ? count : RowValues.micros(value));
    } else if (vector instanceof DurationVector durations) {
      durations.setSafe(row, (Long) value);
    } else if (vector instanceof IntervalMonthDayNanoVector intervals) {
      Interval interval = Interval.of((byte[]) value);
      intervals.setSafe(row, interval.months(), interval.days(), interval.time().toNanos());
    } else if (vector instanceof TimeNanoVector times) {
      times.setSafe(row, (Long) value);
    } else {
      long perSecond = Objects.requireNonNull(Ticks.of(field)).perSecond();
      ((TimeMicroVector) vector).setSafe(row, (Long) value * (Ticks.MICROS / perSecond));
    }
  }

  private static long setList(DataType type, ListVector list, int row, Object value) {
    DataType elementType =
        type instanceof MapType map ? RowValues.entryType(map) : ((ArrayType) type).elementType();
    StructField element = DataTypes.createStructField("item", elementType, true);
    List<@Nullable Object> elements =
        list instanceof MapVector ? RowValues.entries(value) : RowValues.elements(value);
    int start = list.startNewValue(row);
    long bytes = Integer.BYTES;
    for (int at = 0; at < elements.size(); at++) {
      bytes += set(element, list.getDataVector(), start + at, elements.get(at));
    }
    list.endValue(row, elements.size());
    return bytes;
  }
}
