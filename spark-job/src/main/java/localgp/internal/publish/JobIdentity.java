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

  /** What differs from an earlier job, in words. */
  List<String> changesSince(JobIdentity earlier) {
    List<String> changes = new ArrayList<>();
    if (!command.equals(earlier.command)) {
      changes.add("the command was " + earlier.command);
    }
    for (String name : differing(earlier.data, data)) {
      changes.add(
          !data.containsKey(name)
              ? "--" + name + " is no longer given"
              : earlier.data.containsKey(name)
                  ? "the data of --" + name + " has changed"
                  : "--" + name + " was not given before");
    }
    for (String name : differing(earlier.options, options)) {
      changes.add(
          "--"
              + name
              + " was "
              + earlier.options.getOrDefault(name, "left to its default")
              + " and is now "
              + options.getOrDefault(name, "left to its default"));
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

  static JobIdentity fromJson(String command, JsonNode json) {
    return new JobIdentity(command, texts(json.path("options")), texts(json.path("data")));
  }

  private static Map<String, String> texts(JsonNode object) {
    Map<String, String> texts = new TreeMap<>();
    object.fieldNames().forEachRemaining(name -> texts.put(name, object.path(name).asText()));
    return texts;
  }
}
