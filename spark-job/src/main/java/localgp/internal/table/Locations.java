package localgp.internal.table;

import java.util.Arrays;
import java.util.List;
import localgp.internal.table.scan.TableColumn;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** The checked and counted rows at which to predict. None of them passes through the driver. */
public final class Locations {
  private final Table table;
  private final CarriedColumns carried;
  private final int inputs;
  private final boolean hasResponse;

  private Locations(Table table, CarriedColumns carried, int inputs, boolean hasResponse) {
    this.table = table;
    this.carried = carried;
    this.inputs = inputs;
    this.hasResponse = hasResponse;
  }

  /** For inputs that are all numbers. */
  public static Locations of(Table table, List<String> inputs, @Nullable String response) {
    return of(table, inputs, Levels.NONE, response);
  }

  /** Checks every row, so that bad text is refused before any output exists. */
  public static Locations of(
      Table table, List<String> inputs, Levels levels, @Nullable String response) {
    levels.requireTextIn(table, inputs);
    int[] numeric = table.find(inputs, response);
    table.profileAll();
    for (int at = 0; at < numeric.length; at++) {
      if (!levels.has(at)) {
        NumericColumns.require(table, numeric[at], "");
      }
    }
    return new Locations(
        table, CarriedColumns.of(table, numeric, levels), inputs.size(), response != null);
  }

  /**
   * A table's fingerprint as locations. Version 0.1 did not carry what files' metadata describes,
   * so its parts must not be joined by parts that have it.
   */
  public static String fingerprint(Table table) {
    List<String> described =
        table.columns().stream().filter(TableColumn::isDescribed).map(TableColumn::name).toList();
    return described.isEmpty()
        ? table.fingerprint()
        : DigestUtils.sha256Hex(table.fingerprint() + described);
  }

  public long count() {
    return table.count();
  }

  /** The columns that are carried to the output. */
  public StructType schema() {
    return carried.schema();
  }

  /**
   * The rows whose index is from {@code from} up to {@code to}, read from only the segments that
   * hold them. Each has the carried columns, its index (long), its inputs (array of double) and, if
   * it was asked for, its response (double). A missing input or response is NaN. Address these by
   * position, as a carried column may have any name.
   */
  public Dataset<Row> rows(long from, long to) {
    StructType schema =
        schema()
            .add("row_index", DataTypes.LongType, false)
            .add("localgp_inputs", DataTypes.createArrayType(DataTypes.DoubleType, false), false);
    int width = inputs;
    return carried.rows(
        table,
        Math.max(0, from),
        Math.min(to, count()),
        hasResponse ? schema.add("localgp_response", DataTypes.DoubleType, false) : schema,
        (row, first, rowIndex, numbers) -> {
          row[first] = rowIndex;
          row[first + 1] = Arrays.copyOf(numbers, width);
          if (numbers.length > width) {
            row[first + 2] = numbers[width];
          }
        });
  }
}
