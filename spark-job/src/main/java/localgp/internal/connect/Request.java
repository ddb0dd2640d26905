package localgp.internal.connect;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.Optional;
import localgp.internal.stage.ParamsJson;
import localgp.settings.BadInputException;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;

/** What a client sends with each call: the state of its stage, as JSON. */
record Request(JsonNode json) {
  private static final ObjectMapper JSON = new ObjectMapper();

  static Param<String> param(Params standIn) {
    return new Param<>(standIn, "request", "The state of the client's stage, as JSON.");
  }

  static Request in(Params standIn) {
    Param<String> param = param(standIn);
    try {
      return new Request(JSON.readTree(standIn.isSet(param) ? standIn.getOrDefault(param) : "{}"));
    } catch (JacksonException e) {
      throw new BadInputException("The request is not JSON. Use localgp.LocalGPRegressor.", e);
    }
  }

  /** Gives a stage the client's parameters. */
  <S extends Params> S applyTo(S stage) {
    return ParamsJson.apply(json, stage);
  }

  /** The response that the client's model is restricted to. */
  Optional<String> response() {
    return Optional.ofNullable(json.path("response").textValue());
  }

  /** Whether {@code transform} is to give the stage's {@link Description}. */
  boolean asksForDescription() {
    return json.path("describe").asBoolean();
  }

  /** The response, if it is the model that {@code forResponse} gives that is to be described. */
  Optional<String> describedResponse() {
    return Optional.ofNullable(json.path("forResponse").textValue());
  }
}
