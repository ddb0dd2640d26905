package localgp.internal.stage;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import localgp.internal.cluster.Block;
import localgp.internal.cluster.Executors;
import localgp.internal.cluster.JavaSerialized;
import localgp.internal.cluster.PerExecutor;
import localgp.internal.command.Audience;
import localgp.internal.command.Spelling;
import localgp.internal.engine.Gathering;
import localgp.internal.engine.IndexedModel;
import localgp.internal.engine.OutputColumn;
import localgp.internal.engine.PatchCosts;
import localgp.internal.engine.PredictedRows;
import localgp.internal.engine.RegionalRows;
import localgp.internal.engine.Training;
import localgp.internal.predict.Emulators;
import localgp.internal.region.Region;
import localgp.internal.store.SavedModel;
import localgp.internal.table.scan.Names;
import localgp.settings.BadInputException;
import localgp.settings.Settings;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.ml.param.Params;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The outcome of a fit, shared by a model and its copies, which predicts with their options. */
public final class Fitted implements Serializable {
  private static final long serialVersionUID = 1;

  private record Sent(
      SparkContext spark,
      Settings settings,
      Training.Trained trained,
      PerExecutor<IndexedModel> model) {
    Emulators emulators() {
      return trained.indexed().emulators();
    }
  }

  private final SavedModel model;
  private final List<String> news;
  private transient @Nullable Sent last;

  Fitted(SavedModel model) {
    this(model, List.of());
  }

  Fitted(SavedModel model, List<String> news) {
    this.model = model;
    this.news = news;
  }

  /** What the update that made it found. That is not saved. */
  public List<String> news() {
    return news;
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
    RowBlocks.of(stage, schema, model);
    return OutputColumn.after(schema, outputs(stage, settings, schema));
  }

  private List<OutputColumn> outputs(Params stage, Settings settings, StructType carried) {
    return ColumnParam.outputs(stage, settings, model.data().inputs(), model.responses(), carried);
  }

  /** The fit of one response by itself. */
  public Fitted only(String response) {
    return new Fitted(
        model
            .only(response)
            .orElseThrow(
                () ->
                    BadInputException.of(
                        "The model has no response %s. It has %s.",
                        Names.quote(response), Names.list(model.responses()))));
  }

  /** Appends the output columns, lazily. The partitions and the order of the rows stay. */
  public Dataset<Row> predict(Params stage, Dataset<Row> rows) {
    StructType schema = outputSchema(stage, rows.schema());
    SavedModel current = model(stage);
    RowBlocks blocks = RowBlocks.of(stage, rows.schema(), model);
    List<OutputColumn> outputs = outputs(stage, current.settings(), rows.schema());
    SparkSession session = rows.sparkSession();
    Sent sent = Spelling.SPARK_ML.refusing(() -> broadcast(session.sparkContext(), current));
    Executors executors = Executors.of(JavaSparkContext.fromSparkContext(sent.spark()));
    if (!current.regions().isEmpty()) {
      RegionalRows regional =
          new RegionalRows(
              sent.model(), sent.trained().indexed(), outputs, executors, finished -> {});
      JavaRDD<Block<List<Row>>> packed = stored(rows, blocks);
      JavaRDD<JavaSerialized<Region>> regions =
          Spelling.SPARK_ML.refusing(
              () ->
                  RegionalRows.open(
                      sent.trained(), JavaSparkContext.fromSparkContext(sent.spark())));
      return session.createDataFrame(
          regional.of(packed, regions, executors).mapPartitions(RowBlocks::unpack), schema);
    }
    PredictedRows predicted =
        new PredictedRows(sent.model(), sent.emulators(), outputs, executors, finished -> {});
    Optional<Boolean> dictated = PatchCosts.dictated(session.conf().get(PatchCosts.GATHER, "auto"));
    Optional<PatchCosts> gathered =
        PatchCosts.of(sent.emulators().leader(), executors)
            .filter(costs -> !rows.isStreaming() && dictated.orElseGet(costs::gathersUnseen));
    if (gathered.isPresent()) {
      Gathering gathering = new Gathering(predicted, gathered.get().groups(0));
      JavaRDD<Block<List<Row>>> packed = rows.javaRDD().mapPartitions(blocks::pack);
      return session.createDataFrame(gathering.of(packed).mapPartitions(RowBlocks::unpack), schema);
    }
    MapPartitionsFunction<Row, Row> predict =
        part -> RowBlocks.unpack(predicted.of(blocks.pack(part)));
    return withMetadata(rows.mapPartitions(predict, Encoders.row(schema)), schema.fields());
  }

  /** Regions need the rows twice, and a query may not repeat itself. */
  private static JavaRDD<Block<List<Row>>> stored(Dataset<Row> rows, RowBlocks blocks) {
    if (rows.isStreaming()) {
      throw new BadInputException(
          "A partitioned model shuffles its locations, so it cannot transform a stream. Call it"
              + " within foreachBatch.");
    }
    return rows.javaRDD()
        .mapPartitions(blocks::pack)
        .map(JavaSerialized::new)
        .persist(StorageLevel.DISK_ONLY())
        .map(JavaSerialized::content);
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

  private synchronized Sent broadcast(SparkContext spark, SavedModel current) {
    if (last == null
        || !last.spark().equals(spark)
        || !last.settings().equals(current.settings())) {
      JavaSparkContext tasks = JavaSparkContext.fromSparkContext(spark);
      Logger log = LoggerFactory.getLogger(Fitted.class);
      Training.of(current).memory().requireEverywhere(tasks, log::warn);
      Training.Trained trained = Training.of(current).fit(Audience.of(log));
      PerExecutor<IndexedModel> sent = PerExecutor.broadcast(tasks, trained.indexed());
      last = new Sent(spark, current.settings(), trained, sent);
    }
    return last;
  }
}
