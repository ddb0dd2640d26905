package localgp.internal.variable;

import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import localgp.internal.table.Table;
import localgp.internal.table.scan.Names;
import localgp.internal.table.scan.Profile;
import localgp.internal.table.source.Cell;
import localgp.settings.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * How a response is written, where that is not as plain numbers.
 *
 * @param words those for 0 and for 1, in lower case and in their alphabetical order; or none
 * @param sides what the model calls its column that tells limits from measurements, if it has one
 * @param declared whether that is a column of the user's, and not read off text such as {@code
 *     <0.3}
 */
public record Recording(List<String> words, @Nullable String sides, boolean declared)
    implements Serializable {
  public static final Recording PLAIN = new Recording(List.of(), null, false);

  /**
   * From what a response holds.
   *
   * @param words its distinct texts, if it has nothing else
   * @param censored the column that {@link Settings#CENSORED} names
   */
  public static Recording of(
      String response, Collection<String> words, boolean limits, @Nullable String censored) {
    List<String> two =
        words.stream()
            .map(Recording::word)
            .filter(word -> !word.isEmpty())
            .distinct()
            .sorted()
            .toList();
    if (censored != null || limits) {
      return new Recording(
          List.of(), censored == null ? response + " (censored)" : censored, censored != null);
    }
    return two.size() == 2 && two.stream().noneMatch(Levels::startsWithNumber)
        ? new Recording(two, null, false)
        : PLAIN;
  }

  /** Of a profiled column. */
  public static Recording of(Table table, int column, @Nullable String censored) {
    Profile profile = table.profile(column);
    boolean words = profile.numbers() == 0 && profile.word() != null;
    return of(
        table.names().get(column),
        words ? Levels.distinct(table, column) : List.of(),
        profile.limits() > 0,
        censored);
  }

  private static String word(String text) {
    return Levels.level(text).toLowerCase(Locale.ROOT);
  }

  /** Refuses a profiled column that is written in another way. It may have limits. */
  public void require(Table table, int column) {
    if (words.isEmpty()) {
      NumericColumns.require(table, column, "", true);
    } else {
      requireKnown(table.names().get(column), Levels.distinct(table, column));
    }
  }

  /** Refuses texts that are not its words. */
  public void requireKnown(String response, Collection<String> texts) {
    for (String text : texts) {
      if (!word(text).isEmpty() && !words.contains(word(text))) {
        throw BadInputException.of(
            "Column %s holds %s, but the model knows only %s.",
            Names.quote(response), Names.quote(text), Names.list(words));
      }
    }
  }

  /** Refuses rows with limits that are to join a model which has none. */
  public void requireRoomForLimits(String response, boolean limits) {
    if (limits && sides == null) {
      throw BadInputException.of(
          "Column %s has limits such as <0.3, but the model was fitted on none. Fit again with all the rows.",
          Names.quote(response));
    }
  }

  /** The number of a word, or that of any other value or its limit. The cell has read the value. */
  public double number(Cell cell, Supplier<@Nullable Object> value) {
    if (words.isEmpty() || cell.kind() != Cell.Kind.TEXT) {
      return cell.numberOrLimit();
    }
    int place = words.indexOf(word(String.valueOf(value.get())));
    return place < 0 ? Double.NaN : place;
  }

  /**
   * A row's side: that of its text, or else its value in the declared column, where none means 0.
   */
  public static double side(int ofText, double declared) {
    return ofText != 0 || Double.isNaN(declared) ? ofText : declared;
  }
}
