package localgp.internal.bridge;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import localgp.internal.table.scan.Names;
import localgp.internal.table.source.Cell;
import localgp.internal.variable.Levels;
import localgp.internal.variable.Recording;
import localgp.settings.BadInputException;
import org.jspecify.annotations.Nullable;

/** A column from Python. Its text is read as that of a file is: as numbers, dates or levels. */
public final class GivenColumn {
  private final String name;
  private final double[] values;
  private final List<String> texts;
  private final boolean categorical;

  /**
   * Wraps the values.
   *
   * @param values numbers; or if there are texts, each row's place among them. NaN is missing.
   * @param texts the distinct values of a column of text, and otherwise none
   * @param categorical whether its type says that it is a category
   */
  public GivenColumn(String name, double[] values, String[] texts, boolean categorical) {
    this.name = name;
    this.values = values;
    this.texts = List.of(texts);
    this.categorical = categorical;
  }

  String name() {
    return name;
  }

  boolean categorical() {
    return categorical;
  }

  /** Its sorted levels, if it holds words. {@code declared} is whether an option calls it so. */
  Optional<List<String>> levels(boolean declared) {
    Optional<String> word = firstWord();
    if (word.isEmpty()) {
      return Optional.empty();
    }
    List<String> levels =
        texts.stream().map(Levels::level).filter(l -> !l.isEmpty()).distinct().sorted().toList();
    if (!declared && !categorical && Levels.areNumbers(levels)) {
      throw BadInputException.of(
          "Column %s looks like numbers or dates, but %s is neither. Convert the column, or name it in {categories}.",
          Names.quote(name), Names.quote(word.get()));
    }
    Levels.requireFewEnough(name, levels);
    return Optional.of(levels);
  }

  /** Its values as this input of a model: the codes of its levels, or else numbers. */
  double[] as(int input, Levels levels) {
    if (!levels.has(input)) {
      return numbers();
    } else if (!texts.isEmpty()) {
      return lookUp(texts.stream().mapToDouble(t -> levels.code(input, Levels.level(t))).toArray());
    }
    Map<Double, Double> codes = new HashMap<>();
    return Arrays.stream(values)
        .map(value -> codes.computeIfAbsent(value, v -> levels.code(input, Levels.level(v))))
        .toArray();
  }

  double[] numbers() {
    if (firstWord().isPresent()) {
      throw notNumbers(texts.stream());
    }
    return texts.isEmpty()
        ? values
        : lookUp(texts.stream().mapToDouble(text -> read(text).number()).toArray());
  }

  /** How it is written, as a response. */
  Recording recording(@Nullable String censored) {
    boolean words =
        texts.stream().map(GivenColumn::read).allMatch(cell -> Double.isNaN(cell.number()));
    return Recording.of(name, words ? texts : List.of(), hasLimits(), censored);
  }

  private boolean hasLimits() {
    return texts.stream().anyMatch(text -> read(text).side() != 0);
  }

  /** Refuses a response that is not written so. */
  void require(Recording recording) {
    recording.requireRoomForLimits(name, hasLimits());
    if (!recording.words().isEmpty()) {
      recording.requireKnown(name, texts);
    } else if (texts.stream()
        .map(GivenColumn::read)
        .anyMatch(cell -> cell.kind() == Cell.Kind.TEXT && cell.side() == 0)) {
      throw notNumbers(texts.stream().filter(text -> read(text).side() == 0));
    }
  }

  private BadInputException notNumbers(Stream<String> some) {
    String word =
        some.filter(text -> read(text).kind() == Cell.Kind.TEXT).findFirst().orElseThrow();
    return BadInputException.of(
        "Column %s must hold numbers or dates, but it has %s.",
        Names.quote(name), Names.quote(word));
  }

  /** One row's number or text. */
  Object value(int row) {
    return texts.isEmpty() || Double.isNaN(values[row])
        ? values[row]
        : texts.get((int) values[row]);
  }

  int rows() {
    return values.length;
  }

  private Optional<String> firstWord() {
    return texts.stream().filter(text -> read(text).kind() == Cell.Kind.TEXT).findFirst();
  }

  private static Cell read(String text) {
    Cell cell = new Cell();
    cell.setValue(text, null);
    return cell;
  }

  private double[] lookUp(double[] byText) {
    return Arrays.stream(values).map(at -> Double.isNaN(at) ? at : byText[(int) at]).toArray();
  }
}
