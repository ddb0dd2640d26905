package localgp.internal.store;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import localgp.internal.model.Parameters;
import localgp.internal.training.ResponseColumns;
import localgp.internal.training.TrainingData;
import localgp.internal.variable.NamedColumns;
import localgp.internal.variable.Variables;
import localgp.settings.BadInputException;
import localgp.settings.Settings;

/** A model's model.json. Its keys are spelled out here, so that no refactoring changes them. */
final class ModelJson {
  private static final String FORMAT = "localgp-model";
  private static final ObjectMapper JSON = new ObjectMapper();

  private final CheckedJson root;
  private final String label;

  private ModelJson(JsonNode root, String label) {
    this.root =
        new CheckedJson(root, key -> ModelFolder.damaged(label, "model.json has no valid " + key));
    this.label = label;
  }

  static byte[] write(SavedModel model, ResponseColumns columns) throws IOException {
    ObjectNode root = JSON.createObjectNode();
    root.put("format", FORMAT).put("format_version", ModelFolder.FORMAT_VERSION);
    VariablesJson.write(model.data().variables(), root);
    root.put("rows", columns.values()[0].length)
        .put("dropped_rows", columns.sourceRows().dropped());
    ParametersJson.writeEach(model, root);
    RegionsJson.write(model.regions(), root);
    model.settings().asText().forEach(root.putObject("settings")::put);
    root.set("provenance", JSON.valueToTree(model.provenance()));
    DefaultPrettyPrinter printer =
        new DefaultPrettyPrinter().withObjectIndenter(new DefaultIndenter("  ", "\n"));
    return (JSON.writer(printer).writeValueAsString(root) + "\n").getBytes(StandardCharsets.UTF_8);
  }

  /** Reads as far as the format and its version, and refuses any but ours. */
  static ModelJson parse(byte[] bytes, String label) {
    JsonNode root;
    try {
      root = JSON.readTree(bytes);
    } catch (IOException e) {
      throw ModelFolder.damaged(label, "model.json is cut short or is not JSON");
    }
    if (root.isMissingNode()) {
      throw ModelFolder.damaged(label, "model.json is empty");
    } else if (!root.path("format").asText().equals(FORMAT)) {
      throw new BadInputException(label + " is not a model: its model.json is not localgp's.");
    }
    ModelJson json = new ModelJson(root, label);
    long version =
        json.root.get("format_version", n -> n.isIntegralNumber() && n.asLong() > 0).asLong();
    if (version > ModelFolder.FORMAT_VERSION) {
      throw BadInputException.of(
          "The model %s has format version %s, and this localgp reads up to version %s. Use a"
              + " newer localgp, or fit the model again.",
          label, version, ModelFolder.FORMAT_VERSION);
    }
    return json;
  }

  int rows() {
    return root.get("rows", node -> node.isInt() && node.intValue() > 0).intValue();
  }

  int droppedRows() {
    return root.get("dropped_rows", node -> node.isInt() && node.intValue() >= 0).intValue();
  }

  /** One for each response. */
  List<Variables> variables() {
    Variables first = VariablesJson.read(root);
    return ParametersJson.holders(root).stream()
        .map(
            holder ->
                new Variables(
                    first.inputs(),
                    holder.get("response", JsonNode::isTextual).textValue(),
                    first.noiseSd(),
                    first.levels(),
                    VariablesJson.recording(holder.node())))
        .toList();
  }

  SavedModel toModel(List<TrainingData> rows, RegionsJson.Stores stores) {
    Map<String, String> given = new LinkedHashMap<>();
    CheckedJson options = root.object("settings");
    options
        .node()
        .fieldNames()
        .forEachRemaining(name -> given.put(name, options.get(name, JsonNode::isTextual).asText()));
    List<String> kernels =
        ParametersJson.holders(root).stream()
            .map(holder -> holder.object("parameters").get("kernel", JsonNode::isTextual).asText())
            .toList();
    Settings settings;
    try {
      // A later release may add an option or a kernel without changing the format.
      kernels.forEach(Settings.KERNEL::parse);
      settings = Settings.defaults().with(given);
    } catch (BadInputException e) {
      throw BadInputException.of("The model %s needs a newer localgp. %s", label, e.message())
          .causedBy(e);
    }
    Map<String, Object> provenance =
        JSON.convertValue(root.object("provenance").node(), new TypeReference<>() {});
    root.require("responses", rows.size() == Math.max(1, NamedColumns.responses(settings).size()));
    List<Parameters> fits = ParametersJson.readEach(root, rows);
    return new SavedModel(rows, fits, settings, provenance, RegionsJson.read(root, fits, stores));
  }
}
