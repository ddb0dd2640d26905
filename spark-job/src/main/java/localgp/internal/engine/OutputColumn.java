package localgp.internal.engine;

import static org.apache.spark.sql.types.DataTypes.DoubleType;
import static org.apache.spark.sql.types.DataTypes.IntegerType;
import static org.apache.spark.sql.types.DataTypes.StringType;
import static org.apache.spark.sql.types.DataTypes.createArrayType;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import localgp.internal.predict.Predictions;
import localgp.internal.table.SourceRows;
import localgp.settings.Settings;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;

/**
 * One thing that is said of each location, in every output format and by the ML stage.
 *
 * @param nullable whether a location that has no prediction gets null
 * @param length about how many values it holds, which bounds the memory of a batch
 */
public record OutputColumn(String name, DataType type, boolean nullable, int length, Value value)
    implements Serializable {
  public static final OutputColumn MEAN = number("prediction", (p, i, rows) -> p.at(i).mean());
  public static final OutputColumn VARIANCE =
      number("prediction_variance", (p, i, rows) -> p.at(i).variance());
  public static final OutputColumn LOWER =
      number("prediction_lower", (p, i, rows) -> p.at(i).lower());
  public static final OutputColumn UPPER =
      number("prediction_upper", (p, i, rows) -> p.at(i).upper());
  public static final OutputColumn STATUS =
      new OutputColumn(
          "prediction_status", StringType, false, 1, (p, i, rows) -> p.status(i).word());

  /** Reads a value off the i-th prediction of a batch. A list is an array of boxed values. */
  interface Value extends Serializable {
    Object of(Predictions batch, int i, SourceRows rows);
  }

  /** The columns that a run with these settings gives, in their order. */
  public static List<OutputColumn> of(Settings settings, boolean diagnostics) {
    List<OutputColumn> columns = new ArrayList<>(List.of(MEAN, VARIANCE, LOWER, UPPER, STATUS));
    if (diagnostics) {
      int size = settings.get(Settings.SIZE);
      columns.add(
          list(
              "subdesign_rows",
              IntegerType,
              size,
              (p, i, rows) ->
                  p.diagnostics(i).orElseThrow().rows().stream().map(rows::of).toArray()));
      columns.add(
          new OutputColumn(
              "candidates_examined",
              IntegerType,
              true,
              1,
              (p, i, rows) -> p.diagnostics(i).orElseThrow().examined()));
      columns.add(
          list(
              "local_theta",
              DoubleType,
              1,
              (p, i, rows) -> p.diagnostics(i).orElseThrow().theta().toArray()));
    }
    return columns;
  }

  private static OutputColumn number(String name, Value value) {
    return new OutputColumn(name, DoubleType, true, 1, value);
  }

  private static OutputColumn list(String name, DataType element, int length, Value value) {
    return new OutputColumn(name, createArrayType(element, false), true, length, value);
  }

  boolean isDiagnostic() {
    return name.equals("subdesign_rows");
  }

  public OutputColumn named(String other) {
    return new OutputColumn(other, type, nullable, length, value);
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
