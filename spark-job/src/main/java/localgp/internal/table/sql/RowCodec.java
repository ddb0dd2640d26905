package localgp.internal.table.sql;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataOutput;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Period;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import localgp.internal.table.source.RowValues;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * The bytes of one type's values, which are the same on every Spark. It writes what {@link
 * StoredType} converts to, and reads what a cursor gives.
 */
record RowCodec(Writer writer, Function<ByteBuffer, Object> reader) {
  interface Writer {
    void write(DataOutput out, Object value) throws IOException;
  }

  void write(DataOutput out, @Nullable Object value) throws IOException {
    out.writeBoolean(value != null);
    if (value != null) {
      writer.write(out, value);
    }
  }

  @Nullable Object read(ByteBuffer in) {
    return in.get() == 0 ? null : reader.apply(in);
  }

  static RowCodec ofRows(List<StructField> fields) {
    RowCodec[] parts = fields.stream().map(field -> of(field.dataType())).toArray(RowCodec[]::new);
    return new RowCodec(
        (out, row) -> {
          for (int at = 0; at < parts.length; at++) {
            parts[at].write(out, ((Row) row).get(at));
          }
        },
        in -> {
          @Nullable Object[] values = new Object[parts.length];
          Arrays.setAll(values, at -> parts[at].read(in));
          return RowFactory.create(values);
        });
  }

  private static RowCodec of(DataType type) {
    if (type instanceof StructType struct) {
      return ofRows(List.of(struct.fields()));
    } else if (type instanceof ArrayType array) {
      return ofArrays(of(array.elementType()));
    } else if (type instanceof MapType map) {
      RowCodec entries = ofArrays(of(RowValues.entryType(map)));
      return new RowCodec(
          entries.writer, in -> RowValues.map(RowValues.elements(entries.reader.apply(in))));
    } else if (type instanceof DecimalType decimal) {
      int scale = decimal.scale();
      return new RowCodec(
          (out, v) -> bytes(out, ((BigDecimal) v).setScale(scale).unscaledValue().toByteArray()),
          in -> new BigDecimal(new BigInteger(bytes(in)), scale));
    }
    return ofLeaves(type.typeName());
  }

  private static RowCodec ofLeaves(String type) {
    return switch (type) {
      case "boolean" ->
          new RowCodec((out, v) -> out.writeBoolean((Boolean) v), in -> in.get() != 0);
      case "byte" -> new RowCodec((out, v) -> out.writeByte((Byte) v), ByteBuffer::get);
      case "short" -> new RowCodec((out, v) -> out.writeShort((Short) v), ByteBuffer::getShort);
      case "integer" -> new RowCodec((out, v) -> out.writeInt((int) count(v)), ByteBuffer::getInt);
      case "long" -> new RowCodec((out, v) -> out.writeLong(count(v)), ByteBuffer::getLong);
      case "float" -> new RowCodec((out, v) -> out.writeFloat((Float) v), ByteBuffer::getFloat);
      case "double" -> new RowCodec((out, v) -> out.writeDouble((Double) v), ByteBuffer::getDouble);
      case "binary" -> new RowCodec((out, v) -> bytes(out, (byte[]) v), RowCodec::bytes);
      case "string", "void" ->
          new RowCodec(
              (out, v) -> bytes(out, ((String) v).getBytes(UTF_8)),
              in -> new String(bytes(in), UTF_8));
      case "date" ->
          new RowCodec(
              (out, v) -> out.writeInt((Integer) v), in -> LocalDate.ofEpochDay(in.getInt()));
      case "timestamp" -> new RowCodec((out, v) -> out.writeLong((Long) v), RowCodec::instant);
      case "timestamp_ntz" ->
          new RowCodec(
              (out, v) -> out.writeLong(RowValues.micros(v)),
              in -> LocalDateTime.ofInstant(instant(in), ZoneOffset.UTC));
      default -> throw new IllegalStateException("Not a stored type: " + type);
    };
  }

  private static RowCodec ofArrays(RowCodec element) {
    return new RowCodec(
        (out, array) -> {
          List<@Nullable Object> elements = RowValues.elements(array);
          out.writeInt(elements.size());
          for (Object each : elements) {
            element.write(out, each);
          }
        },
        in -> {
          @Nullable Object[] elements = new Object[in.getInt()];
          Arrays.setAll(elements, at -> element.read(in));
          return elements;
        });
  }

  /** A whole number, or the ticks of a type that is stored as one. */
  private static long count(Object value) {
    if (value instanceof Duration duration) {
      return TimeUnit.SECONDS.toMicros(duration.toSeconds()) + duration.toNanosPart() / 1_000;
    } else if (value instanceof Period period) {
      return period.toTotalMonths();
    } else if (value instanceof LocalTime time) {
      return time.toNanoOfDay() / 1_000;
    }
    return ((Number) value).longValue();
  }

  private static Instant instant(ByteBuffer in) {
    return Instant.EPOCH.plus(in.getLong(), ChronoUnit.MICROS);
  }

  private static void bytes(DataOutput out, byte[] bytes) throws IOException {
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  private static byte[] bytes(ByteBuffer in) {
    byte[] bytes = new byte[in.getInt()];
    in.get(bytes);
    return bytes;
  }
}
