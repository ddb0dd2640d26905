package localgp.internal.publish;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * Everything that decides a result. Two runs with equal identities do the same job.
 *
 * @param options the given options that matter, by name
 * @param data a fingerprint of what each data option names, by the option's name
 */
public record JobIdentity(String command, Map<String, String> options, Map<String, String> data) {
  private static final String DEFAULT = "left to its default";

  /** What differs from an earlier job, in words. */
  List<String> changesSince(JobIdentity earlier) {
    List<String> changes = new ArrayList<>();
    if (!command.equals(earlier.command)) {
      changes.add("the command was " + earlier.command);
    }
    for (String name : differing(earlier.data, data)) {
      String change = data.containsKey(name) ? " was not given before" : " is no longer given";
      boolean both = data.containsKey(name) && earlier.data.containsKey(name);
      changes.add(both ? "the data of --" + name + " has changed" : "--" + name + change);
    }
    for (String name : differing(earlier.options, options)) {
      String was = earlier.options.getOrDefault(name, DEFAULT);
      changes.add(
          "--" + name + " was " + was + " and is now " + options.getOrDefault(name, DEFAULT));
    }
    return changes;
  }

  private static Set<String> differing(Map<String, String> before, Map<String, String> now) {
    Set<String> names = new TreeSet<>(before.keySet());
    names.addAll(now.keySet());
    names.removeIf(name -> Objects.equals(before.get(name), now.get(name)));
    return names;
  }

  ObjectNode toJson() {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    new TreeMap<>(options).forEach(json.putObject("options")::put);
    new TreeMap<>(data).forEach(json.putObject("data")::put);
    return json;
  }

  /** The job of a manifest or of a draft's header. */
  static JobIdentity in(JsonNode json) {
    return new JobIdentity(
        json.path("command").asText(), texts(json.at("/job/options")), texts(json.at("/job/data")));
  }

  private static Map<String, String> texts(JsonNode object) {
    Map<String, String> texts = new TreeMap<>();
    object.fieldNames().forEachRemaining(name -> texts.put(name, object.path(name).asText()));
    return texts;
  }
}
