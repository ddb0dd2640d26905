package localgp.internal.table.sql;

import static org.apache.spark.sql.functions.call_function;
import static org.apache.spark.sql.functions.when;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DayTimeIntervalType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.UserDefinedType;
import org.apache.spark.sql.types.YearMonthIntervalType;
import org.jspecify.annotations.Nullable;

/**
 * The plain type that holds the values of one of Spark's, as it would in a Parquet file.
 *
 * @param convert gives the values in the form that {@link RowCodec} takes. Dates and timestamps
 *     become counts, as a Row's {@code java.sql} classes would change calendar before 1582.
 */
record StoredType(DataType type, UnaryOperator<Column> convert) {
  private static final UnaryOperator<Column> SAME = UnaryOperator.identity();
  private static final Set<String> PLAIN =
      Set.of(
          "boolean",
          "byte",
          "short",
          "integer",
          "long",
          "float",
          "double",
          "binary",
          "timestamp_ntz");

  /** A type's name without its parameters. It also serves for the types that Spark 3.5 lacks. */
  static String family(DataType type) {
    return type.typeName().replaceFirst("[ (].*", "");
  }

  /** Null if no output could hold the type. */
  static @Nullable StoredType of(DataType type) {
    if (type instanceof UserDefinedType<?> defined) {
      StoredType inner = of(defined.sqlType());
      return inner == null
          ? null
          : new StoredType(inner.type, value -> inner.convert.apply(functions.unwrap_udt(value)));
    } else if (type instanceof StructType struct) {
      return ofStruct(struct);
    } else if (type instanceof ArrayType array) {
      return ofArray(of(array.elementType()));
    } else if (type instanceof MapType map) {
      return ofMap(of(map.keyType()), of(map.valueType()));
    } else if (type instanceof DayTimeIntervalType || type.typeName().matches("time\\([0-6]\\)")) {
      return new StoredType(DataTypes.LongType, SAME);
    } else if (type instanceof YearMonthIntervalType) {
      return new StoredType(DataTypes.IntegerType, SAME);
    }
    return switch (family(type)) {
      case "date" -> new StoredType(type, functions::unix_date);
      case "timestamp" -> new StoredType(type, functions::unix_micros);
      // The cast also drops a collation, under which different texts would tie.
      case "string", "char", "varchar", "void" ->
          new StoredType(DataTypes.StringType, value -> value.cast(DataTypes.StringType));
      case "variant" -> new StoredType(DataTypes.StringType, functions::to_json);
      case "geometry", "geography" ->
          new StoredType(DataTypes.BinaryType, value -> call_function("st_asbinary", value));
      case "decimal" -> new StoredType(type, SAME);
      default -> PLAIN.contains(type.typeName()) ? new StoredType(type, SAME) : null;
    };
  }

  private boolean isSame() {
    return convert.equals(SAME);
  }

  private static @Nullable StoredType ofStruct(StructType struct) {
    StructField[] fields = struct.fields();
    StoredType[] parts = new StoredType[fields.length];
    StructType stored = new StructType();
    for (int at = 0; at < fields.length; at++) {
      StoredType part = of(fields[at].dataType());
      if (part == null) {
        return null;
      }
      parts[at] = part;
      stored = stored.add(fields[at].name(), part.type);
    }
    UnaryOperator<Column> convert =
        value -> {
          Column[] values = new Column[fields.length];
          Arrays.setAll(values, at -> parts[at].convert.apply(value.getField(fields[at].name())));
          return when(value.isNotNull(), functions.struct(values));
        };
    // Parquet cannot hold a struct without fields.
    return fields.length == 0
        ? null
        : new StoredType(
            stored, List.of(parts).stream().allMatch(StoredType::isSame) ? SAME : convert);
  }

  private static @Nullable StoredType ofArray(@Nullable StoredType element) {
    if (element == null) {
      return null;
    }
    scala.Function1<Column, Column> each = element.convert::apply;
    return new StoredType(
        DataTypes.createArrayType(element.type),
        element.isSame() ? SAME : array -> functions.transform(array, each));
  }

  /** Its entries become an array, which Spark can sort by, as it cannot by a map. */
  private static @Nullable StoredType ofMap(@Nullable StoredType key, @Nullable StoredType value) {
    if (key == null || value == null) {
      return null;
    }
    scala.Function1<Column, Column> each =
        entry ->
            functions.struct(
                key.convert.apply(entry.getField("key")),
                value.convert.apply(entry.getField("value")));
    return new StoredType(
        DataTypes.createMapType(key.type, value.type),
        map -> functions.transform(functions.map_entries(map), each));
  }
}
