package localgp.internal.engine;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.Map;
import localgp.internal.cluster.MemoryBudget;
import localgp.internal.command.Units;
import localgp.internal.command.Version;
import localgp.internal.fit.Fitter;
import localgp.internal.model.Parameters;
import localgp.internal.predict.Emulator;
import localgp.internal.store.SavedModel;
import localgp.internal.table.TrainingData;
import localgp.settings.Method;
import localgp.settings.Settings;
import org.jspecify.annotations.Nullable;

/**
 * Rows on the driver, on their way to being a model.
 *
 * @param known the parameters, if they need no fit
 */
public record Training(
    TrainingData data, @Nullable Parameters known, Settings settings, Map<String, ?> provenance) {
  private static final String CONTENT_HASH = "train_sha256";

  /** {@code source} says where the rows came from. */
  public static Training of(TrainingData data, Settings settings, String source) {
    Map<String, Object> provenance = new LinkedHashMap<>();
    provenance.put("localgp", Version.NUMBER);
    provenance.put("created", Instant.now().truncatedTo(ChronoUnit.SECONDS).toString());
    provenance.put("train", source);
    provenance.put(CONTENT_HASH, data.contentHash());
    return new Training(data, null, data.variables().resolve(settings), provenance);
  }

  public static Training of(SavedModel model) {
    return new Training(model.data(), model.parameters(), model.settings(), model.provenance());
  }

  /** The SHA-256 of the design's values; empty for a model that does not record it. */
  public String contentHash() {
    return provenance.get(CONTENT_HASH) instanceof String hash ? hash : "";
  }

  public MemoryBudget memory() {
    return new MemoryBudget(data.design().rows(), data.inputs().size(), settings);
  }

  /** A model as it is saved, and as it predicts. */
  public record Trained(SavedModel saved, IndexedModel indexed) {}

  /** Estimates whatever the settings leave open, unless the parameters are known, and indexes. */
  public Trained fit(Audience audience) {
    memory().requireOnDriver();
    if (settings.get(Settings.METHOD) == Method.FEATURE) {
      audience
          .say()
          .accept(
              "Computing features. With them the model takes up to "
                  + Units.bytes(memory().model())
                  + ".");
    }
    Emulator emulator =
        known != null
            ? Fitter.open(data.design(), known, settings)
            : Fitter.fit(data.design(), settings);
    SavedModel saved = new SavedModel(data, emulator.parameters(), settings, provenance);
    Trained trained = new Trained(saved, new IndexedModel(emulator, data.sourceRows()));
    audience.say().accept(new ModelSummary(trained).text(audience.spelling()));
    Remark.of(saved).stream()
        .filter(remark -> remark.finding().warning())
        .forEach(remark -> audience.warn().accept(remark.text(audience.spelling())));
    return trained;
  }
}
