package localgp.internal.job;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Optional;
import localgp.internal.cluster.ChunkPlan;
import localgp.internal.command.Option;
import localgp.internal.command.Version;
import localgp.internal.engine.Training;
import localgp.internal.store.CheckedJson;
import localgp.internal.store.ParametersJson;
import localgp.internal.store.SavedModel;
import localgp.settings.BadInputException;
import localgp.settings.Method;
import localgp.settings.Placement;
import localgp.settings.Settings;

/**
 * What a run decides before it predicts. A run that continues it keeps to this, so it need not fit
 * again, and it may have other hardware and more or fewer cores.
 */
record Plan(SavedModel model, ChunkPlan chunks) {
  /** Its numbers are still given for its parameters, so its runs can be continued. */
  private static final String FIRST_RELEASE = "0.1.0";

  /** The first release's default method, which its plans leave unsaid. */
  private static final Method FIRST_METHOD = Method.MAX_DISTANCE;

  private static final String DESIGN = "design";

  ObjectNode toJson(List<Input> inputs) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.put("localgp", Version.NUMBER).put("train_sha256", Training.of(model).contentHash());
    json.put("rows", chunks.rows()).put("chunks", chunks.chunks());
    json.put("grain", chunks.grain()).put(DESIGN, Settings.DESIGN.format(model.placement()));
    json.put("method", Settings.METHOD.format(model.parameters().method(model.settings())));
    ParametersJson.writeEach(model, json);
    for (Input input : inputs) {
      if (input.table().isPresent()) {
        ObjectNode table = input.table().get().deepCopy().put("given", input.given());
        json.set(key(input.option()), table.put("fingerprint", input.fingerprint()));
      }
    }
    return json;
  }

  /** The releases that leave it unsaid could only broadcast. */
  static Placement placementOf(JsonNode json) {
    return Settings.DESIGN.parse(json.path(DESIGN).asText("broadcast"));
  }

  /** The {@code given}, {@code version} and {@code fingerprint} of a {@code table:NAME}. */
  static JsonNode tableOf(JsonNode json, Option option) {
    return json.path(key(option));
  }

  private static String key(Option option) {
    return option.name() + "_table";
  }

  static Plan fromJson(JsonNode json, Training training) {
    CheckedJson checked =
        new CheckedJson(
            json,
            key ->
                BadInputException.of(
                    "The unfinished run's plan has no valid %s. Start afresh, with {overwrite} and no {resume}.",
                    key));
    Settings given = training.settings();
    Method method =
        json.has("method")
            ? Settings.METHOD.parse(json.path("method").asText())
            : given.given(Settings.METHOD).orElse(FIRST_METHOD);
    return new Plan(
        new SavedModel(
            training.rows(),
            ParametersJson.readEach(checked, training.rows()),
            // Several responses may each have chosen a method, which their parameters tell.
            training.rows().size() > 1 ? given : given.with(Settings.METHOD, method),
            training.provenance()),
        new ChunkPlan(
            json.path("rows").asLong(),
            checked.get("chunks", JsonNode::isInt).asInt(),
            json.path("grain").asInt(1)));
  }

  /** A change since the plan was made that the files' sizes and times did not give away. */
  static Optional<String> changeSince(JsonNode json, Training training, long locations) {
    String version = json.path("localgp").asText();
    if (!version.equals(Version.NUMBER) && !version.equals(FIRST_RELEASE)) {
      return Optional.of("localgp " + version + " began the run");
    } else if (!json.path("train_sha256").asText().equals(training.contentHash())) {
      return Optional.of("the values in the training data have changed");
    } else if (json.path("rows").asLong() != locations) {
      return Optional.of("the number of locations has changed");
    }
    return Optional.empty();
  }
}
