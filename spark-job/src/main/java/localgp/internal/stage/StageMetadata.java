package localgp.internal.stage;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.function.Function;
import localgp.internal.table.scan.Names;
import localgp.settings.BadInputException;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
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
    root.setAll(ParamsJson.of(stage));
    try (OutputStream out = files.create(new Path(folder, NAME), false)) {
      out.write(JSON.writeValueAsBytes(root));
      out.write('\n');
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
    return ParamsJson.apply(root, create.apply(root.path("uid").asText()));
  }

  private static JsonNode parse(FileSystem files, Path folder) throws IOException {
    Path path = new Path(folder, NAME);
    if (!files.exists(path) || !files.getFileStatus(path).isFile()) {
      throw new BadInputException(
          folder + " is not a saved localgp stage. Load a pipeline with Spark's own classes.");
    }
    try (InputStream in = files.open(path)) {
      JsonNode root = JSON.readTree(in);
      if (root.path("uid").isTextual() && root.path(ParamsJson.GIVEN).isObject()) {
        return root;
      }
      throw new BadInputException(path + " is damaged: it lacks the uid or the paramMap.");
    } catch (JacksonException e) {
      throw new BadInputException(path + " is damaged: it is cut short or is not JSON.", e);
    }
  }
}
