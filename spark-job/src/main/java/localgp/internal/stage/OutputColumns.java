package localgp.internal.stage;

import static localgp.internal.stage.ColumnParam.LOWER;
import static localgp.internal.stage.ColumnParam.PREDICTION;
import static localgp.internal.stage.ColumnParam.STATUS;
import static localgp.internal.stage.ColumnParam.UPPER;
import static localgp.internal.stage.ColumnParam.VARIANCE;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import localgp.internal.predict.LocalPredictor;
import localgp.internal.table.scan.Names;
import localgp.settings.BadInputException;
import localgp.settings.Status;
import org.apache.spark.ml.param.Params;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** The columns that a model appends. */
final class OutputColumns implements Serializable {
  private static final long serialVersionUID = 1;

  private final ColumnParam[] outputs;
  private final StructType schema;

  /** Refuses an output whose name is taken. */
  OutputColumns(Params stage, StructType carried) {
    outputs =
        Stream.of(PREDICTION, VARIANCE, LOWER, UPPER, STATUS)
            .filter(output -> !output.in(stage).isEmpty())
            .toArray(ColumnParam[]::new);
    StructType whole = carried;
    for (ColumnParam output : outputs) {
      String name = output.in(stage);
      if (Names.find(List.of(whole.fieldNames()), name).length > 0) {
        throw new BadInputException(
            String.format(
                "There is already a column %s. Drop it, or set %s to another name.",
                Names.quote(name), output.paramName()));
      }
      whole =
          output == STATUS
              ? whole.add(name, DataTypes.StringType, false)
              : whole.add(name, DataTypes.DoubleType, true);
    }
    schema = whole;
  }

  /** The carried columns, and then the outputs. */
  StructType schema() {
    return schema;
  }

  /** Restores the attributes that later stages read, which mapping partitions drops. */
  Dataset<Row> withMetadata(Dataset<Row> rows) {
    StructField[] fields = schema.fields();
    String[] places = new String[fields.length];
    Arrays.setAll(places, at -> "c" + at);
    Column[] columns = new Column[fields.length];
    Arrays.setAll(
        columns, at -> functions.col(places[at]).as(fields[at].name(), fields[at].metadata()));
    return rows.toDF(places).select(columns);
  }

  Row append(Row row, LocalPredictor result) {
    @Nullable Object[] values = new Object[row.length() + outputs.length];
    for (int at = 0; at < values.length; at++) {
      values[at] = at < row.length() ? row.get(at) : value(outputs[at - row.length()], result);
    }
    return RowFactory.create(values);
  }

  private static @Nullable Object value(ColumnParam output, LocalPredictor result) {
    if (output != STATUS && result.status() == Status.MISSING_INPUT) {
      return null;
    }
    return switch (output) {
      case PREDICTION -> result.mean();
      case VARIANCE -> result.variance();
      case LOWER -> result.lower();
      case UPPER -> result.upper();
      default -> result.status().word();
    };
  }
}
