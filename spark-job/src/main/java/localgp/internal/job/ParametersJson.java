package localgp.internal.job;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.node.ObjectNode;
import localgp.internal.model.Parameters;
import localgp.settings.Settings;

/** Parameters in {@code _run.json} and in an unfinished run's plan, spelled as in a saved model. */
final class ParametersJson {
  private static final String KERNEL = "kernel";
  private static final ObjectMapper JSON =
      new ObjectMapper().setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE);

  private ParametersJson() {}

  static ObjectNode write(Parameters parameters) {
    ObjectNode json = JSON.valueToTree(parameters);
    return json.put(KERNEL, Settings.KERNEL.format(parameters.kernel()));
  }

  static Parameters read(JsonNode json) throws JsonProcessingException {
    ObjectNode copy = json.deepCopy();
    copy.put(KERNEL, Settings.KERNEL.parse(json.path(KERNEL).asText()).name());
    return JSON.treeToValue(copy, Parameters.class);
  }
}
