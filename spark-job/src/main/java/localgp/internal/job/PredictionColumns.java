package localgp.internal.job;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import localgp.internal.predict.LocalPredictor;
import localgp.internal.table.SourceRows;
import localgp.settings.Status;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** The columns that follow a location's own in the output. */
record PredictionColumns(boolean diagnostics) implements Serializable {

  List<String> names() {
    return List.of(after(new StructType()).fieldNames());
  }

  StructType after(StructType carried) {
    StructType schema =
        carried
            .add("row_index", DataTypes.LongType, false)
            .add("prediction", DataTypes.DoubleType)
            .add("prediction_variance", DataTypes.DoubleType)
            .add("prediction_lower", DataTypes.DoubleType)
            .add("prediction_upper", DataTypes.DoubleType)
            .add("prediction_status", DataTypes.StringType, false);
    return diagnostics
        ? schema
            .add("subdesign_rows", DataTypes.createArrayType(DataTypes.IntegerType, false))
            .add("candidates_examined", DataTypes.IntegerType)
            .add("local_theta", DataTypes.createArrayType(DataTypes.DoubleType, false))
        : schema;
  }

  /** Fills them in from {@code first} on. Those of a location with no prediction stay null. */
  void fill(
      @Nullable Object[] row, int first, long index, LocalPredictor result, SourceRows source) {
    row[first] = index;
    row[first + 5] = result.status().word();
    if (result.status() == Status.MISSING_INPUT) {
      return;
    }
    row[first + 1] = result.mean();
    row[first + 2] = result.variance();
    row[first + 3] = result.lower();
    row[first + 4] = result.upper();
    if (diagnostics) {
      row[first + 6] = Arrays.stream(result.rows()).map(source::of).boxed().toArray();
      row[first + 7] = result.examined();
      row[first + 8] = Arrays.stream(result.theta()).boxed().toArray();
    }
  }
}
