package localgp.internal.variable;

import java.util.Objects;
import localgp.internal.table.Table;
import localgp.internal.table.scan.Names;
import localgp.internal.table.scan.Profile;
import localgp.internal.table.scan.Profile.Example;
import localgp.internal.table.scan.TableColumn;
import localgp.internal.table.source.Cell.Kind;
import localgp.settings.BadInputException;
import org.apache.spark.sql.types.StringType;

/** The checks on a column that is needed as numbers. */
public final class NumericColumns {
  private NumericColumns() {}

  /** Whether it is mostly numbers or has many fractions, so that any text in it is a mistake. */
  public static boolean holdsNumbers(Profile profile) {
    return (profile.numbers() > 0 && profile.numbers() >= profile.others())
        || profile.count(Kind.NUMBER) > profile.others() / 10;
  }

  /** Whether it is mostly text, and not numbers or dates with a stray word among them. */
  public static boolean holdsWords(Table table, int column) {
    Profile profile = table.profile(column);
    TableColumn type = table.columns().get(column);
    return 2 * profile.count(Kind.TEXT) > profile.others()
        && !holdsNumbers(profile)
        && (type.isText() || type.declared().dataType() instanceof StringType);
  }

  /** Refuses text, and a mixture of numbers, times and truth values, by its file and line. */
  public static void require(Table table, int column, String alternative) {
    require(table, column, alternative, false);
  }

  /** The same, though with {@code limits} text such as {@code <0.3} may stand among the numbers. */
  static void require(Table table, int column, String alternative, boolean limits) {
    Profile profile = table.profile(column);
    if (limits && profile.word() != null) {
      throw refusal(
          table, column, profile.word(), profile.count(Kind.TEXT) - profile.limits(), alternative);
    }
    long times = profile.count(Kind.TIME);
    long truths = profile.count(Kind.BOOLEAN);
    if (!limits && profile.count(Kind.TEXT) > 0) {
      throw refusal(table, column, Kind.TEXT, alternative);
    } else if (truths > 0 && profile.numbers() + times > 0) {
      throw refusal(table, column, Kind.BOOLEAN, alternative);
    } else if (times > 0 && profile.numbers() > 0) {
      Kind number = profile.count(Kind.INTEGER) > 0 ? Kind.INTEGER : Kind.NUMBER;
      throw refusal(table, column, times < profile.numbers() ? Kind.TIME : number, alternative);
    }
  }

  private static BadInputException refusal(Table table, int column, Kind odd, String alternative) {
    Profile profile = table.profile(column);
    return refusal(
        table,
        column,
        Objects.requireNonNull(profile.example(odd)),
        profile.count(odd),
        alternative);
  }

  private static BadInputException refusal(
      Table table, int column, Example example, long count, String alternative) {
    Profile profile = table.profile(column);
    long more = count - 1;
    return new BadInputException(
        String.format(
            "%s: column %s holds %s, which is not a %s%s. %s%s",
            example.place(),
            Names.quote(table.columns().get(column).name()),
            Names.quote(example.text()),
            profile.count(Kind.TIME) > profile.numbers() ? "date" : "number",
            more == 0
                ? ""
                : " (nor " + (more == 1 ? "is 1 other value)" : "are " + more + " others)"),
            remedy(example, table.columns().get(column).isText()),
            alternative));
  }

  private static String remedy(Example example, boolean text) {
    String value = example.text().strip();
    if (value.matches("\\d{1,4}([-/. ])(\\d\\d?|\\p{L}{3,9})\\1\\d{1,4}([ T].*)?")
        && !value.matches("\\d{1,3}(\\.\\d{3})+")) {
      return "Write dates as 2024-01-31, and times as 2024-01-31 12:00:00.";
    } else if (value.matches("(?i)n\\.?d\\.?|b[dl]l|<\\s*\\p{L}+|trace")) {
      return "If it stands for a value below a limit, write that limit, as in <0.3. To drop such rows would bias the rest.";
    } else if (value.matches("[<>]=?\\s*[-+.,\\d]+")) {
      return "Only the response can be a limit, with its number written as the others are.";
    } else if (!text) {
      return "Mend the value, or export the column as numbers.";
    } else if (value.matches("[+-]?[\\d.,' \\u00a0\\u202f]*\\d([eEdD][+-]?\\d+)?")) {
      return "Say how its numbers are written, with --decimal or --thousands.";
    } else if (value.matches("#[^A-Z]*")) {
      return "If the line is a comment, pass --comment '#'.";
    } else if (example.line() == 0) {
      return "Mend the value, name it in --missing, or pass --skip 1 if the line holds units.";
    }
    return "Mend the value, or name it in --missing.";
  }

  /** Refuses an input that is a time in one table and a plain number in the other. */
  public static void requireSameUnits(Table one, int column, Table other, int otherColumn) {
    Profile a = one.profile(column);
    Profile b = other.profile(otherColumn);
    boolean timeFirst = a.count(Kind.TIME) > 0 && b.numbers() > b.count(Kind.TIME);
    if (timeFirst || (b.count(Kind.TIME) > b.numbers() && a.numbers() > 0)) {
      throw new BadInputException(
          String.format(
              "Column %s holds dates or times in %s, but plain numbers in %s. Write it the same"
                  + " way in both.",
              Names.quote(one.columns().get(column).name()),
              (timeFirst ? one : other).label(),
              (timeFirst ? other : one).label()));
    }
  }
}
