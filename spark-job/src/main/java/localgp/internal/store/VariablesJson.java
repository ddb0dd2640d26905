package localgp.internal.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import localgp.internal.variable.Levels;
import localgp.internal.variable.Recording;
import localgp.internal.variable.Variables;

/** The keys of model.json and of _run.json that name a model's columns. */
public final class VariablesJson {
  private static final String NOISE_SD = "noise_sd";
  private static final String LEVELS = "levels";

  private static final String WORDS = "response_words";
  private static final String SIDES = "sides";
  private static final String DECLARED = "sides_declared";

  private VariablesJson() {}

  /** What one response has of its own, beside its name. */
  public static void write(Recording recording, ObjectNode json) {
    if (!recording.words().isEmpty()) {
      recording.words().forEach(json.putArray(WORDS)::add);
    }
    if (recording.sides() != null) {
      json.put(SIDES, recording.sides()).put(DECLARED, recording.declared());
    }
  }

  public static Recording recording(JsonNode json) {
    List<String> words = new ArrayList<>();
    json.path(WORDS).forEach(word -> words.add(word.asText()));
    return new Recording(
        List.copyOf(words), json.path(SIDES).textValue(), json.path(DECLARED).asBoolean());
  }

  public static void write(Variables variables, ObjectNode json) {
    variables.inputs().forEach(json.putArray("inputs")::add);
    json.put("response", variables.response());
    if (variables.noiseSd() != null) {
      json.put(NOISE_SD, variables.noiseSd());
    }
    if (!variables.levels().byInput().isEmpty()) {
      ObjectNode named = json.putObject(LEVELS);
      new TreeMap<>(variables.levels().byInput())
          .forEach(
              (input, levels) ->
                  levels.forEach(named.putArray(variables.inputs().get(input))::add));
    }
  }

  static Variables read(CheckedJson json) {
    List<String> inputs = json.texts("inputs");
    json.require("inputs", !inputs.isEmpty());
    Map<Integer, List<String>> byInput = new HashMap<>();
    if (json.node().has(LEVELS)) {
      // From format 3 on, an update may have put levels after the sorted ones.
      boolean appended = json.node().path("format_version").asInt() >= 3;
      CheckedJson named = json.object(LEVELS);
      named
          .node()
          .fieldNames()
          .forEachRemaining(
              name -> {
                List<String> levels = named.texts(name);
                Stream<String> distinct = levels.stream().distinct();
                boolean valid = levels.equals((appended ? distinct : distinct.sorted()).toList());
                json.require(LEVELS, valid && inputs.contains(name));
                byInput.put(inputs.indexOf(name), List.copyOf(levels));
              });
    }
    return new Variables(
        inputs,
        json.get("response", JsonNode::isTextual).textValue(),
        json.node().has(NOISE_SD) ? json.get(NOISE_SD, JsonNode::isTextual).textValue() : null,
        new Levels(byInput));
  }
}
