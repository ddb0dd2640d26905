package localgp.internal.table.arrow;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.IntToLongFunction;
import localgp.internal.table.source.RowValues;
import localgp.internal.table.source.Ticks;
import localgp.internal.table.source.Ticks.Meaning;
import org.apache.arrow.vector.BaseFixedWidthVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.complex.FixedSizeListVector;
import org.apache.arrow.vector.complex.LargeListVector;
import org.apache.arrow.vector.types.DateUnit;
import org.apache.arrow.vector.types.FloatingPointPrecision;
import org.apache.arrow.vector.types.TimeUnit;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Arrow's types and values as Spark's. Types go by name, because later Arrow libraries have some
 * that the oldest lacks.
 */
final class VectorReader {
  private static final long MILLIS_PER_DAY = 86_400_000;

  private VectorReader() {}

  /** The values of a vector, whichever batch it holds. */
  interface Values {
    @Nullable Object get(int row);
  }

  /** A field as Spark sees it, or null if Spark has no type for it. */
  static @Nullable StructField field(Field field) {
    String name = field.getName();
    Ticks ticks = ticks(field.getType());
    if (ticks != null && !isSparkTimestamp(ticks)) {
      return ticks.field(name);
    }
    DataType type = type(field);
    return type == null ? null : DataTypes.createStructField(name, type, true);
  }

  private static @Nullable DataType type(Field field) {
    ArrowType type = field.getType();
    List<StructField> children = new ArrayList<>();
    for (Field child : field.getChildren()) {
      StructField carried = field(child);
      if (carried == null) {
        return null;
      }
      children.add(carried);
    }
    return switch (type.getTypeID().name()) {
      case "Null" -> DataTypes.NullType;
      case "Bool" -> DataTypes.BooleanType;
      case "Int" -> integerType((ArrowType.Int) type);
      case "FloatingPoint" ->
          ((ArrowType.FloatingPoint) type).getPrecision() == FloatingPointPrecision.DOUBLE
              ? DataTypes.DoubleType
              : DataTypes.FloatType;
      case "Decimal" -> decimalType((ArrowType.Decimal) type);
      case "Utf8", "LargeUtf8", "Utf8View" -> DataTypes.StringType;
      case "Binary", "LargeBinary", "BinaryView", "FixedSizeBinary" -> DataTypes.BinaryType;
      case "Date" -> DataTypes.DateType;
      case "Timestamp" ->
          hasZone((ArrowType.Timestamp) type)
              ? DataTypes.TimestampType
              : DataTypes.TimestampNTZType;
      case "Struct" ->
          children.isEmpty()
                  || children.stream().map(StructField::name).distinct().count() < children.size()
              ? null
              : DataTypes.createStructType(children);
      case "List", "LargeList", "FixedSizeList" ->
          Ticks.of(children.get(0)) == null
              ? DataTypes.createArrayType(children.get(0).dataType())
              : null;
      case "Map" -> mapType(((StructType) children.get(0).dataType()).fields());
      default -> null;
    };
  }

  /** An unsigned type widens to the next signed one. */
  private static DataType integerType(ArrowType.Int type) {
    return switch (type.getBitWidth() * (type.getIsSigned() ? 1 : 2)) {
      case 8 -> DataTypes.ByteType;
      case 16 -> DataTypes.ShortType;
      case 32 -> DataTypes.IntegerType;
      case 64 -> DataTypes.LongType;
      default -> DataTypes.createDecimalType(20, 0);
    };
  }

  private static @Nullable DataType decimalType(ArrowType.Decimal type) {
    boolean fits =
        type.getPrecision() <= DecimalType.MAX_PRECISION()
            && type.getScale() >= 0
            && type.getScale() <= type.getPrecision();
    return fits ? DataTypes.createDecimalType(type.getPrecision(), type.getScale()) : null;
  }

  private static @Nullable DataType mapType(StructField[] entry) {
    return Ticks.of(entry[0]) == null && Ticks.of(entry[1]) == null
        ? DataTypes.createMapType(entry[0].dataType(), entry[1].dataType())
        : null;
  }

  private static @Nullable Ticks ticks(ArrowType type) {
    if (type instanceof ArrowType.Timestamp time) {
      return ticks(hasZone(time) ? Meaning.INSTANT : Meaning.LOCAL_TIMESTAMP, time.getUnit());
    } else if (type instanceof ArrowType.Time time) {
      return ticks(Meaning.TIME_OF_DAY, time.getUnit());
    } else if (type instanceof ArrowType.Duration time) {
      return ticks(Meaning.DURATION, time.getUnit());
    }
    return null;
  }

  static Ticks ticks(Meaning meaning, TimeUnit unit) {
    return new Ticks(
        meaning,
        switch (unit) {
          case SECOND -> 1;
          case MILLISECOND -> Ticks.MILLIS;
          case MICROSECOND -> Ticks.MICROS;
          case NANOSECOND -> Ticks.NANOS;
        });
  }

  private static boolean hasZone(ArrowType.Timestamp type) {
    return type.getTimezone() != null && !type.getTimezone().isEmpty();
  }

  private static boolean isSparkTimestamp(Ticks ticks) {
    return ticks.perSecond() < Ticks.NANOS
        && (ticks.meaning() == Meaning.INSTANT || ticks.meaning() == Meaning.LOCAL_TIMESTAMP);
  }

  /** The reader of a field that has a Spark type. The dictionaries may be filled later. */
  static Values of(
      Field field, FieldVector vector, Map<Long, List<@Nullable Object>> dictionaries) {
    Values present;
    if (field.getDictionary() != null) {
      long id = field.getDictionary().getId();
      IntToLongFunction index =
          integers(vector, field.getDictionary().getIndexType().getIsSigned());
      present =
          row ->
              Objects.requireNonNull(dictionaries.get(id), "a dictionary is missing")
                  .get((int) index.applyAsLong(row));
    } else if (field.getChildren().isEmpty()) {
      present = scalars(field.getType(), vector)::apply;
    } else {
      present = nested(field, vector, dictionaries);
    }
    return row -> vector.isNull(row) ? null : present.get(row);
  }

  private static IntFunction<Object> scalars(ArrowType type, FieldVector vector) {
    Ticks ticks = ticks(type);
    if (ticks != null) {
      IntToLongFunction counts = integers(vector, true);
      return isSparkTimestamp(ticks)
          ? row -> RowValues.timestamp(counts.applyAsLong(row), ticks)
          : counts::applyAsLong;
    } else if (type instanceof ArrowType.Int integer && !integer.getIsSigned()) {
      IntToLongFunction bits = integers(vector, false);
      return switch (integer.getBitWidth()) {
        case 8 -> row -> (short) bits.applyAsLong(row);
        case 16 -> row -> (int) bits.applyAsLong(row);
        case 32 -> bits::applyAsLong;
        default -> row -> new BigDecimal(Long.toUnsignedString(bits.applyAsLong(row)));
      };
    } else if (type instanceof ArrowType.Decimal decimal && decimal.getBitWidth() <= Long.SIZE) {
      IntToLongFunction digits = integers(vector, true);
      return row -> BigDecimal.valueOf(digits.applyAsLong(row), decimal.getScale());
    } else if (type instanceof ArrowType.Date date) {
      IntToLongFunction counts = integers(vector, true);
      long perDay = date.getUnit() == DateUnit.DAY ? 1 : MILLIS_PER_DAY;
      return row -> LocalDate.ofEpochDay(Math.floorDiv(counts.applyAsLong(row), perDay));
    } else if (type instanceof ArrowType.FloatingPoint real
        && real.getPrecision() == FloatingPointPrecision.HALF) {
      IntToLongFunction bits = integers(vector, false);
      return row -> RowValues.halfToFloat((int) bits.applyAsLong(row));
    } else if (type.getTypeID().name().contains("Utf8")) {
      return row -> vector.getObject(row).toString();
    }
    return vector::getObject;
  }

  private static IntToLongFunction integers(FieldVector vector, boolean signed) {
    int width = ((BaseFixedWidthVector) vector).getTypeWidth();
    long mask = signed ? -1 : -1L >>> (Long.SIZE - Byte.SIZE * width);
    return switch (width) {
      case 1 -> row -> vector.getDataBuffer().getByte(row) & mask;
      case 2 -> row -> vector.getDataBuffer().getShort(2L * row) & mask;
      case 4 -> row -> vector.getDataBuffer().getInt(4L * row) & mask;
      default -> row -> vector.getDataBuffer().getLong(8L * row);
    };
  }

  private static Values nested(
      Field field, FieldVector vector, Map<Long, List<@Nullable Object>> dictionaries) {
    List<Values> children = new ArrayList<>();
    for (FieldVector child : vector.getChildrenFromFields()) {
      children.add(of(field.getChildren().get(children.size()), child, dictionaries));
    }
    if (field.getType() instanceof ArrowType.Struct) {
      return row -> RowFactory.create(children.stream().map(child -> child.get(row)).toArray());
    }
    IntToLongFunction starts;
    if (vector instanceof FixedSizeListVector fixed) {
      starts = row -> (long) row * fixed.getListSize();
    } else if (vector instanceof LargeListVector) {
      starts = row -> vector.getOffsetBuffer().getLong(8L * row);
    } else {
      starts = row -> vector.getOffsetBuffer().getInt(4L * row);
    }
    boolean map = field.getType() instanceof ArrowType.Map;
    return row -> {
      int start = (int) starts.applyAsLong(row);
      @Nullable Object[] elements = new Object[(int) starts.applyAsLong(row + 1) - start];
      Arrays.setAll(elements, at -> children.get(0).get(start + at));
      return map ? RowValues.map(Arrays.asList(elements)) : elements;
    };
  }
}
