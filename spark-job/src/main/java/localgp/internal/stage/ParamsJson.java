package localgp.internal.stage;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.UncheckedIOException;
import java.util.function.BiConsumer;
import localgp.internal.table.scan.Names;
import localgp.settings.BadInputException;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;

/** The values and the defaults of a stage's parameters, in Spark's own notation. */
public final class ParamsJson {
  static final String GIVEN = "paramMap";

  private static final String DEFAULTS = "defaultParamMap";
  private static final ObjectMapper JSON = new ObjectMapper();

  private ParamsJson() {}

  public static ObjectNode of(Params stage) {
    ObjectNode root = JSON.createObjectNode();
    ObjectNode given = root.putObject(GIVEN);
    ObjectNode defaults = root.putObject(DEFAULTS);
    for (Param<?> param : stage.params()) {
      encode(stage, param, given, defaults);
    }
    return root;
  }

  private static <T> void encode(
      Params stage, Param<T> param, ObjectNode given, ObjectNode defaults) {
    try {
      if (stage.isSet(param)) {
        given.set(param.name(), JSON.readTree(param.jsonEncode(stage.getOrDefault(param))));
      }
      if (stage.hasDefault(param)) {
        defaults.set(param.name(), JSON.readTree(param.jsonEncode(stage.getDefault(param).get())));
      }
    } catch (JacksonException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Gives the stage these values and defaults. A value of null clears its parameter. */
  public static <S extends Params> S apply(JsonNode root, S stage) {
    decode(root.path(DEFAULTS), stage, stage::setDefault);
    decode(root.path(GIVEN), stage, stage::set);
    return stage;
  }

  private static void decode(JsonNode values, Params stage, BiConsumer<Param<Object>, Object> set) {
    for (var entry : values.properties()) {
      String name = entry.getKey();
      if (entry.getValue().isNull()) {
        if (stage.hasParam(name)) {
          stage.clear(stage.getParam(name));
        }
      } else if (stage.hasParam(name)) {
        Param<Object> param = stage.getParam(name);
        set.accept(param, param.jsonDecode(entry.getValue().toString()));
      } else {
        throw new BadInputException(
            "The stage has a parameter " + Names.quote(name) + ". Use a newer localgp.");
      }
    }
  }
}
