package localgp.internal.location;

import java.io.Serializable;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import localgp.internal.cluster.Block;
import localgp.internal.cluster.ChunkPlan;
import localgp.internal.cluster.Lazy;
import localgp.internal.table.Table;
import localgp.internal.table.scan.Profile;
import localgp.internal.table.scan.RowRange;
import localgp.internal.table.scan.TableColumn;
import localgp.internal.table.source.Cell;
import localgp.internal.table.source.Cell.Kind;
import localgp.internal.table.source.ColumnValues;
import localgp.internal.table.source.ComputedSegment;
import localgp.internal.table.source.Cursor;
import localgp.internal.table.source.ValueSize;
import localgp.internal.variable.Levels;
import localgp.internal.variable.ResponseColumn;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Gives each of a table's columns its one Spark type, and reads rows into blocks. */
final class CarriedColumns implements Serializable {
  private static final long serialVersionUID = 1;

  private enum Conversion {
    PARSE_LONG,
    PARSE_DOUBLE,
    /** A long or a double, to which a narrower number is widened. */
    UNBOX,
    NONE
  }

  private final StructType carried;
  private final Conversion[] conversions;
  private final int[] numeric;
  private final int inputs;
  private final Levels levels;
  private final List<ResponseColumn> responses;

  private CarriedColumns(
      StructType carried,
      Conversion[] conversions,
      int[] numeric,
      Levels levels,
      List<ResponseColumn> responses) {
    this.responses = responses;
    this.carried = carried;
    this.conversions = conversions;
    this.numeric = numeric;
    inputs = numeric.length - responses.size();
    this.levels = levels;
  }

  /**
   * All the columns of a profiled table, of which the given ones are also needed as numbers: the
   * inputs, and then any responses.
   */
  static CarriedColumns of(
      Table table, int[] numeric, Levels levels, List<ResponseColumn> responses) {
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
    return new CarriedColumns(new StructType(fields), conversions, numeric, levels, responses);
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
      case "long" -> text ? Conversion.PARSE_LONG : Conversion.UNBOX;
      case "double" -> text ? Conversion.PARSE_DOUBLE : Conversion.UNBOX;
      default -> Conversion.NONE;
    };
  }

  StructType schema() {
    return carried;
  }

  /** Streams a range within a Spark task. No block crosses from one chunk into another. */
  Iterator<Block<List<ColumnValues>>> read(RowRange range, Configuration conf, ChunkPlan plan) {
    if (range.segment() instanceof ComputedSegment computed) {
      return compute(computed, range, plan);
    }
    int[] all = IntStream.range(0, conversions.length).toArray();
    Filling filling = new Filling(plan, range.firstRow() + range.rows());
    Iterator<Boolean> rows = range.read(conf, all, filling::add);
    return new Lazy<>(
        () -> {
          while (rows.hasNext()) {
            if (rows.next()) {
              return filling.take();
            }
          }
          return null;
        });
  }

  private Iterator<Block<List<ColumnValues>>> compute(
      ComputedSegment segment, RowRange range, ChunkPlan plan) {
    long end = range.firstRow() + range.rows();
    long rowBytes = (long) Long.BYTES * conversions.length;
    long most = Math.max(1, Math.min(Block.MOST_ROWS, Block.MOST_BYTES / rowBytes));
    long[] next = {range.firstRow()};
    return new Lazy<>(
        () -> {
          long first = next[0];
          if (first == end) {
            return null;
          }
          int rows =
              (int) Math.min(most, Math.min(end, plan.start(plan.chunkOf(first) + 1)) - first);
          next[0] += rows;
          long offset = range.skipped() + first - range.firstRow();
          ColumnValues[] columns = new ColumnValues[conversions.length];
          Arrays.setAll(columns, column -> segment.column(column, offset, rows));
          return new Block<>(
              first,
              rows,
              byRow(columns, 0, inputs, rows),
              byRow(columns, inputs, numeric.length, rows),
              List.of(columns),
              rows * rowBytes);
        });
  }

  /** Some of the columns that are needed as numbers, one row after another. */
  private double[] byRow(ColumnValues[] columns, int from, int to, int rows) {
    int width = to - from;
    double[] numbers = new double[rows * width];
    for (int at = 0; at < width; at++) {
      ColumnValues values = columns[numeric[from + at]];
      for (int row = 0; row < rows; row++) {
        numbers[row * width + at] = values.getDouble(row);
      }
    }
    return numbers;
  }

  /** The block that rows are being read into. */
  private final class Filling {
    private final ChunkPlan plan;
    private final long end;
    private long first;
    private int capacity;
    private int rows;
    private long bytes;
    private long rowBytes = 1;
    private ColumnValues[] columns = {};
    private double[] points = {};
    private double[] observed = {};

    Filling(ChunkPlan plan, long end) {
      this.plan = plan;
      this.end = end;
    }

    /** Adds the cursor's row, and says whether that fills the block. */
    boolean add(Cursor cursor, Cell cell, long rowIndex) {
      if (rows == 0) {
        begin(rowIndex);
      }
      for (int column = 0; column < columns.length; column++) {
        bytes += carry(cursor, cell, column);
      }
      for (int at = 0; at < inputs; at++) {
        points[rows * inputs + at] = number(cursor, cell, at);
      }
      for (int at = inputs; at < numeric.length; at++) {
        observed[rows * (numeric.length - inputs) + at - inputs] =
            responses.get(at - inputs).read(cursor, cell);
      }
      rows++;
      return rows == capacity || bytes >= Block.MOST_BYTES;
    }

    private void begin(long rowIndex) {
      long last = Math.min(end, plan.start(plan.chunkOf(rowIndex) + 1));
      // The rows of the block before say how many are likely to fit.
      long fitting = Block.MOST_BYTES / Math.max(1, rowBytes);
      first = rowIndex;
      capacity = (int) Math.min(last - first, Math.max(1, Math.min(Block.MOST_ROWS, fitting)));
      bytes = 0;
      columns = new ColumnValues[conversions.length];
      Arrays.setAll(columns, at -> new ColumnValues(carried.apply(at).dataType(), capacity));
      points = new double[capacity * inputs];
      observed = new double[capacity * (numeric.length - inputs)];
    }

    /** Returns the value's size. */
    private long carry(Cursor cursor, Cell cell, int column) {
      ColumnValues values = columns[column];
      switch (conversions[column]) {
        case PARSE_LONG, PARSE_DOUBLE -> {
          cursor.read(column, cell);
          if (cell.kind() != Kind.MISSING && values.holdsDoubles()) {
            values.setDouble(rows, cell.number());
          } else if (cell.kind() != Kind.MISSING) {
            values.setLong(rows, cell.integer());
          }
        }
        case UNBOX -> values.set(rows, cursor.value(column));
        case NONE -> {
          Object value = normal(cursor.value(column), column);
          values.set(rows, value);
          return ValueSize.of(value);
        }
      }
      return Long.BYTES;
    }

    /** Files may differ in a decimal's scale, and hold instants finer than their column's type. */
    private @Nullable Object normal(@Nullable Object value, int column) {
      if (value instanceof BigDecimal decimal
          && carried.apply(column).dataType() instanceof DecimalType type) {
        return decimal.setScale(type.scale());
      }
      return value instanceof Instant time ? time.truncatedTo(ChronoUnit.MICROS) : value;
    }

    private double number(Cursor cursor, Cell cell, int at) {
      ColumnValues values = columns[numeric[at]];
      return values.holdsDoubles() && !values.isNull(rows) && !levels.has(at)
          ? values.getDouble(rows)
          : levels.read(at, cursor, numeric[at], cell);
    }

    Block<List<ColumnValues>> take() {
      int count = rows;
      rows = 0;
      rowBytes = bytes / count;
      return new Block<>(
          first,
          count,
          count == capacity ? points : Arrays.copyOf(points, count * inputs),
          count == capacity ? observed : Arrays.copyOf(observed, count * (numeric.length - inputs)),
          List.of(columns),
          bytes);
    }
  }
}
