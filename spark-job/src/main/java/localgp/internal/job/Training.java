package localgp.internal.job;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import localgp.internal.command.Console;
import localgp.internal.command.Units;
import localgp.internal.command.Version;
import localgp.internal.fit.Fitter;
import localgp.internal.model.Design;
import localgp.internal.model.Parameters;
import localgp.internal.predict.Emulator;
import localgp.internal.store.SavedModel;
import localgp.internal.table.SourceRows;
import localgp.internal.table.TrainingData;
import localgp.settings.Method;
import localgp.settings.Settings;

/**
 * A design on the driver, on its way to being a model.
 *
 * @param saved the parameters, if they came with the design
 */
record Training(
    Design design,
    List<String> inputs,
    String response,
    SourceRows sourceRows,
    Settings settings,
    Optional<Parameters> saved,
    Map<String, ?> provenance) {
  private static final String CONTENT_HASH = "train_sha256";

  static Training of(TrainingData data, Settings settings, Input input) {
    Map<String, Object> provenance = new LinkedHashMap<>();
    provenance.put("localgp", Version.NUMBER);
    provenance.put("created", Instant.now().truncatedTo(ChronoUnit.SECONDS).toString());
    provenance.put("train", input.given());
    provenance.put(CONTENT_HASH, data.contentHash());
    return new Training(
        data.design(),
        data.inputs(),
        data.response(),
        data.sourceRows(),
        settings,
        Optional.empty(),
        provenance);
  }

  static Training of(SavedModel model, Settings settings) {
    return new Training(
        model.design(),
        model.inputs(),
        model.response(),
        model.sourceRows(),
        settings,
        Optional.of(model.parameters()),
        model.provenance());
  }

  /** The SHA-256 of the design's values; empty for a model that does not record it. */
  String contentHash() {
    return provenance.get(CONTENT_HASH) instanceof String hash ? hash : "";
  }

  /** The saved parameters, or else estimates of whatever the settings leave open. */
  Parameters fit() {
    return saved.orElseGet(() -> Fitter.fit(design, settings));
  }

  SavedModel toSave(Parameters parameters) {
    return new SavedModel(design, inputs, response, sourceRows, parameters, settings, provenance);
  }

  /** Says what the parameters are, and builds the indexes. */
  Emulator index(Parameters parameters, Console console) {
    console.say(ModelSummary.of(this, parameters));
    if (settings.get(Settings.METHOD) == Method.FEATURE) {
      long bytes = Emulator.bytesNeeded(design.rows(), design.inputs(), settings);
      console.say(
          "Computing features. With them the model takes up to " + Units.bytes(bytes) + ".");
    }
    Emulator emulator = Emulator.of(design, parameters, settings);
    emulator
        .features()
        .ifPresent(
            features ->
                console.say(
                    String.format(
                        "The %s capture %s of the kernel, and take %s.",
                        Units.count(features.count(), "feature"),
                        Units.percent(features.captured()),
                        Units.bytes(features.bytes()))));
    return emulator;
  }
}
