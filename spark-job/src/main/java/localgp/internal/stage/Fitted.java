package localgp.internal.stage;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import localgp.internal.command.Spelling;
import localgp.internal.job.JobRules;
import localgp.internal.model.Design;
import localgp.internal.model.Parameters;
import localgp.internal.predict.Emulator;
import localgp.internal.cluster.PerExecutor;
import localgp.internal.cluster.SpatialBatch;
import localgp.internal.store.SavedModel;
import localgp.internal.table.SourceRows;
import localgp.settings.BadInputException;
import localgp.settings.Setting;
import localgp.settings.Settings;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.ml.param.Params;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** The outcome of a fit, shared by a model and its copies, which predicts with their options. */
public final class Fitted implements Serializable {
  private static final long serialVersionUID = 1;

  private record Sent(SparkContext spark, Settings settings, PerExecutor<Emulator> emulator) {}

  // The parts of a SavedModel, which a task that captures the stage could not serialise.
  private final Design design;
  private final List<String> inputs;
  private final String response;
  private final SourceRows sourceRows;
  private final Parameters parameters;
  private final Settings fitSettings;
  private final Map<String, ?> provenance;
  private transient @Nullable Sent last;

  Fitted(SavedModel model) {
    design = model.design();
    inputs = model.inputs();
    response = model.response();
    sourceRows = model.sourceRows();
    parameters = model.parameters();
    fitSettings = model.settings();
    provenance = model.provenance();
  }

  public SavedModel model() {
    return model(fitSettings);
  }

  SavedModel model(Settings settings) {
    return new SavedModel(design, inputs, response, sourceRows, parameters, settings, provenance);
  }

  /** Checks the options and columns, and returns the schema of {@link #predict}. */
  public StructType outputSchema(Params stage, StructType schema) {
    settings(stage);
    columns(stage, schema);
    return new OutputColumns(stage, schema).schema();
  }

  /** Appends the output columns, lazily. The partitions and the order of the rows stay. */
  public Dataset<Row> predict(Params stage, Dataset<Row> rows) {
    Settings settings = settings(stage);
    InputColumns columns = columns(stage, rows.schema());
    OutputColumns outputs = new OutputColumns(stage, rows.schema());
    PerExecutor<Emulator> emulator = broadcast(rows.sparkSession().sparkContext(), settings);
    int width = design.inputs();
    MapPartitionsFunction<Row, Row> search =
        part ->
            new SpatialBatch<>(
                emulator.value(),
                part,
                new SpatialBatch.Steps<Row, Row>(
                    row -> columns.read(row, width), Fitted::bytes, outputs::append, done -> {}));
    return outputs.withMetadata(rows.mapPartitions(search, Encoders.row(outputs.schema())));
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

  private InputColumns columns(Params stage, StructType schema) {
    InputColumns columns = InputColumns.of(stage, schema);
    columns.requireWidth(design.inputs());
    return columns;
  }

  /** The stage's options, of which those of the search may differ from the fit's. */
  Settings settings(Params stage) {
    return Spelling.SPARK_ML.refusing(
        () -> {
          Settings settings = SettingParams.read(stage);
          JobRules.FITTED.forEach(setting -> requireAsFitted(setting, settings));
          settings.check();
          return settings;
        });
  }

  private <T> void requireAsFitted(Setting<T> setting, Settings settings) {
    if (!settings
        .given(setting)
        .or(setting::defaultValue)
        .equals(fitSettings.given(setting).or(setting::defaultValue))) {
      throw BadInputException.of(
          "%s is fixed by the fit. Set it on the regressor, and fit again.", setting);
    }
  }

  private synchronized PerExecutor<Emulator> broadcast(SparkContext spark, Settings settings) {
    if (last == null || !last.spark().equals(spark) || !last.settings().equals(settings)) {
      JavaSparkContext tasks = JavaSparkContext.fromSparkContext(spark);
      Emulator emulator =
          Spelling.SPARK_ML.refusing(
              () -> {
                JobRules.requireRoom(design, settings, tasks);
                return Emulator.of(design, parameters, settings);
              });
      last = new Sent(spark, settings, PerExecutor.broadcast(tasks, emulator));
    }
    return last.emulator();
  }
}
