package localgp.internal.engine;

import static org.apache.spark.sql.types.DataTypes.DoubleType;
import static org.apache.spark.sql.types.DataTypes.IntegerType;
import static org.apache.spark.sql.types.DataTypes.StringType;
import static org.apache.spark.sql.types.DataTypes.createArrayType;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import localgp.internal.table.source.ColumnValues;
import localgp.settings.Settings;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;

/**
 * One thing that is said of each location, in every output format and by the ML stage.
 *
 * @param nullable whether a location that has no prediction gets null
 * @param length that of every one of its lists, or {@link #ONE_PER_INPUT}; otherwise 0. A map has a
 *     band for each element of such a list.
 */
public record OutputColumn(String name, DataType type, boolean nullable, Setter setter, int length)
    implements Serializable {
  private static final int ONE_PER_INPUT = -1;

  public static final OutputColumn MEAN = number("prediction", at -> at.distribution().mean());
  public static final OutputColumn VARIANCE =
      number("prediction_variance", at -> at.distribution().variance());
  public static final OutputColumn LOWER =
      number("prediction_lower", at -> at.distribution().lower());
  public static final OutputColumn UPPER =
      number("prediction_upper", at -> at.distribution().upper());
  public static final OutputColumn STATUS =
      boxed("prediction_status", StringType, false, at -> at.status().word());

  /** For scoring. It is NaN where the location has no response. */
  public static final OutputColumn CRPS =
      number(
          "crps",
          at ->
              Double.isFinite(at.observed()) ? at.distribution().crps(at.observed()) : Double.NaN);

  private static final List<OutputColumn> DIAGNOSTICS =
      List.of(
          boxed("subdesign_rows", listOf(IntegerType), true, Predicted::subDesignRows),
          boxed("candidates_examined", IntegerType, true, at -> at.diagnostics().examined()),
          boxed("local_theta", listOf(DoubleType), true, at -> at.diagnostics().theta().toArray())
              .ofLength(ONE_PER_INPUT));

  /** Puts a location's value in its row. */
  interface Setter extends Serializable {
    void set(ColumnValues values, int row, Predicted at);
  }

  private interface Numeric extends ToDoubleFunction<Predicted>, Serializable {}

  /** A list is an array of boxed values. */
  private interface Boxed extends Function<Predicted, Object>, Serializable {}

  public OutputColumn(String name, DataType type, boolean nullable, Setter setter) {
    this(name, type, nullable, setter, 0);
  }

  /** The columns that a run with these settings gives, in their order. */
  public static List<OutputColumn> of(Settings settings, boolean diagnostics) {
    List<OutputColumn> columns = new ArrayList<>(List.of(MEAN, VARIANCE, LOWER, UPPER, STATUS));
    if (diagnostics) {
      columns.addAll(DIAGNOSTICS);
    }
    return columns;
  }

  private static OutputColumn number(String name, Numeric value) {
    return new OutputColumn(
        name,
        DoubleType,
        true,
        (values, row, at) -> values.setDouble(row, value.applyAsDouble(at)));
  }

  private static OutputColumn boxed(String name, DataType type, boolean nullable, Boxed value) {
    return new OutputColumn(
        name, type, nullable, (values, row, at) -> values.set(row, value.apply(at)));
  }

  private static DataType listOf(DataType element) {
    return createArrayType(element, false);
  }

  /** Whether any of the columns needs the predictor's diagnostics. */
  static boolean diagnose(List<OutputColumn> columns) {
    return columns.stream().anyMatch(column -> column.name.equals(DIAGNOSTICS.get(0).name));
  }

  /** Room for the columns' values in so many rows. */
  static List<ColumnValues> blank(List<OutputColumn> columns, int rows) {
    return columns.stream().map(column -> new ColumnValues(column.type, rows)).toList();
  }

  public OutputColumn named(String other) {
    return new OutputColumn(other, type, nullable, setter, length);
  }

  private OutputColumn ofLength(int elements) {
    return new OutputColumn(name, type, nullable, setter, elements);
  }

  /** The length of every one of its lists under a model of so many inputs, or else 0. */
  public int length(int inputs) {
    return length == ONE_PER_INPUT ? inputs : length;
  }

  /** The schema of rows that have the columns after their own. */
  public static StructType after(StructType own, List<OutputColumn> columns) {
    StructType schema = own;
    for (OutputColumn column : columns) {
      schema = schema.add(column.name, column.type, column.nullable);
    }
    return schema;
  }
}
