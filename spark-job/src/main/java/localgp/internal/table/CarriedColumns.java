package localgp.internal.table;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import localgp.internal.table.scan.Profile;
import localgp.internal.table.scan.TableColumn;
import localgp.internal.table.source.Cell;
import localgp.internal.table.source.Cell.Kind;
import localgp.internal.table.source.Cursor;
import localgp.internal.table.source.RowReader;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Gives each of a table's columns its one Spark type, and makes Spark rows of a cursor's. */
final class CarriedColumns implements Serializable {
  private static final long serialVersionUID = 1;

  private enum Conversion {
    PARSE_LONG,
    PARSE_DOUBLE,
    WIDEN_TO_LONG,
    WIDEN_TO_DOUBLE,
    NONE
  }

  /** Fills the fields that follow the carried ones. */
  interface Appendix extends Serializable {
    void fill(@Nullable Object[] row, int first, long rowIndex, double[] numbers);
  }

  private final StructType carried;
  private final Conversion[] conversions;
  private final int[] numeric;
  private final Levels levels;

  private CarriedColumns(
      StructType carried, Conversion[] conversions, int[] numeric, Levels levels) {
    this.carried = carried;
    this.conversions = conversions;
    this.numeric = numeric;
    this.levels = levels;
  }

  /** All the columns of a profiled table, of which the given ones are also needed as numbers. */
  static CarriedColumns of(Table table, int[] numeric, Levels levels) {
    List<TableColumn> columns = table.columns();
    StructField[] fields = new StructField[columns.size()];
    Conversion[] conversions = new Conversion[fields.length];
    for (int at = 0; at < fields.length; at++) {
      TableColumn column = columns.get(at);
      int position = at;
      boolean needed =
          IntStream.range(0, numeric.length)
              .anyMatch(i -> numeric[i] == position && !levels.has(i));
      fields[at] =
          column.isText()
              ? DataTypes.createStructField(
                  column.name(), typeOfText(table.profile(at), needed), true)
              : column.declared();
      conversions[at] = conversion(fields[at].dataType(), column.isText());
    }
    return new CarriedColumns(new StructType(fields), conversions, numeric, levels);
  }

  /** Text becomes numbers where that loses nothing. An input is a number unless it is like 007. */
  private static DataType typeOfText(Profile profile, boolean needed) {
    boolean numbers = needed ? !profile.padded() : profile.numbers() > 0 && profile.lossless();
    if (profile.others() > 0 || !numbers) {
      return DataTypes.StringType;
    }
    return profile.count(Kind.NUMBER) == 0 && profile.numbers() > 0
        ? DataTypes.LongType
        : DataTypes.DoubleType;
  }

  private static Conversion conversion(DataType type, boolean text) {
    return switch (type.typeName()) {
      case "long" -> text ? Conversion.PARSE_LONG : Conversion.WIDEN_TO_LONG;
      case "double" -> text ? Conversion.PARSE_DOUBLE : Conversion.WIDEN_TO_DOUBLE;
      default -> Conversion.NONE;
    };
  }

  StructType schema() {
    return carried;
  }

  /** A range of rows: the carried columns, and then the rest of the schema from the appendix. */
  Dataset<Row> rows(Table table, long from, long to, StructType schema, Appendix appendix) {
    int width = schema.size();
    int[] all = IntStream.range(0, conversions.length).toArray();
    JavaRDD<Row> rows = table.read(from, to, all, reader(width, appendix)).rdd();
    // A session takes either java.sql or java.time dates, and only the latter hold every date.
    SparkSession session = table.spark().newSession();
    session.conf().set("spark.sql.datetime.java8API.enabled", true);
    return session.createDataFrame(rows, schema);
  }

  private RowReader<Row> reader(int width, Appendix appendix) {
    return (cursor, cell, rowIndex) -> {
      double[] numbers = new double[numeric.length];
      @Nullable Object[] row = new Object[width];
      for (int column = 0; column < conversions.length; column++) {
        row[column] = value(cursor, column, cell);
      }
      for (int at = 0; at < numeric.length; at++) {
        if (row[numeric[at]] instanceof Double parsed && !levels.has(at)) {
          numbers[at] = parsed;
        } else {
          numbers[at] = levels.read(at, cursor, numeric[at], cell);
        }
      }
      appendix.fill(row, conversions.length, rowIndex, numbers);
      return RowFactory.create(row);
    };
  }

  private @Nullable Object value(Cursor cursor, int column, Cell cell) {
    Conversion conversion = conversions[column];
    if (conversion == Conversion.PARSE_LONG || conversion == Conversion.PARSE_DOUBLE) {
      cursor.read(column, cell);
      if (cell.kind() == Kind.MISSING) {
        return null;
      } else if (conversion == Conversion.PARSE_LONG) {
        return cell.integer();
      }
      return cell.number();
    }
    Object value = cursor.value(column);
    if (value instanceof Number number && conversion == Conversion.WIDEN_TO_LONG) {
      return number.longValue();
    } else if (value instanceof Number number && conversion == Conversion.WIDEN_TO_DOUBLE) {
      return number.doubleValue();
    }
    return value;
  }
}
