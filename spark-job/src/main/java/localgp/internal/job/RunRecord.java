package localgp.internal.job;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import localgp.internal.command.Version;
import localgp.internal.engine.Remark;
import localgp.internal.engine.Training;
import localgp.internal.feature.FeatureSummary;
import localgp.internal.model.Finding;
import localgp.internal.partition.Regions;
import localgp.internal.predict.Emulator;
import localgp.internal.report.Distribution;
import localgp.internal.report.Summaries;
import localgp.internal.store.ParametersJson;
import localgp.internal.store.SavedModel;
import localgp.internal.store.VariablesJson;
import localgp.internal.training.TrainingData;
import localgp.settings.Method;
import localgp.settings.Setting;
import localgp.settings.Settings;
import org.apache.spark.sql.SparkSession;

/** Gathers what {@code _run.json} says about a run. No setting of Spark or Hadoop goes into it. */
final class RunRecord {
  private static final String RESPONSES = "responses";

  private final ObjectNode json = JsonNodeFactory.instance.objectNode();
  private final ObjectNode seconds = json.objectNode();
  private final long start = System.nanoTime();
  private long lapStart = start;

  RunRecord() {
    json.put("started", now());
  }

  /** Ends a phase of the run. */
  void lap(String phase) {
    seconds.put(phase, since(lapStart));
    lapStart = System.nanoTime();
  }

  /**
   * Ends the fit, which builds the index as it calibrates, or else the indexing of a known model.
   */
  void modelReady(boolean fitted) {
    seconds.put("fit", 0.0).put("index", 0.0);
    lap(fitted ? "fit" : "index");
  }

  double elapsed() {
    return since(start);
  }

  void job(Map<String, String> given, List<Input> inputs, Training.Trained trained) {
    SavedModel model = trained.saved();
    Map<String, String> options = new TreeMap<>(given);
    for (Setting<?> setting : Settings.all()) {
      options.put(setting.name(), SavedModel.valueOf(setting, model.settings()));
    }
    options.put(Settings.DESIGN.name(), Settings.DESIGN.format(model.placement()));
    options.putAll(chosen(trained.indexed().emulators().each().get(0)));
    options
        .entrySet()
        .removeIf(option -> option.getValue().isEmpty() && !given.containsKey(option.getKey()));
    options.forEach(json.putObject("options")::put);
    ObjectNode data = json.putObject("data");
    for (Input input : inputs) {
      ObjectNode entry = data.putObject(input.option().name());
      entry.put("given", input.given()).put("files", input.files().size());
      entry.put("fingerprint", input.fingerprint());
      input.table().ifPresent(table -> entry.set("table", table));
    }
    VariablesJson.write(model.data().variables(), json);
    if (model.settings().given(Settings.RESPONSES).isEmpty()) {
      response(trained, json);
      return;
    }
    for (Training.Trained one : trained.each()) {
      ObjectNode own =
          json.withArray(RESPONSES).addObject().put("response", one.saved().data().response());
      response(one, own);
      if (!json.has("training")) {
        json.setAll(own);
      }
      chosen(one.indexed().emulator()).forEach(own.putObject("options")::put);
    }
  }

  /** The options whose values a response's fit may have chosen. */
  private static Map<String, String> chosen(Emulator emulator) {
    Map<String, String> options = new TreeMap<>();
    options.put(Settings.METHOD.name(), Settings.METHOD.format(emulator.method()));
    options.put(Settings.CANDIDATES.name(), Settings.CANDIDATES.format(emulator.candidates()));
    options.put(
        Settings.SIZE.name(),
        Settings.SIZE.format(
            emulator.method() == Method.PATCH
                ? emulator.subDesignRows()
                : emulator.settings().get(Settings.SIZE)));
    return options;
  }

  private static void response(Training.Trained trained, ObjectNode json) {
    SavedModel model = trained.saved();
    Emulator emulator = trained.indexed().emulator();
    TrainingData training = model.data();
    ObjectNode rows =
        json.putObject("training")
            .put("rows", training.design().rows())
            .put("dropped_rows", training.sourceRows().dropped())
            .put("sha256", Training.of(model).contentHash());
    for (Regions regions : model.regions()) {
      rows.put("rows", regions.rows()).put("dropped_rows", regions.dropped());
      rows.put("sampled_rows", training.design().rows()).put("regions", regions.count());
      rows.put("rows_with_halos", regions.sizes().stream().mapToLong(size -> size).sum());
      rows.put("discounted", regions.discounted());
    }
    ParametersJson.write(model.parameters(), json);
    model.relevance().forEach(json.putArray("relevance")::add);
    emulator.features().ifPresent(features -> features(features, json));
    findings(model, json);
    Distribution.write(emulator, json);
    VariablesJson.write(trained.saved().data().variables().recording(), json);
    Summaries.write(trained, json.putObject("summaries"));
  }

  private static void findings(SavedModel model, ObjectNode json) {
    ArrayNode list = json.putArray("findings");
    for (Remark remark : Remark.of(model)) {
      Finding finding = remark.finding();
      list.addObject()
          .put("words", finding.words())
          .put("option", finding.option())
          .put("gain", finding.gain())
          .put("warning", finding.warning());
    }
    model.discountedRows().forEach(json.putArray("discounted_rows")::add);
  }

  private static void features(FeatureSummary features, ObjectNode json) {
    json.putObject("features")
        .put("count", features.count())
        .put("captured", features.captured())
        .put("bytes", features.bytes());
  }

  void predictions(Plan plan, int resumedChunks, ChunkTally.Totals totals) {
    json.put("rows", plan.chunks().rows());
    totals.statuses().get(0).forEach(json.putObject("status_counts")::put);
    for (int at = 0; at < json.path(RESPONSES).size(); at++) {
      totals
          .statuses()
          .get(at)
          .forEach(((ObjectNode) json.get(RESPONSES).get(at)).putObject("status_counts")::put);
    }
    json.put("chunks", plan.chunks().chunks()).put("resumed_chunks", resumedChunks);
    json.put("vector_path", totals.vector());
    seconds.put("tasks", rounded(totals.taskSeconds()));
  }

  ObjectNode finish(SparkSession spark) {
    json.put("finished", now()).set("seconds", seconds.put("total", elapsed()));
    json.put("cores", spark.sparkContext().defaultParallelism());
    json.putObject("versions")
        .put("localgp", Version.NUMBER)
        .put("spark", spark.version())
        .put("java", System.getProperty("java.version"));
    return json;
  }

  private static double since(long nanos) {
    return rounded((System.nanoTime() - nanos) / 1e9);
  }

  private static double rounded(double seconds) {
    return Math.round(seconds * 1000) / 1000.0;
  }

  private static String now() {
    return Instant.now().truncatedTo(ChronoUnit.SECONDS).toString();
  }
}
