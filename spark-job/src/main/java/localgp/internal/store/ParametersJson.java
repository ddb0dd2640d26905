package localgp.internal.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import localgp.internal.model.Calibration;
import localgp.internal.model.Parameters;
import localgp.settings.Kernel;
import localgp.settings.Settings;

/** The key "parameters" of model.json, of _run.json and of an unfinished run's plan. */
public final class ParametersJson {
  private ParametersJson() {}

  public static void write(Parameters given, ObjectNode parent) {
    ObjectNode json = parent.putObject("parameters");
    json.put("kernel", Settings.KERNEL.format(given.kernel())).put("power", given.power());
    given.theta().forEach(json.putArray("theta")::add);
    json.put("nugget", given.nugget()).put("intercept", given.intercept());
    given.slopes().forEach(json.putArray("slopes")::add);
    json.put("local_variance", given.localVariance());
    json.put("process_variance", given.processVariance());
    ObjectNode calibration = json.putObject("calibration");
    given.calibration().unitVariances().forEach(calibration.putArray("unit_variances")::add);
    given.calibration().factors().forEach(calibration.putArray("factors")::add);
  }

  public static Parameters read(CheckedJson parent, int inputs) {
    CheckedJson json = parent.object("parameters");
    Kernel kernel = Settings.KERNEL.parse(json.get("kernel", JsonNode::isTextual).asText());
    json.require("kernel", kernel != Kernel.AUTO);
    List<Double> theta = json.numbers("theta", t -> t > 0);
    json.require("theta", theta.size() == inputs);
    List<Double> slopes = json.numbers("slopes", any -> true);
    json.require("slopes", slopes.isEmpty() || slopes.size() == inputs);
    return new Parameters(
        kernel,
        kernel == Kernel.POWER_EXPONENTIAL
            ? json.number("power", p -> p > 0 && p <= 2)
            : json.node().path("power").asDouble(),
        theta,
        json.number("nugget", g -> g >= 0),
        json.number("intercept", any -> true),
        slopes,
        json.get("local_variance", JsonNode::isBoolean).booleanValue(),
        json.number("process_variance", v -> v >= 0),
        calibration(json.object("calibration")));
  }

  private static Calibration calibration(CheckedJson json) {
    List<Double> knots = json.numbers("unit_variances", v -> v > 0);
    json.require("unit_variances", knots.equals(knots.stream().sorted().toList()));
    List<Double> factors = json.numbers("factors", f -> f > 0);
    json.require("factors", factors.size() == knots.size());
    return new Calibration(knots, factors);
  }
}
