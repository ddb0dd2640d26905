package localgp.internal.table.scan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import localgp.internal.table.source.RichType;
import localgp.internal.table.source.Ticks;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** The one type that holds a column's values from two files. */
final class CommonType {
  private static final Set<DataType> INTEGRAL =
      Set.of(DataTypes.ByteType, DataTypes.ShortType, DataTypes.IntegerType, DataTypes.LongType);

  private CommonType() {}

  /** A column that holds the values of both, or null if there is none. */
  static @Nullable StructField of(StructField one, StructField other) {
    DataType a = one.dataType();
    DataType b = other.dataType();
    if (!meanTheSame(one, other) || a.equals(b) || isNull(a) || isNull(b)) {
      return sameButForNulls(one, other);
    } else if (a instanceof DecimalType x && b instanceof DecimalType y) {
      int scale = Math.max(x.scale(), y.scale());
      int digits = scale + Math.max(x.precision() - x.scale(), y.precision() - y.scale());
      return digits > DecimalType.MAX_PRECISION()
          ? null
          : as(one, DataTypes.createDecimalType(digits, scale));
    } else if (INTEGRAL.contains(a) && INTEGRAL.contains(b)) {
      return as(one, DataTypes.LongType);
    }
    return isBinaryNumber(a) && isBinaryNumber(b)
        ? as(one, DataTypes.DoubleType)
        : sameButForNulls(one, other);
  }

  /**
   * Nested numbers are not widened, but a list that is empty throughout has elements of no type.
   */
  private static @Nullable StructField sameButForNulls(StructField one, StructField other) {
    if (isNull(one.dataType()) || isNull(other.dataType())) {
      return isNull(one.dataType()) ? other : one;
    }
    DataType type =
        meanTheSame(one, other) ? sameButForNulls(one.dataType(), other.dataType()) : null;
    return type == null ? null : as(one, type);
  }

  private static @Nullable DataType sameButForNulls(DataType a, DataType b) {
    if (isNull(a) || isNull(b)) {
      return isNull(a) ? b : a;
    } else if (a instanceof ArrayType x && b instanceof ArrayType y) {
      DataType element = sameButForNulls(x.elementType(), y.elementType());
      return element == null ? null : DataTypes.createArrayType(element);
    } else if (a instanceof MapType x
        && b instanceof MapType y
        && x.keyType().equals(y.keyType())) {
      DataType value = sameButForNulls(x.valueType(), y.valueType());
      return value == null ? null : DataTypes.createMapType(x.keyType(), value);
    } else if (a instanceof StructType x
        && b instanceof StructType y
        && Arrays.equals(x.fieldNames(), y.fieldNames())) {
      List<StructField> fields = new ArrayList<>();
      for (int at = 0; at < x.size(); at++) {
        StructField field = sameButForNulls(x.apply(at), y.apply(at));
        if (field == null) {
          return null;
        }
        fields.add(field);
      }
      return DataTypes.createStructType(fields);
    }
    return a.equals(b) ? a : null;
  }

  private static boolean meanTheSame(StructField one, StructField other) {
    return Objects.equals(Ticks.of(one), Ticks.of(other)) && richName(one).equals(richName(other));
  }

  private static String richName(StructField field) {
    RichType rich = RichType.of(field);
    return rich == null ? "" : rich.name();
  }

  static String inWords(StructField field) {
    if (!richName(field).isEmpty()) {
      return Names.quote(richName(field));
    }
    return Ticks.of(field) == null ? field.dataType().simpleString() : "a time in other units";
  }

  private static boolean isNull(DataType type) {
    return type.equals(DataTypes.NullType);
  }

  private static boolean isBinaryNumber(DataType type) {
    return INTEGRAL.contains(type)
        || type.equals(DataTypes.FloatType)
        || type.equals(DataTypes.DoubleType);
  }

  private static StructField as(StructField field, DataType type) {
    return new StructField(field.name(), type, true, field.metadata());
  }

  /** Arrow and Parquet have a type for nothing but nulls; the output formats take them as text. */
  static DataType withoutNullType(DataType type) {
    if (type instanceof ArrayType array) {
      return DataTypes.createArrayType(withoutNullType(array.elementType()));
    } else if (type instanceof MapType map) {
      return DataTypes.createMapType(map.keyType(), withoutNullType(map.valueType()));
    } else if (type instanceof StructType struct) {
      StructField[] fields = struct.fields().clone();
      Arrays.setAll(fields, at -> as(fields[at], withoutNullType(fields[at].dataType())));
      return new StructType(fields);
    }
    return type.equals(DataTypes.NullType) ? DataTypes.StringType : type;
  }
}
