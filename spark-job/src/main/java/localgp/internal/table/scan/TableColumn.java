package localgp.internal.table.scan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import localgp.internal.table.source.Column;
import localgp.internal.table.source.Ticks;
import localgp.settings.BadInputException;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** One column across all the files of a table. */
public final class TableColumn {
  private static final Set<DataType> INTEGRAL =
      Set.of(DataTypes.ByteType, DataTypes.ShortType, DataTypes.IntegerType, DataTypes.LongType);

  private final String name;
  private final boolean unnamed;
  private final List<Variant> variants = new ArrayList<>();
  private @Nullable String absentFrom;
  private @Nullable String repeatedIn;

  /** One of the column's types, and the first file that has it. */
  private record Variant(Column column, String label) {}

  TableColumn(String name, boolean unnamed) {
    this.name = name;
    this.unnamed = unnamed;
  }

  /** A column of a table that has one schema. */
  public static TableColumn of(String label, StructField field) {
    TableColumn column = new TableColumn(field.name(), false);
    column.foundIn(label, Column.typed(field.name(), field), false);
    return column;
  }

  void foundIn(String label, Column column, boolean repeated) {
    if (variants.stream().noneMatch(variant -> variant.column.equals(column))) {
      variants.add(new Variant(column, label));
    }
    repeatedIn = repeated && repeatedIn == null ? label : repeatedIn;
  }

  void absentFrom(String label) {
    absentFrom = absentFrom == null ? label : absentFrom;
  }

  public String name() {
    return name;
  }

  /** Whether its name was made up, because the header leaves it blank. */
  public boolean unnamed() {
    return unnamed;
  }

  /** Whether its values are text, so that they decide its type. */
  public boolean isText() {
    return variants.stream().allMatch(variant -> variant.column.form() == Column.Form.TEXT);
  }

  public boolean isReadable() {
    return variants.stream().noneMatch(variant -> variant.column.form() == Column.Form.UNSUPPORTED);
  }

  /** Refuses a column whose values cannot be read. */
  public void requireReadable() {
    for (Variant variant : variants) {
      if (variant.column.form() == Column.Form.UNSUPPORTED) {
        throw new BadInputException(
            String.format(
                "Column %s of %s has a type that Spark cannot hold. Leave it out with --drop, or"
                    + " export it as a plainer type.",
                Names.quote(name), variant.label));
      }
    }
  }

  /** Refuses a column that cannot be an input or the response. */
  public void requireUsable() {
    requireReadable();
    if (absentFrom != null) {
      throw new BadInputException(
          String.format(
              "%s has no column %s, which %s has. Every file needs the inputs and the response.",
              absentFrom, Names.quote(name), variants.get(0).label));
    } else if (repeatedIn != null) {
      throw new BadInputException(
          String.format(
              "%s has more than one column %s. The second is called %s here: remove one with"
                  + " --drop, or name it with --rename.",
              repeatedIn, Names.quote(name), Names.quote(name + "_2")));
    }
  }

  /** The one type that holds the values of every typed file. */
  public StructField declared() {
    requireReadable();
    Variant first = variants.get(0);
    StructField widest = first.column.field();
    for (Variant variant : variants) {
      StructField both = widen(widest, variant.column.field());
      if (both == null) {
        throw new BadInputException(
            String.format(
                "Column %s is %s in %s, but %s in %s. Give it one type, or leave it out with"
                    + " --drop.",
                Names.quote(name),
                inWords(first.column.field()),
                first.label,
                inWords(variant.column.field()),
                variant.label));
      } else if (!both.equals(widest)) {
        first = variant;
      }
      widest = both;
    }
    return new StructField(name, withoutNullType(widest.dataType()), true, widest.metadata());
  }

  private static String inWords(StructField field) {
    return Ticks.of(field) == null ? field.dataType().simpleString() : "a time in other units";
  }

  private static @Nullable StructField widen(StructField one, StructField other) {
    DataType a = one.dataType();
    DataType b = other.dataType();
    if (a.equals(DataTypes.NullType) || b.equals(DataTypes.NullType)) {
      return a.equals(DataTypes.NullType) ? other : one;
    } else if (!one.metadata().equals(other.metadata())) {
      return null;
    } else if (a.equals(b)) {
      return one;
    } else if (a instanceof DecimalType x && b instanceof DecimalType y) {
      int scale = Math.max(x.scale(), y.scale());
      int digits = scale + Math.max(x.precision() - x.scale(), y.precision() - y.scale());
      return digits > DecimalType.MAX_PRECISION()
          ? null
          : as(one, DataTypes.createDecimalType(digits, scale));
    } else if (INTEGRAL.contains(a) && INTEGRAL.contains(b)) {
      return as(one, DataTypes.LongType);
    }
    return isBinaryNumber(a) && isBinaryNumber(b) ? as(one, DataTypes.DoubleType) : null;
  }

  private static boolean isBinaryNumber(DataType type) {
    return INTEGRAL.contains(type)
        || type.equals(DataTypes.FloatType)
        || type.equals(DataTypes.DoubleType);
  }

  private static StructField as(StructField field, DataType type) {
    return new StructField(field.name(), type, true, field.metadata());
  }

  /** Arrow has a type for nothing but nulls; the output formats take them as text. */
  private static DataType withoutNullType(DataType type) {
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
