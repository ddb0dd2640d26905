package localgp.internal.publish;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import localgp.settings.BadInputException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** The {@code _run.json} of a result: what was run, and which files make up the whole. */
public record Manifest(JsonNode json) {
  public static final String NAME = "_run.json";

  static final int FORMAT_VERSION = 1;

  private static final String PROGRAM = "localgp";
  private static final String INDEX = "index";

  static Manifest of(String runId, JobIdentity job, ObjectNode record, Collection<Part> parts) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.put("program", PROGRAM).put("format_version", FORMAT_VERSION).put("run_id", runId);
    json.put("command", job.command());
    json.setAll(record);
    json.set("job", job.toJson());
    ArrayNode files = json.putArray("files");
    parts.forEach(part -> files.addObject().put("name", part.name()).put("bytes", part.bytes()));
    return new Manifest(json);
  }

  Manifest indexedBy(String name) {
    return new Manifest(json.<ObjectNode>deepCopy().put(INDEX, name));
  }

  /**
   * Reads the manifest of a finished result.
   *
   * @throws BadInputException if the folder holds no result, or lacks some of it
   */
  public static Manifest read(Path result, Configuration hadoop) throws IOException {
    Folder folder = Folder.at(result, hadoop);
    String absent = folder + " is not a finished localgp result: it has no " + NAME + ".";
    Manifest manifest = in(folder).orElseThrow(() -> new BadInputException(absent));
    manifest.requireWhole(folder, "Run the job again with --overwrite.");
    return manifest;
  }

  static Optional<Manifest> in(Folder folder) throws IOException {
    Optional<JsonNode> json =
        folder.readJson(NAME).filter(node -> node.path("program").asText().equals(PROGRAM));
    json.ifPresent(node -> requireKnownFormat(node, folder));
    return json.map(Manifest::new);
  }

  static void requireKnownFormat(JsonNode json, Folder folder) {
    int version = json.path("format_version").asInt();
    if (version != FORMAT_VERSION) {
      throw BadInputException.of(
          "%s has format version %s, but this localgp knows version %s. Use the localgp that wrote"
              + " it, or a newer one.",
          folder, version, FORMAT_VERSION);
    }
  }

  void requireWhole(Folder folder, String remedy) throws IOException {
    Optional<String> damage = damageIn(folder);
    if (damage.isPresent()) {
      throw new BadInputException(
          "The result in " + folder + " is damaged: " + damage.get() + ". " + remedy);
    }
  }

  /** The first file that the folder lacks or holds in another size, in words. */
  Optional<String> damageIn(Folder folder) throws IOException {
    Map<String, Long> found = folder.sizes();
    return damageAmong(found)
        .or(() -> index().filter(name -> !found.containsKey(name)).map(n -> n + " is missing"));
  }

  /** The same, whatever has become of the index. */
  Optional<String> damageAmong(Map<String, Long> found) {
    return sizes().entrySet().stream()
        .filter(file -> !file.getValue().equals(found.get(file.getKey())))
        .map(Map.Entry::getKey)
        .map(name -> name + (found.containsKey(name) ? " has changed in size" : " is missing"))
        .findFirst();
  }

  /** The names of the result's files, in the order of their rows. */
  public List<String> files() {
    return List.copyOf(sizes().keySet());
  }

  /** The name of its {@link Index}, which is not among its {@link #files}. */
  Optional<String> index() {
    return Optional.ofNullable(json.path(INDEX).textValue());
  }

  /** Its files and any index. */
  List<String> names() {
    return Stream.concat(files().stream(), index().stream()).toList();
  }

  Map<String, Long> sizes() {
    Map<String, Long> sizes = new LinkedHashMap<>();
    json.path("files").forEach(f -> sizes.put(f.path("name").asText(), f.path("bytes").asLong()));
    return sizes;
  }

  String runId() {
    return json.path("run_id").asText();
  }

  JobIdentity job() {
    return JobIdentity.in(json);
  }
}
