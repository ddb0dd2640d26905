package localgp.internal.saved;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Named values in the shape of a JSON object: numbers, text, flags, lists and further fields. A
 * getter throws {@link IllegalArgumentException} if its name is absent or holds another type.
 */
public final class Fields {
  private final Map<String, Object> values = new LinkedHashMap<>();

  /** Reads what {@link #asMap} gave, or a JSON library made of it. */
  public static Fields of(Map<?, ?> map) {
    Fields fields = new Fields();
    map.forEach((name, value) -> fields.values.put(name.toString(), value));
    return fields;
  }

  /** Maps, lists, numbers, strings and booleans only. */
  public Map<String, Object> asMap() {
    return values;
  }

  /** Sets a value, and returns these fields. */
  @SuppressWarnings("CanIgnoreReturnValueSuggester")
  public Fields put(String name, Object value) {
    values.put(name, plain(value));
    return this;
  }

  private static Object plain(Object value) {
    if (value instanceof List<?> list) {
      return list.stream().map(Fields::plain).toList();
    }
    return value instanceof Fields fields ? fields.values : value;
  }

  public boolean has(String name) {
    return values.get(name) != null;
  }

  public double number(String name) {
    return as(Number.class, values.get(name), name).doubleValue();
  }

  public int whole(String name) {
    return as(Number.class, values.get(name), name).intValue();
  }

  public boolean flag(String name) {
    return as(Boolean.class, values.get(name), name);
  }

  public String text(String name) {
    return as(String.class, values.get(name), name);
  }

  public Fields child(String name) {
    return of(as(Map.class, values.get(name), name));
  }

  public List<Double> numbers(String name) {
    return list(name, Number.class, Number::doubleValue);
  }

  public List<Integer> wholes(String name) {
    return list(name, Number.class, Number::intValue);
  }

  public List<String> texts(String name) {
    return list(name, String.class, text -> text);
  }

  public List<Fields> children(String name) {
    return list(name, Map.class, map -> of(map));
  }

  private <S, T> List<T> list(String name, Class<S> type, Function<S, T> convert) {
    List<?> list = as(List.class, values.get(name), name);
    return list.stream().map(item -> convert.apply(as(type, item, name))).toList();
  }

  private static <T> T as(Class<T> type, @Nullable Object value, String name) {
    if (!type.isInstance(value)) {
      throw new IllegalArgumentException("'" + name + "' is missing or has the wrong type");
    }
    return type.cast(value);
  }
}
