package localgp.internal.store;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoublePredicate;
import java.util.function.Predicate;
import java.util.function.Supplier;
import localgp.internal.model.Calibration;
import localgp.internal.model.Design;
import localgp.internal.model.Parameters;
import localgp.settings.BadInputException;
import localgp.settings.Kernel;
import localgp.settings.Settings;

/** A model's model.json. Its keys are spelled out here, so that no refactoring changes them. */
final class ModelJson {
  private static final String FORMAT = "localgp-model";
  private static final ObjectMapper JSON = new ObjectMapper();

  private final JsonNode root;
  private final String label;

  private ModelJson(JsonNode root, String label) {
    this.root = root;
    this.label = label;
  }

  static byte[] write(SavedModel model) throws IOException {
    ObjectNode root = JSON.createObjectNode();
    root.put("format", FORMAT).put("format_version", ModelFolder.FORMAT_VERSION);
    model.inputs().forEach(root.putArray("inputs")::add);
    root.put("response", model.response());
    root.put("rows", model.design().rows()).put("dropped_rows", model.sourceRows().dropped());
    Parameters given = model.parameters();
    ObjectNode parameters = root.putObject("parameters");
    parameters.put("kernel", Settings.KERNEL.format(given.kernel())).put("power", given.power());
    given.theta().forEach(parameters.putArray("theta")::add);
    parameters.put("nugget", given.nugget()).put("intercept", given.intercept());
    given.slopes().forEach(parameters.putArray("slopes")::add);
    parameters.put("local_variance", given.localVariance());
    parameters.put("process_variance", given.processVariance());
    ObjectNode calibration = parameters.putObject("calibration");
    given.calibration().unitVariances().forEach(calibration.putArray("unit_variances")::add);
    given.calibration().factors().forEach(calibration.putArray("factors")::add);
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
        json.get(root, "format_version", n -> n.isIntegralNumber() && n.asLong() > 0).asLong();
    if (version > ModelFolder.FORMAT_VERSION) {
      throw new BadInputException(
          String.format(
              "The model %s has format version %s, and this localgp reads up to version %s. Use a"
                  + " newer localgp, or fit the model again.",
              label, version, ModelFolder.FORMAT_VERSION));
    }
    return json;
  }

  int rows() {
    return get(root, "rows", node -> node.isInt() && node.intValue() > 0).intValue();
  }

  List<String> inputs() {
    List<String> names = new ArrayList<>();
    for (JsonNode name : get(root, "inputs", node -> node.isArray() && !node.isEmpty())) {
      names.add(require(name, "inputs", JsonNode::isTextual).textValue());
    }
    return names;
  }

  SavedModel toModel(DesignFile.Rows rows) {
    int dropped =
        get(root, "dropped_rows", node -> node.isInt() && node.intValue() >= 0).intValue();
    Map<String, Object> provenance =
        JSON.convertValue(
            get(root, "provenance", JsonNode::isObject),
            new TypeReference<LinkedHashMap<String, Object>>() {});
    Map<String, String> settings = new LinkedHashMap<>();
    JsonNode given = get(root, "settings", JsonNode::isObject);
    given
        .fieldNames()
        .forEachRemaining(
            name -> settings.put(name, get(given, name, JsonNode::isTextual).asText()));
    Design design = rows.design();
    return new SavedModel(
        design,
        inputs(),
        get(root, "response", JsonNode::isTextual).textValue(),
        rows.sourceRows(dropped, label),
        parameters(design.inputs()),
        understood(() -> Settings.defaults().with(settings)),
        provenance);
  }

  private Parameters parameters(int inputs) {
    JsonNode node = get(root, "parameters", JsonNode::isObject);
    String family =
        get(node, "kernel", text -> text.isTextual() && !text.asText().equals("auto")).asText();
    Kernel kernel = understood(() -> Settings.KERNEL.parse(family));
    boolean powered = kernel == Kernel.POWER_EXPONENTIAL;
    return new Parameters(
        kernel,
        powered ? number(node, "power", p -> p > 0 && p <= 2) : node.path("power").asDouble(),
        numbers(
            get(node, "theta", list -> list.isArray() && list.size() == inputs),
            "theta",
            t -> t > 0),
        number(node, "nugget", g -> g >= 0),
        number(node, "intercept", any -> true),
        numbers(
            get(
                node,
                "slopes",
                list -> list.isArray() && (list.isEmpty() || list.size() == inputs)),
            "slopes",
            any -> true),
        get(node, "local_variance", JsonNode::isBoolean).booleanValue(),
        number(node, "process_variance", v -> v >= 0),
        calibration(get(node, "calibration", JsonNode::isObject)));
  }

  private Calibration calibration(JsonNode node) {
    JsonNode knots = get(node, "unit_variances", JsonNode::isArray);
    JsonNode factors = get(node, "factors", list -> list.isArray() && list.size() == knots.size());
    List<Double> values = numbers(knots, "unit_variances", v -> v > 0);
    require(knots, "unit_variances", list -> values.equals(values.stream().sorted().toList()));
    return new Calibration(values, numbers(factors, "factors", f -> f > 0));
  }

  /** A later release may add an option or a kernel without changing the format. */
  private <T> T understood(Supplier<T> reading) {
    try {
      return reading.get();
    } catch (BadInputException e) {
      throw BadInputException.of("The model %s needs a newer localgp. %s", label, e.message())
          .causedBy(e);
    }
  }

  private List<Double> numbers(JsonNode list, String key, DoublePredicate check) {
    List<Double> values = new ArrayList<>();
    list.forEach(each -> values.add(require(each, key, finite(check)).doubleValue()));
    return values;
  }

  private double number(JsonNode parent, String key, DoublePredicate check) {
    return get(parent, key, finite(check)).doubleValue();
  }

  private static Predicate<JsonNode> finite(DoublePredicate check) {
    return node ->
        node.isNumber() && Double.isFinite(node.doubleValue()) && check.test(node.doubleValue());
  }

  private JsonNode get(JsonNode parent, String key, Predicate<JsonNode> check) {
    return require(parent.path(key), key, check);
  }

  private JsonNode require(JsonNode node, String key, Predicate<JsonNode> check) {
    if (!check.test(node)) {
      throw ModelFolder.damaged(label, "model.json has no valid " + key);
    }
    return node;
  }
}
