package localgp.internal.table;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import localgp.internal.table.source.RowValues;
import localgp.internal.table.source.Ticks;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.catalyst.CatalystTypeConverters;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.catalyst.util.MapData;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Turns Spark's internal values into those that the writers take. Spark's own converters would give
 * {@code java.sql} dates, whose calendar lacks ten days of 1582 and has no years before 1.
 */
public final class CatalystValues {
  private static final Ticks MICROS = new Ticks(Ticks.Meaning.INSTANT, Ticks.MICROS);

  private CatalystValues() {}

  /** The conversion of a type's values. It leaves null as it is. */
  public static UnaryOperator<@Nullable Object> converter(DataType type) {
    UnaryOperator<Object> present = ofPresent(type);
    return value -> value == null ? null : present.apply(value);
  }

  private static UnaryOperator<Object> ofPresent(DataType type) {
    if (type instanceof ArrayType array) {
      UnaryOperator<@Nullable Object> each = converter(array.elementType());
      return value ->
          Arrays.stream(((ArrayData) value).toObjectArray(array.elementType())).map(each).toArray();
    } else if (type instanceof MapType map) {
      UnaryOperator<Object> keys = ofPresent(DataTypes.createArrayType(map.keyType()));
      UnaryOperator<Object> values = ofPresent(DataTypes.createArrayType(map.valueType()));
      return value ->
          zip(
              (Object[]) keys.apply(((MapData) value).keyArray()),
              (Object[]) values.apply(((MapData) value).valueArray()));
    } else if (type instanceof StructType struct) {
      List<UnaryOperator<@Nullable Object>> fields =
          Arrays.stream(struct.fields()).map(field -> converter(field.dataType())).toList();
      return value -> {
        @Nullable Object[] row = new Object[fields.size()];
        Arrays.setAll(
            row,
            at -> fields.get(at).apply(((InternalRow) value).get(at, struct.apply(at).dataType())));
        return RowFactory.create(row);
      };
    } else if (type.equals(DataTypes.DateType)) {
      return days -> LocalDate.ofEpochDay((Integer) days);
    } else if (type.equals(DataTypes.TimestampType)) {
      return micros -> RowValues.timestamp((Long) micros, MICROS);
    }
    return CatalystTypeConverters.createToScalaConverter(type)::apply;
  }

  private static Object zip(Object[] keys, Object[] values) {
    List<@Nullable Object> entries = new ArrayList<>();
    for (int at = 0; at < keys.length; at++) {
      entries.add(RowFactory.create(keys[at], values[at]));
    }
    return RowValues.map(entries);
  }
}
