package localgp.internal.stage;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.function.BiConsumer;
import java.util.function.Function;
import localgp.internal.table.scan.Names;
import localgp.settings.BadInputException;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;

/**
 * A stage's class and parameters, as the line of JSON from which a pipeline learns what to load.
 * Spark's own code for it is private, and differs between its versions.
 */
final class StageMetadata {
  static final String NAME = "metadata";

  private static final int FORMAT_VERSION = 1;
  private static final ObjectMapper JSON = new ObjectMapper();

  private StageMetadata() {}

  static void write(Params stage, String sparkVersion, FileSystem files, Path folder)
      throws IOException {
    ObjectNode root = JSON.createObjectNode();
    root.put("class", stage.getClass().getName()).put("uid", stage.uid());
    root.put("timestamp", System.currentTimeMillis()).put("sparkVersion", sparkVersion);
    root.put("format_version", FORMAT_VERSION);
    ObjectNode given = root.putObject("paramMap");
    ObjectNode defaults = root.putObject("defaultParamMap");
    for (Param<?> param : stage.params()) {
      encode(stage, param, given, defaults);
    }
    try (OutputStream out = files.create(new Path(folder, NAME), false)) {
      out.write(JSON.writeValueAsBytes(root));
      out.write('\n');
    }
  }

  private static <T> void encode(
      Params stage, Param<T> param, ObjectNode given, ObjectNode defaults) throws IOException {
    if (stage.isSet(param)) {
      given.set(param.name(), JSON.readTree(param.jsonEncode(stage.getOrDefault(param))));
    }
    if (stage.hasDefault(param)) {
      defaults.set(param.name(), JSON.readTree(param.jsonEncode(stage.getDefault(param).get())));
    }
  }

  /** Makes a stage from its uid, and gives it the saved parameters. */
  static <S extends Params> S read(
      FileSystem files, Path folder, Class<S> type, Function<String, S> create) throws IOException {
    JsonNode root = parse(files, folder);
    String saved = root.path("class").asText();
    if (!saved.equals(type.getName())) {
      throw new BadInputException(
          folder + " holds a " + Names.quote(saved) + ", not a " + type.getSimpleName() + ".");
    }
    int version = root.path("format_version").asInt();
    if (version != FORMAT_VERSION) {
      throw BadInputException.of(
          "The stage %s has format version %s, and this localgp reads version %s. Use a newer"
              + " localgp.",
          folder, version, FORMAT_VERSION);
    }
    S stage = create.apply(root.path("uid").asText());
    decode(root.path("defaultParamMap"), stage, stage::setDefault);
    decode(root.path("paramMap"), stage, stage::set);
    return stage;
  }

  private static JsonNode parse(FileSystem files, Path folder) throws IOException {
    Path path = new Path(folder, NAME);
    if (!files.exists(path) || !files.getFileStatus(path).isFile()) {
      throw new BadInputException(
          folder + " is not a saved localgp stage. Load a pipeline with Spark's own classes.");
    }
    try (InputStream in = files.open(path)) {
      JsonNode root = JSON.readTree(in);
      if (root.path("uid").isTextual() && root.path("paramMap").isObject()) {
        return root;
      }
      throw new BadInputException(path + " is damaged: it lacks the uid or the paramMap.");
    } catch (JacksonException e) {
      throw new BadInputException(path + " is damaged: it is cut short or is not JSON.", e);
    }
  }

  private static void decode(JsonNode values, Params stage, BiConsumer<Param<Object>, Object> set) {
    values
        .fieldNames()
        .forEachRemaining(
            name -> {
              if (!stage.hasParam(name)) {
                throw new BadInputException(
                    "The stage has a parameter " + Names.quote(name) + ". Use a newer localgp.");
              }
              Param<Object> param = stage.getParam(name);
              set.accept(param, param.jsonDecode(values.get(name).toString()));
            });
  }
}
