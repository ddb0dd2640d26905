package localgp.internal.store;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import localgp.settings.BadInputException;

/**
 * A stored JSON object, whose values are checked as they are read.
 *
 * @param invalid the refusal of a key that has no valid value
 */
public record CheckedJson(JsonNode node, Function<String, BadInputException> invalid) {

  public JsonNode get(String key, Predicate<JsonNode> check) {
    require(key, check.test(node.path(key)));
    return node.path(key);
  }

  public CheckedJson object(String key) {
    return new CheckedJson(get(key, JsonNode::isObject), invalid);
  }

  double number(String key, DoublePredicate check) {
    return get(key, value -> isNumber(value, check)).doubleValue();
  }

  List<Double> numbers(String key, DoublePredicate check) {
    List<Double> values = new ArrayList<>();
    for (JsonNode each : get(key, JsonNode::isArray)) {
      require(key, isNumber(each, check));
      values.add(each.doubleValue());
    }
    return values;
  }

  List<String> texts(String key) {
    List<String> values = new ArrayList<>();
    for (JsonNode each : get(key, JsonNode::isArray)) {
      require(key, each.isTextual());
      values.add(each.textValue());
    }
    return values;
  }

  void require(String key, boolean valid) {
    if (!valid) {
      throw invalid.apply(key);
    }
  }

  private static boolean isNumber(JsonNode value, DoublePredicate check) {
    return value.isNumber() && Double.isFinite(value.asDouble()) && check.test(value.asDouble());
  }
}
