package localgp.internal.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import localgp.internal.command.Units;
import localgp.internal.model.ProcessModel;
import localgp.internal.store.VariablesJson;
import localgp.internal.summary.InputRole;
import localgp.internal.variable.Recording;

/** What a result's {@code _run.json} says, as the report needs it and in words. */
record Run(JsonNode json, String suffix) {

  /** Each response as a run by itself, with the suffix of its columns. */
  static List<Run> each(JsonNode record) {
    if (!record.has("responses")) {
      return List.of(new Run(record, ""));
    }
    List<Run> runs = new ArrayList<>();
    ObjectNode common = record.<ObjectNode>deepCopy().without("responses");
    for (JsonNode own : record.get("responses")) {
      ObjectNode options =
          common.get("options").<ObjectNode>deepCopy().setAll((ObjectNode) own.get("options"));
      ObjectNode merged = common.deepCopy().setAll((ObjectNode) own);
      runs.add(new Run(merged.set("options", options), "_" + own.path("response").asText()));
    }
    return runs;
  }

  List<String> inputs() {
    List<String> names = new ArrayList<>();
    json.path("inputs").forEach(name -> names.add(name.asText()));
    return names;
  }

  String response() {
    return json.path("response").asText();
  }

  long rows() {
    return json.path("rows").asLong();
  }

  String option(String name) {
    return json.path("options").path(name).asText();
  }

  Recording recording() {
    return VariablesJson.recording(json);
  }

  Distribution distribution() {
    return Distribution.read(json);
  }

  boolean isNumeric(int input) {
    return !json.path("levels").has(inputs().get(input));
  }

  double[] relevance() {
    return IntStream.range(0, inputs().size())
        .mapToDouble(input -> json.path("relevance").path(input).asDouble())
        .toArray();
  }

  /** With the input's role, unless that is the usual one. */
  String lengthscale(int input, String unit) {
    double theta = json.at("/parameters/theta").path(input).asDouble();
    String role = json.at("/summaries/roles").path(input).asText(InputRole.LINEAR.word());
    if (theta >= ProcessModel.INACTIVE) {
      return role.equals(InputRole.COVARIATE.word()) ? role : InputRole.INACTIVE.word();
    }
    String note = role.equals(InputRole.LINEAR.word()) ? "" : " (" + role + ")";
    return Units.number(Math.sqrt(theta)) + unit + note;
  }

  void describe(ObjectNode page) {
    page.put("response", response()).put("rows", rows());
    page.put("level", Units.number(100 * distribution().level()) + "%");
    page.put("latent", Boolean.parseBoolean(option("latent")));
    page.put(
        "summary",
        String.format(
            "%s, from %s with %s.",
            Units.count(rows(), "location"),
            Units.count(json.at("/training/rows").asLong(), "training row"),
            Units.count(inputs().size(), "input")));
    page.set("statuses", json.get("status_counts"));
    page.set("findings", json.get("findings"));
    page.set("distribution", json.get("distribution"));
    page.put("discounted", json.path("discounted_rows").size());
    page.set("summaries", json.get("summaries"));
    if (json.has("summaries")) {
      page.set("model", json.at("/summaries/model"));
    } else {
      describeFirstModel(page.putObject("model"));
    }
    describeJob(page.putObject("run"));
    // These are long, and most grow with the data.
    ObjectNode record =
        json.<ObjectNode>deepCopy().remove(List.of("files", "summaries", "discounted_rows"));
    if (record.get("parameters") instanceof ObjectNode parameters) {
      parameters.remove("process");
    }
    page.set("record", record);
  }

  /** The first release recorded no words for its model. */
  private void describeFirstModel(ObjectNode facts) {
    JsonNode parameters = json.path("parameters");
    String kernel = parameters.path("kernel").asText();
    facts.put("Kernel", kernel + (option("kernel").equals(kernel) ? " (given)" : ""));
    if (kernel.equals("power-exponential")) {
      facts.put("Power", parameter("power", "power"));
    }
    facts.put("Theta", option("theta").isEmpty() ? "estimated for each input" : "given");
    facts.put("Nugget", parameter("nugget", "nugget")).put("Mean", option("mean"));
    facts.put(
        "Process variance",
        distribution().mostFreedom() > 0
            ? "estimated on each sub-design"
            : Units.number(parameters.path("process_variance").asDouble()));
    facts.put("Local estimate", option("local-mle"));
    facts.put(
        "Search",
        String.format(
            "%s, for %s of %s candidates", option("method"), option("size"), option("candidates")));
  }

  private String parameter(String key, String option) {
    return Units.number(json.path("parameters").path(key).asDouble())
        + (option(option).isEmpty() ? "" : " (given)");
  }

  private static String source(JsonNode input) {
    String version = input.at("/table/version").asText("");
    return input.path("given").asText() + (version.isEmpty() ? "" : " (version " + version + ")");
  }

  private void describeJob(ObjectNode facts) {
    JsonNode data = json.path("data");
    data.fieldNames().forEachRemaining(name -> facts.put("--" + name, source(data.path(name))));
    long dropped = json.at("/training/dropped_rows").asLong();
    if (dropped > 0) {
      facts.put("Dropped", Units.count(dropped, "training row") + " with a missing value");
    }
    facts.put("Finished", json.path("finished").asText().replace("T", " ").replace("Z", " UTC"));
    facts.put(
        "Time",
        String.format(
            "%s on %s (fit %s, prediction %s)",
            seconds("total"),
            Units.count(json.path("cores").asLong(), "core"),
            seconds("fit"),
            seconds("predict")));
    facts.put("Vector path", json.path("vector_path").asBoolean() ? "yes" : "no");
    JsonNode versions = json.path("versions");
    facts.put(
        "Versions",
        String.format(
            "localgp %s, Spark %s, Java %s",
            versions.path("localgp").asText(),
            versions.path("spark").asText(),
            versions.path("java").asText()));
  }

  private String seconds(String phase) {
    return Units.duration(json.path("seconds").path(phase).asDouble());
  }
}
