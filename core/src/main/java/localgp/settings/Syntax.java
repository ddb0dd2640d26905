package localgp.settings;

import static java.util.stream.Collectors.joining;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import java.util.function.Predicate;

/** How one kind of value is read from text, checked and written back. */
record Syntax<T>(
    Class<?> type, String accepts, Function<String, Optional<T>> read, Function<T, String> write) {

  static Syntax<Boolean> flag() {
    return choice(Boolean.class, new Boolean[] {true, false});
  }

  static <E> Syntax<E> choice(Class<E> type, E[] values) {
    return new Syntax<>(
        type,
        "one of " + Arrays.stream(values).map(Syntax::word).collect(joining(", ")),
        text -> Arrays.stream(values).filter(value -> word(value).equals(word(text))).findFirst(),
        Syntax::word);
  }

  static Syntax<Double> number(String accepts, DoublePredicate check) {
    return new Syntax<>(
        Double.class,
        accepts,
        text -> Optional.of(decimal(text)).filter(check::test),
        Object::toString);
  }

  static Syntax<List<Double>> positiveNumbers(String accepts, Predicate<List<Double>> check) {
    return new Syntax<>(
        List.class,
        accepts,
        text ->
            Optional.of(Arrays.stream(text.split(",", -1)).map(Syntax::decimal).toList())
                .filter(values -> values.stream().allMatch(value -> value > 0))
                .filter(check),
        values -> values.stream().map(Object::toString).collect(joining(",")));
  }

  /** No text, as of an empty array, is none too. */
  static Syntax<List<Double>> probabilities(int most) {
    return new Syntax<>(
        List.class,
        "up to "
            + most
            + " different numbers from 0.000001 to 0.999999, separated by commas, or none",
        text ->
            text.isEmpty() || word(text).equals("none")
                ? Optional.of(List.of())
                : Optional.of(Arrays.stream(text.split(",", -1)).map(Syntax::decimal).toList())
                    .filter(values -> values.stream().allMatch(p -> p >= 1e-6 && p <= 0.999999))
                    .filter(
                        values ->
                            values.size() <= most && Set.copyOf(values).size() == values.size()),
        values ->
            values.isEmpty()
                ? "none"
                : values.stream().map(Object::toString).collect(joining(",")));
  }

  static Syntax<List<Double>> bounds() {
    return new Syntax<>(
        List.class,
        "LOW,HIGH with LOW < HIGH; leave one empty for no bound",
        text ->
            Optional.of(text.split(",", -1))
                .filter(ends -> ends.length == 2)
                .map(
                    ends ->
                        List.of(
                            ends[0].isBlank() || word(ends[0].strip()).matches("-inf(inity)?")
                                ? Double.NEGATIVE_INFINITY
                                : decimal(ends[0]),
                            ends[1].isBlank() || word(ends[1].strip()).matches("\\+?inf(inity)?")
                                ? Double.POSITIVE_INFINITY
                                : decimal(ends[1])))
                .filter(ends -> ends.get(0) < ends.get(1)),
        ends ->
            ends.stream()
                .map(end -> end.toString().replace("Infinity", "inf"))
                .collect(joining(",")));
  }

  /** Items between commas, kept as text. Only the fit can tell whether they name inputs. */
  static Syntax<String> names(String accepts, Predicate<List<String>> check) {
    return new Syntax<>(
        String.class,
        accepts,
        text ->
            Optional.of(Arrays.stream(text.split(",", -1)).map(String::strip).toList())
                .filter(items -> !items.contains(""))
                .filter(check)
                .map(items -> String.join(",", items)),
        text -> text);
  }

  /** Whether an item is NAME=PERIOD with a positive period. */
  static boolean isPeriod(String item) {
    int equals = item.lastIndexOf('=');
    return equals > 0 && decimal(item.substring(equals + 1)) > 0;
  }

  static Syntax<Integer> count(int low, int high) {
    return new Syntax<>(
        Integer.class,
        "a whole number from " + low + " to " + high,
        text -> whole(text, low, high),
        Object::toString);
  }

  static Syntax<Integer> countOrAll() {
    return new Syntax<>(
        Integer.class,
        "a whole number from 1, or all",
        text ->
            word(text).equals("all")
                ? Optional.of(Integer.MAX_VALUE)
                : whole(text, 1, Integer.MAX_VALUE),
        value -> value == Integer.MAX_VALUE ? "all" : value.toString());
  }

  static Syntax<Long> seed() {
    return new Syntax<>(
        Long.class, "a whole number", text -> Optional.of(Long.valueOf(text)), Object::toString);
  }

  static Syntax<ProcessVariance> processVariance() {
    return new Syntax<>(
        ProcessVariance.class,
        "local, global or a number above 0",
        text ->
            switch (word(text)) {
              case "local" -> Optional.of(ProcessVariance.LOCAL);
              case "global" -> Optional.of(ProcessVariance.GLOBAL);
              default -> Optional.of(decimal(text)).filter(v -> v > 0).map(ProcessVariance::of);
            },
        Object::toString);
  }

  private static Optional<Integer> whole(String text, int low, int high) {
    return Optional.of(decimal(text))
        .filter(value -> value >= low && value <= high && value == Math.rint(value))
        .map(Double::intValue);
  }

  /** Stricter than {@link Double#parseDouble}, which also takes "NaN", "2d" and hexadecimal. */
  private static double decimal(String text) {
    String number = text.strip();
    double value = Double.parseDouble(new BigDecimal(number).toString());
    if (!Double.isFinite(value)) {
      throw new NumberFormatException(number);
    }
    return value;
  }

  private static String word(Object value) {
    return value.toString().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
