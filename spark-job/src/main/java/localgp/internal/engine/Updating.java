package localgp.internal.engine;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import localgp.internal.model.Parameters;
import localgp.internal.model.ProcessModel;
import localgp.internal.partition.GrownRegions;
import localgp.internal.partition.Regions;
import localgp.internal.predict.Emulator;
import localgp.internal.store.SavedModel;
import localgp.internal.training.NewRows;
import localgp.internal.training.ResponseColumns;
import localgp.internal.training.TrainingData;
import localgp.internal.update.Check;
import localgp.internal.update.Labels;
import localgp.internal.update.Update;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * A model with more rows, under the parameters that it had.
 *
 * @param news for each response, what was added and how well it was foreseen
 * @param warnings each reason for a new fit
 */
public record Updating(SavedModel model, List<String> news, List<String> warnings) {
  private static final String UPDATES = "updates";

  /** One response's part. */
  private record Grown(
      TrainingData rows, Parameters fit, List<Regions> regions, Check check, List<String> due) {}

  /**
   * Adds rows, which are by response. If the model has them all, it stays as it is.
   *
   * @param source says where they came from
   * @param spark is asked for only if the design is partitioned
   */
  public static Updating of(
      Training.Trained trained,
      List<TrainingData> given,
      String source,
      Supplier<JavaSparkContext> spark) {
    SavedModel old = trained.saved();
    List<TrainingData> brought = NewRows.like(old.rows(), given);
    List<Grown> each = new ArrayList<>();
    List<String> news = new ArrayList<>();
    List<String> warnings = new ArrayList<>();
    for (int at = 0; at < brought.size(); at++) {
      Emulator model = trained.indexed().emulators().each().get(at);
      Grown grown =
          old.regions().isEmpty()
              ? whole(model, old.rows().get(at), brought.get(at))
              : partitioned(
                  model, old.rows().get(at), old.regions().get(at), brought.get(at), spark.get());
      String start = brought.size() == 1 ? "" : grown.rows.response() + ": ";
      news.add(start + grown.check.summary());
      grown.due.forEach(reason -> warnings.add(start + reason));
      each.add(grown);
    }
    if (each.stream().allMatch(grown -> grown.check.added() == 0)) {
      return new Updating(old, news, warnings);
    }
    List<TrainingData> rows = each.stream().map(Grown::rows).toList();
    return new Updating(
        new SavedModel(
            // Responses with the same rows then share their arrays again.
            ResponseColumns.of(rows).split(rows.stream().map(TrainingData::variables).toList()),
            each.stream().map(Grown::fit).toList(),
            old.settings(),
            provenance(old, each, brought, source),
            each.stream().flatMap(grown -> grown.regions.stream()).toList()),
        news,
        warnings);
  }

  /** The news and the warnings, as a model lists its findings. */
  public List<String> findings() {
    return Stream.concat(news.stream(), warnings.stream().map(text -> "Warning: " + text)).toList();
  }

  private static Grown whole(Emulator model, TrainingData old, TrainingData brought) {
    Update update = Update.of(model, brought.design());
    return new Grown(
        NewRows.joined(old, brought, update),
        update.parameters(),
        List.of(),
        update.check(),
        update.reasonsToFit());
  }

  private static Grown partitioned(
      Emulator model,
      TrainingData sample,
      Regions old,
      TrainingData brought,
      JavaSparkContext spark) {
    ProcessModel before = model.parameters().process();
    long fitted = Math.min(before.fittedRows(), old.rows() + old.dropped());
    GrownRegions.Outcome grown = GrownRegions.add(old, model, brought, spark);
    Regions regions = grown.regions();
    ProcessModel process = Labels.withLevels(before, brought.design()).fittedOn(fitted);
    return new Grown(
        new TrainingData(sample.design(), brought.variables(), sample.sourceRows()),
        regions.told(model.parameters().with(process)),
        List.of(regions),
        grown.check(),
        // Of the fit, only the table's rows are known, with those that it dropped.
        grown.check().reasonsToFit(fitted, regions.rows()));
  }

  private static Map<String, Object> provenance(
      SavedModel old, List<Grown> each, List<TrainingData> brought, String source) {
    String hash =
        DigestUtils.sha256Hex(brought.stream().map(TrainingData::contentHash).collect(joining()));
    Map<String, Object> entry = Training.provenance(source, hash);
    entry.put("responses", each.stream().map(Updating::facts).toList());
    List<Object> updates = new ArrayList<>();
    if (old.provenance().get(UPDATES) instanceof List<?> earlier) {
      updates.addAll(earlier);
    }
    updates.add(entry);
    Map<String, Object> provenance = new LinkedHashMap<>(old.provenance());
    provenance.put(UPDATES, updates);
    return provenance;
  }

  private static Map<String, Object> facts(Grown grown) {
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("response", grown.rows.response());
    facts.put("added", grown.check.added());
    facts.put("discounted", grown.check.discounted());
    if (Double.isFinite(grown.check.all().rmse())) {
      facts.put("rmse", grown.check.all().rmse());
      facts.put("coverage", grown.check.all().coverage());
    }
    facts.put("fit_due", !grown.due.isEmpty());
    return facts;
  }
}
