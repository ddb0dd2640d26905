package localgp.internal.job;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.Optional;
import localgp.internal.command.Version;
import localgp.internal.model.Parameters;
import localgp.internal.cluster.ChunkPlan;

/**
 * What a run decides before it predicts. A run that continues it keeps to this, so it need not fit
 * again, and it may have other hardware and more or fewer cores.
 */
record Plan(Parameters parameters, ChunkPlan chunks) {

  ObjectNode toJson(Training training) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.put("localgp", Version.NUMBER).put("train_sha256", training.contentHash());
    json.put("rows", chunks.rows()).put("chunks", chunks.chunks());
    json.set("parameters", ParametersJson.write(parameters));
    return json;
  }

  static Plan fromJson(JsonNode json) throws IOException {
    return new Plan(
        ParametersJson.read(json.path("parameters")),
        new ChunkPlan(json.path("rows").asLong(), json.path("chunks").asInt()));
  }

  /** A change since the plan was made that the files' sizes and times did not give away. */
  static Optional<String> changeSince(JsonNode json, Training training, long locations) {
    String version = json.path("localgp").asText();
    if (!version.equals(Version.NUMBER)) {
      return Optional.of("localgp " + version + " began the run");
    } else if (!json.path("train_sha256").asText().equals(training.contentHash())) {
      return Optional.of("the values in the training data have changed");
    } else if (json.path("rows").asLong() != locations) {
      return Optional.of("the number of locations has changed");
    }
    return Optional.empty();
  }
}
