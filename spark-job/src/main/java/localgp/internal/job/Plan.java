package localgp.internal.job;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import localgp.internal.command.Version;
import localgp.internal.model.Parameters;
import localgp.internal.spread.ChunkPlan;
import localgp.settings.BadInputException;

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

  /** Refuses changes that the files' sizes and times did not give away. */
  static Plan resume(JsonNode json, Training training, long locations) throws IOException {
    String version = json.path("localgp").asText();
    require(version.equals(Version.NUMBER), "localgp " + version + " began the run");
    require(
        json.path("train_sha256").asText().equals(training.contentHash()),
        "the values in the training data have changed");
    require(json.path("rows").asLong() == locations, "the number of locations has changed");
    return new Plan(
        ParametersJson.read(json.path("parameters")),
        new ChunkPlan(locations, json.path("chunks").asInt()));
  }

  private static void require(boolean same, String change) {
    if (!same) {
      throw new BadInputException(
          "Cannot resume, as "
              + change
              + ". Undo the change, or pass --overwrite without --resume to start afresh.");
    }
  }
}
