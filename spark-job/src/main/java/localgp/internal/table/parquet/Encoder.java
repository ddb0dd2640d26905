package localgp.internal.table.parquet;

import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.BINARY;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.BOOLEAN;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.DOUBLE;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.FIXED_LEN_BYTE_ARRAY;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.FLOAT;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.INT32;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.INT64;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import localgp.internal.table.source.ColumnValues;
import localgp.internal.table.source.RichType;
import localgp.internal.table.source.RowValues;
import localgp.internal.table.source.Ticks;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.GroupType;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeUnit;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Type.Repetition;
import org.apache.parquet.schema.Types;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** One Spark field as Parquet stores it, with the means to write a value that is not null. */
record Encoder(Type type, BiConsumer<RecordConsumer, Object> write) {
  private static final int DECIMAL_BYTES = 16;

  static List<Encoder> of(StructType schema) {
    return Arrays.stream(schema.fields()).map(field -> of(field, Repetition.OPTIONAL)).toList();
  }

  static MessageType message(List<Encoder> fields) {
    return new MessageType("localgp", types(fields));
  }

  private static List<Type> types(List<Encoder> fields) {
    return fields.stream().map(Encoder::type).toList();
  }

  static void writeFields(RecordConsumer out, List<Encoder> fields, Row row) {
    for (int at = 0; at < fields.size(); at++) {
      Object value = row.get(at);
      if (value != null) {
        Encoder field = fields.get(at);
        out.startField(field.type.getName(), at);
        field.write.accept(out, value);
        out.endField(field.type.getName(), at);
      }
    }
  }

  /** Writes a row of the file's own columns. */
  static void writeFields(
      RecordConsumer out, List<Encoder> fields, List<ColumnValues> columns, int row) {
    for (int at = 0; at < fields.size(); at++) {
      ColumnValues values = columns.get(at);
      if (!values.isNull(row)) {
        Encoder field = fields.get(at);
        out.startField(field.type.getName(), at);
        if (values.holdsDoubles()) {
          out.addDouble(values.getDouble(row));
        } else {
          field.write.accept(out, values.get(row));
        }
        out.endField(field.type.getName(), at);
      }
    }
  }

  private static Encoder of(String name, DataType type, Repetition repetition) {
    return of(DataTypes.createStructField(name, type, true), repetition);
  }

  private static Encoder of(StructField field, Repetition repetition) {
    String name = field.name();
    DataType type = field.dataType();
    if (type instanceof StructType struct) {
      return group(name, repetition, of(struct));
    } else if (type instanceof ArrayType array) {
      Encoder element = of("element", array.elementType(), Repetition.OPTIONAL);
      return repeated(
          Types.buildGroup(repetition).as(LogicalTypeAnnotation.listType()),
          name,
          group("list", Repetition.REPEATED, List.of(element)),
          value ->
              RowValues.elements(value).stream()
                  .map(each -> RowFactory.create(new Object[] {each}))
                  .toList());
    } else if (type instanceof MapType map) {
      Encoder key = of("key", map.keyType(), Repetition.REQUIRED);
      Encoder value = of("value", map.valueType(), Repetition.OPTIONAL);
      return repeated(
          Types.buildGroup(repetition).as(LogicalTypeAnnotation.mapType()),
          name,
          group("key_value", Repetition.REPEATED, List.of(key, value)),
          RowValues::entries);
    }
    return new Leaf(name, repetition).encoder(field);
  }

  private static Encoder group(String name, Repetition repetition, List<Encoder> fields) {
    return new Encoder(
        new GroupType(repetition, name, types(fields)),
        (out, row) -> {
          out.startGroup();
          writeFields(out, fields, (Row) row);
          out.endGroup();
        });
  }

  private static Encoder repeated(
      Types.GroupBuilder<GroupType> outer,
      String name,
      Encoder inner,
      Function<Object, List<?>> occurrences) {
    return new Encoder(
        outer.addField(inner.type).named(name),
        (out, value) -> {
          List<?> rows = occurrences.apply(value);
          out.startGroup();
          if (!rows.isEmpty()) {
            out.startField(inner.type.getName(), 0);
            rows.forEach(row -> inner.write.accept(out, row));
            out.endField(inner.type.getName(), 0);
          }
          out.endGroup();
        });
  }

  private record Leaf(String name, Repetition repetition) {

    Encoder encoder(StructField field) {
      Ticks ticks = Ticks.of(field);
      if (ticks != null) {
        return ticks(ticks);
      } else if (field.dataType() instanceof DecimalType decimal) {
        return decimal(decimal);
      } else if (RichType.is(field, RichType.Kind.INTERVAL)) {
        return new Encoder(
            Types.primitive(FIXED_LEN_BYTE_ARRAY, repetition)
                .length(3 * Integer.BYTES)
                .as(LogicalTypeAnnotation.IntervalLogicalTypeAnnotation.getInstance())
                .named(name),
            (out, value) -> out.addBinary(Binary.fromReusedByteArray((byte[]) value)));
      }
      return switch (field.dataType().typeName()) {
        case "double" -> leaf(DOUBLE, null, (out, value) -> out.addDouble((Double) value));
        case "float" -> leaf(FLOAT, null, (out, value) -> out.addFloat((Float) value));
        case "long" -> int64(null);
        case "integer" -> int32(null);
        case "short" -> int32(LogicalTypeAnnotation.intType(16, true));
        case "byte" -> int32(LogicalTypeAnnotation.intType(8, true));
        case "boolean" -> leaf(BOOLEAN, null, (out, value) -> out.addBoolean((Boolean) value));
        case "string" ->
            leaf(
                BINARY,
                LogicalTypeAnnotation.stringType(),
                (out, value) -> out.addBinary(Binary.fromString((String) value)));
        case "binary" ->
            leaf(
                BINARY,
                null,
                (out, value) -> out.addBinary(Binary.fromReusedByteArray((byte[]) value)));
        case "date" ->
            leaf(
                INT32,
                LogicalTypeAnnotation.dateType(),
                (out, value) -> out.addInteger((int) ((LocalDate) value).toEpochDay()));
        case "timestamp", "timestamp_ntz" ->
            leaf(
                INT64,
                LogicalTypeAnnotation.timestampType(
                    field.dataType().equals(DataTypes.TimestampType), TimeUnit.MICROS),
                (out, value) -> out.addLong(RowValues.micros(value)));
        default -> throw new IllegalArgumentException("No Parquet type for " + field);
      };
    }

    private Encoder ticks(Ticks ticks) {
      TimeUnit unit = ticks.perSecond() == Ticks.NANOS ? TimeUnit.NANOS : TimeUnit.MICROS;
      long factor = Math.max(1, Ticks.MICROS / ticks.perSecond());
      return switch (ticks.meaning()) {
        case INSTANT -> int64(LogicalTypeAnnotation.timestampType(true, unit));
        case LOCAL_TIMESTAMP -> int64(LogicalTypeAnnotation.timestampType(false, unit));
        case DURATION -> int64(null);
        case TIME_OF_DAY ->
            leaf(
                INT64,
                LogicalTypeAnnotation.timeType(false, unit),
                (out, value) -> out.addLong((Long) value * factor));
      };
    }

    private Encoder decimal(DecimalType type) {
      return new Encoder(
          Types.primitive(FIXED_LEN_BYTE_ARRAY, repetition)
              .length(DECIMAL_BYTES)
              .as(LogicalTypeAnnotation.decimalType(type.scale(), type.precision()))
              .named(name),
          (out, value) -> {
            byte[] digits =
                ((BigDecimal) value).setScale(type.scale()).unscaledValue().toByteArray();
            byte[] padded = new byte[DECIMAL_BYTES];
            Arrays.fill(padded, (byte) (digits[0] < 0 ? -1 : 0));
            System.arraycopy(digits, 0, padded, DECIMAL_BYTES - digits.length, digits.length);
            out.addBinary(Binary.fromConstantByteArray(padded));
          });
    }

    private Encoder int32(@Nullable LogicalTypeAnnotation logical) {
      return leaf(INT32, logical, (out, value) -> out.addInteger(((Number) value).intValue()));
    }

    private Encoder int64(@Nullable LogicalTypeAnnotation logical) {
      return leaf(INT64, logical, (out, value) -> out.addLong((Long) value));
    }

    private Encoder leaf(
        PrimitiveTypeName physical,
        @Nullable LogicalTypeAnnotation logical,
        BiConsumer<RecordConsumer, Object> write) {
      return new Encoder(Types.primitive(physical, repetition).as(logical).named(name), write);
    }
  }
}
