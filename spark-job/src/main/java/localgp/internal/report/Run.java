package localgp.internal.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import localgp.internal.command.Units;

/** What a result's {@code _run.json} says, as the report needs it and in words. */
record Run(JsonNode json) {
  /** What a fit stores as the theta of an input that never varied in the training data. */
  private static final double IGNORED_THETA = 1e100;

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

  double level() {
    return json.at("/options/level").asDouble();
  }

  double[] relevance() {
    return IntStream.range(0, inputs().size())
        .mapToDouble(input -> json.path("relevance").path(input).asDouble())
        .toArray();
  }

  String lengthscale(int input) {
    double theta = json.at("/parameters/theta").path(input).asDouble();
    return theta >= IGNORED_THETA ? "ignored" : Units.number(Math.sqrt(theta));
  }

  /** The most degrees of freedom of a Student-t prediction; 0 if the predictions are normal. */
  int mostFreedom() {
    return json.at("/parameters/local_variance").asBoolean()
        ? Math.min(json.at("/options/size").asInt(), json.at("/training/rows").asInt())
        : 0;
  }

  void describe(ObjectNode page) {
    page.put("response", response()).put("rows", rows());
    page.put("level", Units.number(100 * level()) + "%");
    page.put("latent", Boolean.parseBoolean(option("latent")));
    page.put(
        "summary",
        String.format(
            "%s, from %s with %s.",
            Units.count(rows(), "location"),
            Units.count(json.at("/training/rows").asLong(), "training row"),
            Units.count(inputs().size(), "input")));
    page.set("statuses", json.get("status_counts"));
    describeModel(page.putObject("model"));
    describeJob(page.putObject("run"));
    // The list of files grows with the result.
    page.set("record", json.<ObjectNode>deepCopy().without("files"));
  }

  private void describeModel(ObjectNode facts) {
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
        mostFreedom() > 0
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

  private void describeJob(ObjectNode facts) {
    JsonNode data = json.path("data");
    data.fieldNames()
        .forEachRemaining(name -> facts.put("--" + name, data.path(name).path("given").asText()));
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
