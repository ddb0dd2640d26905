package localgp.internal.table.parquet;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import localgp.internal.table.source.RichType;
import localgp.internal.table.source.RowValues;
import localgp.internal.table.source.Ticks;
import localgp.internal.table.source.Ticks.Meaning;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DateLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.EnumLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.JsonLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.StringLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeUnit;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.UUIDLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/** The decoders of one Parquet file's primitive types. */
final class PrimitiveDecoder {
  private static final long JULIAN_DAY_OF_1970 = 2_440_588;

  private final IdentityHashMap<Type, NewerType> newerTypes;
  private final Map<String, String> footer;
  private final WriterCalendar calendar;

  PrimitiveDecoder(IdentityHashMap<Type, NewerType> newerTypes, Map<String, String> footer) {
    this.newerTypes = newerTypes;
    this.footer = footer;
    this.calendar = WriterCalendar.of(footer);
  }

  @Nullable NewerType newerType(Type type) {
    return newerTypes.get(type);
  }

  @Nullable Decoder of(PrimitiveType type) {
    NewerType newer = newerType(type);
    if (newer == null) {
      return classic(type);
    }
    return switch (newer.id()) {
      case NewerType.NULLS ->
          new Decoder(Decoder.field(type, DataTypes.NullType), sink -> new Boxing(raw -> {}));
      case NewerType.FLOAT16 ->
          decoder(
              type,
              DataTypes.FloatType,
              raw -> RowValues.halfToFloat(little((Binary) raw).getShort()));
      case NewerType.GEOMETRY, NewerType.GEOGRAPHY -> bytes(type).as(newer.asGeometry(footer));
      default -> null;
    };
  }

  private @Nullable Decoder classic(PrimitiveType type) {
    LogicalTypeAnnotation logical = type.getLogicalTypeAnnotation();
    if (logical instanceof DecimalLogicalTypeAnnotation decimal) {
      return decimal(type, decimal);
    } else if (logical instanceof IntLogicalTypeAnnotation integer) {
      return integer(type, integer);
    } else if (logical instanceof TimestampLogicalTypeAnnotation timestamp) {
      return timestamp(type, timestamp);
    } else if (logical instanceof TimeLogicalTypeAnnotation time) {
      Ticks ticks = new Ticks(Meaning.TIME_OF_DAY, perSecond(time.getUnit()));
      return decoder(ticks.field(type.getName()), raw -> ((Number) raw).longValue());
    } else if (logical instanceof DateLogicalTypeAnnotation) {
      return decoder(type, DataTypes.DateType, raw -> calendar.date((Integer) raw));
    } else if (logical instanceof StringLogicalTypeAnnotation
        || logical instanceof EnumLogicalTypeAnnotation
        || logical instanceof JsonLogicalTypeAnnotation) {
      return decoder(type, DataTypes.StringType, raw -> ((Binary) raw).toStringUsingUTF8());
    } else if (logical instanceof UUIDLogicalTypeAnnotation) {
      return decoder(type, DataTypes.StringType, raw -> uuid((Binary) raw));
    } else if (logical instanceof LogicalTypeAnnotation.IntervalLogicalTypeAnnotation) {
      return bytes(type).as(new RichType(RichType.Kind.INTERVAL, "INTERVAL"));
    } else if (logical instanceof LogicalTypeAnnotation.BsonLogicalTypeAnnotation) {
      return bytes(type).as(new RichType(RichType.Kind.LOST, "BSON"));
    }
    return switch (type.getPrimitiveTypeName()) {
      case BOOLEAN -> decoder(type, DataTypes.BooleanType, raw -> raw);
      case INT32 -> decoder(type, DataTypes.IntegerType, raw -> raw);
      case INT64 -> decoder(type, DataTypes.LongType, raw -> raw);
      case FLOAT -> decoder(type, DataTypes.FloatType, raw -> raw);
      case DOUBLE -> decoder(type, DataTypes.DoubleType, raw -> raw);
      case INT96 ->
          decoder(
              type,
              DataTypes.TimestampType,
              raw -> calendar.timestamp(julianTimestamp((Binary) raw), true));
      case BINARY, FIXED_LEN_BYTE_ARRAY -> bytes(type);
    };
  }

  private static Decoder bytes(PrimitiveType type) {
    return decoder(type, DataTypes.BinaryType, raw -> ((Binary) raw).getBytes());
  }

  private static @Nullable Decoder decimal(
      PrimitiveType type, DecimalLogicalTypeAnnotation decimal) {
    if (decimal.getPrecision() > DecimalType.MAX_PRECISION()) {
      return null;
    }
    int scale = decimal.getScale();
    return decoder(
        type,
        DataTypes.createDecimalType(decimal.getPrecision(), scale),
        raw ->
            raw instanceof Binary bytes
                ? new BigDecimal(new BigInteger(bytes.getBytes()), scale)
                : BigDecimal.valueOf(((Number) raw).longValue(), scale));
  }

  /** An unsigned type widens to the next signed one. */
  private static Decoder integer(PrimitiveType type, IntLogicalTypeAnnotation integer) {
    return switch (integer.getBitWidth() * (integer.isSigned() ? 1 : 2)) {
      case 8 -> decoder(type, DataTypes.ByteType, raw -> ((Integer) raw).byteValue());
      case 16 -> decoder(type, DataTypes.ShortType, raw -> ((Integer) raw).shortValue());
      case 32 -> decoder(type, DataTypes.IntegerType, raw -> raw);
      case 64 ->
          decoder(
              type,
              DataTypes.LongType,
              raw -> raw instanceof Integer bits ? Integer.toUnsignedLong(bits) : raw);
      default ->
          decoder(
              type,
              DataTypes.createDecimalType(20, 0),
              raw -> new BigDecimal(Long.toUnsignedString((Long) raw)));
    };
  }

  private Decoder timestamp(PrimitiveType type, TimestampLogicalTypeAnnotation timestamp) {
    boolean instant = timestamp.isAdjustedToUTC();
    Ticks ticks =
        new Ticks(
            instant ? Meaning.INSTANT : Meaning.LOCAL_TIMESTAMP, perSecond(timestamp.getUnit()));
    if (ticks.perSecond() == Ticks.NANOS) {
      return decoder(ticks.field(type.getName()), raw -> raw);
    }
    return decoder(
        type,
        instant ? DataTypes.TimestampType : DataTypes.TimestampNTZType,
        raw -> calendar.timestamp(RowValues.timestamp((Long) raw, ticks), false));
  }

  private static long perSecond(TimeUnit unit) {
    return switch (unit) {
      case MILLIS -> Ticks.MILLIS;
      case MICROS -> Ticks.MICROS;
      case NANOS -> Ticks.NANOS;
    };
  }

  private static Instant julianTimestamp(Binary raw) {
    ByteBuffer bytes = little(raw);
    long nanos = bytes.getLong();
    return Instant.ofEpochSecond((bytes.getInt() - JULIAN_DAY_OF_1970) * 86_400, nanos);
  }

  private static String uuid(Binary raw) {
    ByteBuffer bytes = ByteBuffer.wrap(raw.getBytes());
    return new UUID(bytes.getLong(), bytes.getLong()).toString();
  }

  private static ByteBuffer little(Binary raw) {
    return ByteBuffer.wrap(raw.getBytes()).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static Decoder decoder(PrimitiveType type, DataType dataType, UnaryOperator<Object> map) {
    return decoder(Decoder.field(type, dataType), map);
  }

  private static Decoder decoder(StructField field, UnaryOperator<Object> map) {
    return new Decoder(field, sink -> new Boxing(raw -> sink.accept(map.apply(raw))));
  }

  private static final class Boxing extends PrimitiveConverter {
    private final Consumer<Object> sink;

    Boxing(Consumer<Object> sink) {
      this.sink = sink;
    }

    @Override
    public void addBinary(Binary value) {
      sink.accept(value);
    }

    @Override
    public void addBoolean(boolean value) {
      sink.accept(value);
    }

    @Override
    public void addDouble(double value) {
      sink.accept(value);
    }

    @Override
    public void addFloat(float value) {
      sink.accept(value);
    }

    @Override
    public void addInt(int value) {
      sink.accept(value);
    }

    @Override
    public void addLong(long value) {
      sink.accept(value);
    }
  }
}
