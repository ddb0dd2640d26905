package localgp.internal.publish;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import org.apache.spark.SparkContext;

/**
 * One of the drivers that YARN starts for an application, each when it has given up the last. They
 * all have the same options, so what a run leaves is signed: a later attempt takes over its own
 * application's work, and treats any other as the options say.
 *
 * @param application its id; empty if this is no YARN application
 * @param number from 1
 */
public record Attempt(String application, int number) {
  static final Attempt NONE = new Attempt("", 1);

  private static final String KEY = "application";

  /** In client mode, YARN does not start the driver, and there is one attempt. */
  public static Attempt of(SparkContext spark) {
    if (!spark.master().equals("yarn")) {
      return NONE;
    }
    var number = spark.applicationAttemptId();
    return new Attempt(
        spark.applicationId(), number.isEmpty() ? 1 : Integer.parseInt(number.get()));
  }

  ObjectNode sign(ObjectNode json) {
    if (!application.isEmpty()) {
      json.putObject(KEY).put("id", application).put("attempt", number);
    }
    return json;
  }

  /** Whether an earlier attempt of this application signed it. */
  boolean follows(JsonNode signed) {
    JsonNode signature = signed.path(KEY);
    return application.equals(signature.path("id").textValue())
        && signature.path("attempt").asInt() < number;
  }
}
