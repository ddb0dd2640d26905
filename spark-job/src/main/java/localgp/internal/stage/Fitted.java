package localgp.internal.stage;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import localgp.internal.cluster.PerExecutor;
import localgp.internal.command.Spelling;
import localgp.internal.engine.Audience;
import localgp.internal.engine.IndexedModel;
import localgp.internal.engine.OutputColumn;
import localgp.internal.engine.PredictedRows;
import localgp.internal.engine.Training;
import localgp.internal.store.SavedModel;
import localgp.settings.Settings;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.ml.param.Params;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The outcome of a fit, shared by a model and its copies, which predicts with their options. */
public final class Fitted implements Serializable {
  private static final long serialVersionUID = 1;

  private record Sent(SparkContext spark, Settings settings, PerExecutor<IndexedModel> model) {}

  private final SavedModel model;
  private transient @Nullable Sent last;

  Fitted(SavedModel model) {
    this.model = model;
  }

  public SavedModel model() {
    return model;
  }

  /**
   * The model under the stage's options, of which those of the search may differ from the fit's.
   */
  SavedModel model(Params stage) {
    String refusal = "%s is fixed by the fit. Set it on the regressor, and fit again.";
    return Spelling.SPARK_ML.refusing(() -> model.under(SettingParams.read(stage), refusal));
  }

  /** Checks the options and columns, and returns the schema of {@link #predict}. */
  public StructType outputSchema(Params stage, StructType schema) {
    Settings settings = model(stage).settings();
    InputColumns.of(stage, schema).locating(model);
    return OutputColumn.after(schema, ColumnParam.outputs(stage, settings, schema));
  }

  /** Appends the output columns, lazily. The partitions and the order of the rows stay. */
  public Dataset<Row> predict(Params stage, Dataset<Row> rows) {
    StructType schema = outputSchema(stage, rows.schema());
    SavedModel current = model(stage);
    InputColumns inputs = InputColumns.of(stage, rows.schema()).locating(model);
    List<OutputColumn> outputs = ColumnParam.outputs(stage, current.settings(), rows.schema());
    PerExecutor<IndexedModel> sent =
        Spelling.SPARK_ML.refusing(() -> broadcast(rows.sparkSession().sparkContext(), current));
    int width = model.data().inputs().size();
    MapPartitionsFunction<Row, Row> predict =
        part -> {
          var reader = new PredictedRows.Reader<Row>(row -> inputs.read(row, width), Fitted::bytes);
          var results = new PredictedRows<>(sent.value(), outputs, part, reader, done -> {});
          return results.map(result -> result.after(result.row().length(), result.row()::get));
        };
    return withMetadata(rows.mapPartitions(predict, Encoders.row(schema)), schema.fields());
  }

  /** Enough to keep a batch of images or documents small. */
  private static int bytes(Row row) {
    int bytes = 256;
    for (int at = 0; at < row.length(); at++) {
      Object value = row.get(at);
      if (value instanceof String text) {
        bytes += text.length();
      } else if (value instanceof byte[] binary) {
        bytes += binary.length;
      } else {
        bytes += value == null || value instanceof Number ? 32 : 4_096;
      }
    }
    return bytes;
  }

  /** Restores the attributes that later stages read, which mapping partitions drops. */
  private static Dataset<Row> withMetadata(Dataset<Row> rows, StructField[] fields) {
    String[] places = new String[fields.length];
    Arrays.setAll(places, at -> "c" + at);
    Column[] columns = new Column[fields.length];
    Arrays.setAll(
        columns, at -> functions.col(places[at]).as(fields[at].name(), fields[at].metadata()));
    return rows.toDF(places).select(columns);
  }

  private synchronized PerExecutor<IndexedModel> broadcast(SparkContext spark, SavedModel current) {
    if (last == null
        || !last.spark().equals(spark)
        || !last.settings().equals(current.settings())) {
      JavaSparkContext tasks = JavaSparkContext.fromSparkContext(spark);
      Training.of(current).memory().requireEverywhere(tasks);
      IndexedModel indexed =
          Training.of(current).fit(Audience.of(LoggerFactory.getLogger(Fitted.class))).indexed();
      last = new Sent(spark, current.settings(), PerExecutor.broadcast(tasks, indexed));
    }
    return last.model();
  }
}
