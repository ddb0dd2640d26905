package localgp.internal.variable;

import java.io.Serializable;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import localgp.internal.input.Category;
import localgp.internal.table.Grid;
import localgp.internal.table.Table;
import localgp.internal.table.scan.Names;
import localgp.internal.table.scan.Tasks;
import localgp.internal.table.source.Cell;
import localgp.internal.table.source.Cursor;
import localgp.settings.BadInputException;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;

/**
 * The levels of the inputs that are text. A level's code is its place in their sorted list, so it
 * depends on neither the order of the rows nor their partitions. Those that an update brings come
 * last, so the others keep their codes.
 *
 * @param byInput the levels, by the input's position
 */
public record Levels(Map<Integer, List<String>> byInput) implements Serializable {
  /** Every input is a number. */
  public static final Levels NONE = new Levels(Map.of());

  /** The code of a level that no training row has. It lies far outside the range of the others. */
  public static final double UNSEEN = -1e6;

  private static final String MISSING = "";

  public Levels {
    byInput = Map.copyOf(byInput);
  }

  public boolean has(int input) {
    return byInput.containsKey(input);
  }

  /** Empty for a numeric input. */
  public List<String> of(int input) {
    return byInput.getOrDefault(input, List.of());
  }

  /** The code of what {@link #level} gave; NaN if that is missing. */
  public double code(int input, String level) {
    int sorted = Collections.binarySearch(of(input), level);
    int place = sorted >= 0 ? sorted : of(input).indexOf(level);
    return level.equals(MISSING) ? Double.NaN : place < 0 ? UNSEEN : place;
  }

  /** A cursor's value of an input: its number, or the code of its level. */
  public double read(int input, Cursor cursor, int column, Cell cell) {
    if (has(input)) {
      return code(input, level(cursor, column, cell));
    }
    cursor.read(column, cell);
    return cell.number();
  }

  public static String level(Cursor cursor, int column, Cell cell) {
    cursor.read(column, cell);
    return spell(cursor.value(column), cell);
  }

  /** A value as a level: its text without outer spaces, or nothing if it is missing. */
  public static String level(@Nullable Object value) {
    Cell cell = new Cell();
    cell.setValue(value, null);
    return spell(value, cell);
  }

  private static String spell(@Nullable Object value, Cell cell) {
    if (value == null || cell.kind() == Cell.Kind.MISSING) {
      return MISSING;
    }
    // A file of locations that has only the level 3 may hold it as the number 3.0.
    String text =
        value instanceof Number ? value.toString().replaceFirst("\\.0+$", "") : "" + value;
    return Normalizer.normalize(text.strip(), Normalizer.Form.NFC);
  }

  /** The distinct levels in order, or the first of them if they are more than a model can take. */
  public static List<String> distinct(JavaRDD<String> levels) {
    return first(
        Tasks.refusing(() -> levels.mapPartitions(part -> first(part).iterator()).collect())
            .iterator());
  }

  public static List<String> distinct(Table table, int column) {
    int[] columns = {column};
    return distinct(
        table
            .read(0, table.count(columns), columns, (cursor, cell, row) -> level(cursor, 0, cell))
            .rdd());
  }

  private static List<String> first(Iterator<String> levels) {
    TreeSet<String> first = new TreeSet<>();
    while (levels.hasNext()) {
      String level = levels.next();
      if (!level.equals(MISSING) && first.add(level) && first.size() > Category.MOST_LEVELS + 1) {
        first.pollLast();
      }
    }
    return new ArrayList<>(first);
  }

  /** Whether most of them are numbers or dates in a notation that is not read, such as 3 m. */
  public static boolean areNumbers(List<String> levels) {
    return 2 * levels.stream().filter(Levels::startsWithNumber).count() > levels.size();
  }

  public static boolean startsWithNumber(String text) {
    return text.matches("(?s)\\P{L}{0,3}\\d.*");
  }

  /** Refuses more levels than a model can take. */
  public static void requireFewEnough(String column, List<String> levels) {
    if (levels.size() > Category.MOST_LEVELS) {
      throw BadInputException.of(
          "Column %s holds text, so it is a category, but it has more than %d levels, such as %s."
              + " Merge rare levels, or leave it out.",
          Names.quote(column), Category.MOST_LEVELS, Names.quote(levels.get(0)));
    }
  }

  /** Refuses locations that can hold only numbers. */
  public void requireTextIn(Table locations, List<String> inputs) {
    if (locations instanceof Grid && !byInput.isEmpty()) {
      int input = Collections.min(byInput.keySet());
      throw BadInputException.of(
          "{grid} has only numbers, but the input %s is a category, with the levels %s. List the"
              + " locations in a file, and pass it as {at}.",
          Names.quote(inputs.get(input)), Names.list(of(input)));
    }
  }
}
