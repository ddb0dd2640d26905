package localgp.internal.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import localgp.internal.kernel.Parameter;
import localgp.internal.kernel.Values;
import localgp.internal.model.Calibration;
import localgp.internal.model.Design;
import localgp.internal.model.Embedding;
import localgp.internal.model.Parameters;
import localgp.internal.saved.Fields;
import localgp.internal.training.TrainingData;
import localgp.settings.Kernel;
import localgp.settings.Settings;

/** The key "parameters" of model.json, of _run.json and of an unfinished run's plan. */
public final class ParametersJson {
  /** Holds the whole model, unless the other keys, which are all that format 1 has, do so. */
  private static final String PROCESS = "process";

  private static final String RESPONSES = "responses";

  private static final ObjectMapper JSON = new ObjectMapper();

  private ParametersJson() {}

  /** Under "parameters", or for several responses under that of each of "responses". */
  public static void writeEach(SavedModel model, ObjectNode parent) {
    if (model.rows().size() == 1) {
      write(model, parent);
      return;
    }
    ArrayNode list = parent.putArray(RESPONSES);
    model
        .each()
        .forEach(one -> write(one, list.addObject().put("response", one.data().response())));
  }

  private static void write(SavedModel one, ObjectNode parent) {
    VariablesJson.write(one.data().variables().recording(), parent);
    write(one.parameters(), parent);
  }

  /** The objects that {@link #writeEach} gave "parameters". */
  static List<CheckedJson> holders(CheckedJson parent) {
    if (!parent.node().has(RESPONSES)) {
      return List.of(parent);
    }
    List<CheckedJson> holders = new ArrayList<>();
    parent
        .get(RESPONSES, list -> list.isArray() && !list.isEmpty())
        .forEach(holder -> holders.add(new CheckedJson(holder, parent.invalid())));
    return holders;
  }

  public static List<Parameters> readEach(CheckedJson parent, List<TrainingData> rows) {
    List<CheckedJson> holders = holders(parent);
    parent.require(RESPONSES, holders.size() == rows.size());
    return IntStream.range(0, rows.size())
        .mapToObj(at -> read(holders.get(at), rows.get(at).design()))
        .toList();
  }

  public static void write(Parameters given, ObjectNode parent) {
    ObjectNode json = parent.putObject("parameters");
    json.put("kernel", Settings.KERNEL.format(given.kernel())).put("power", given.power());
    given.theta().forEach(json.putArray("theta")::add);
    json.put("nugget", given.nugget()).put("intercept", given.intercept());
    given.slopes().forEach(json.putArray("slopes")::add);
    json.put("local_variance", given.calibration().local());
    json.put("process_variance", given.processVariance());
    ObjectNode calibration = json.putObject("calibration");
    given.calibration().unitVariances().forEach(calibration.putArray("unit_variances")::add);
    given.calibration().factors().forEach(calibration.putArray("factors")::add);
    if (!given.process().classic() || given.patches() != null || !given.findings().isEmpty()) {
      json.set(PROCESS, JSON.valueToTree(given.save().asMap()));
    }
  }

  private static Parameters read(CheckedJson parent, Design design) {
    CheckedJson json = parent.object("parameters");
    if (!json.node().has(PROCESS)) {
      return readClassic(json, design);
    }
    Fields saved = Fields.of(JSON.convertValue(json.object(PROCESS).node(), Map.class));
    Parameters parameters;
    try {
      parameters = Parameters.load(saved, design.inputs());
      // Mapping one point shows whether the parts' sizes fit each other and the design.
      Embedding embedding = new Embedding(parameters.process());
      // Correlated responses have one input more, which names the response.
      int further = parameters.process().source().orElse(-1) == design.inputs() ? 1 : 0;
      embedding.apply(
          new double[design.inputs() + further], new double[embedding.covariance().width()]);
    } catch (IllegalArgumentException e) {
      throw json.invalid().apply(PROCESS + " (" + e.getMessage() + ")").causedBy(e);
    } catch (IndexOutOfBoundsException e) {
      throw json.invalid().apply(PROCESS + " (a list has the wrong length)").causedBy(e);
    }
    json.require(
        "discounted",
        parameters.process().discounted().stream()
            .allMatch(row -> row >= 0 && row < design.rows()));
    return parameters;
  }

  private static Parameters readClassic(CheckedJson json, Design design) {
    int inputs = design.inputs();
    Kernel kernel = Settings.KERNEL.parse(json.get("kernel", JsonNode::isTextual).asText());
    json.require("kernel", kernel != Kernel.AUTO);
    List<Double> theta = json.numbers("theta", t -> t > 0);
    json.require("theta", theta.size() == inputs);
    List<Double> slopes = json.numbers("slopes", any -> true);
    json.require("slopes", slopes.isEmpty() || slopes.size() == inputs);
    boolean powered = kernel == Kernel.POWER_EXPONENTIAL;
    Values values =
        Values.of(kernel)
            .with(
                Parameter.POWER,
                powered
                    ? json.number("power", p -> p > 0 && p <= 2)
                    : json.node().path("power").asDouble())
            .with(Parameter.NUGGET, json.number("nugget", g -> g >= 0))
            .with(Parameter.INTERCEPT, json.number("intercept", any -> true))
            .with(Parameter.SLOPES, 0, slopes.stream().mapToDouble(slope -> slope).toArray())
            .with(Parameter.VARIANCE, json.number("process_variance", v -> v >= 0));
    boolean local = json.get("local_variance", JsonNode::isBoolean).booleanValue();
    return Parameters.classic(
        design, values, theta, calibration(json.object("calibration"), local));
  }

  private static Calibration calibration(CheckedJson json, boolean local) {
    List<Double> knots = json.numbers("unit_variances", v -> v > 0);
    json.require("unit_variances", knots.equals(knots.stream().sorted().toList()));
    List<Double> factors = json.numbers("factors", f -> f > 0);
    json.require("factors", factors.size() == knots.size());
    return Calibration.of(local, knots, factors);
  }
}
