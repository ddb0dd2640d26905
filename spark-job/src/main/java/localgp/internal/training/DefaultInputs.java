package localgp.internal.training;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import localgp.internal.input.Category;
import localgp.internal.table.Table;
import localgp.internal.table.scan.Names;
import localgp.internal.table.scan.Profile;
import localgp.internal.table.scan.Profile.Example;
import localgp.internal.table.scan.TableColumn;
import localgp.internal.table.source.Cell.Kind;
import localgp.internal.variable.Levels;
import localgp.internal.variable.NumericColumns;
import localgp.settings.BadInputException;
import org.jspecify.annotations.Nullable;

/** Chooses the inputs when the user names none, and says why other columns are left out. */
final class DefaultInputs {
  /** What pandas, R, Polars and Spark call a saved index. */
  private static final Pattern INDEX =
      Pattern.compile(
          "unnamed: \\d+|__index_level_\\d+__|\\.\\.\\.\\d+|row[ _.]?(index|names?|nr|num(ber)?|id)");

  private static final Pattern IDENTIFIER = Pattern.compile("id|index|idx|.*[ _.]id");

  /** Numbers that only their notation keeps from being read, such as 1,234.5, 12% or $3. */
  private static final Pattern DRESSED_NUMBER =
      Pattern.compile("[+-]?(\\d*[.,]\\d+([eEdD][+-]?\\d+)?|\\d{1,3}(\\D\\d{3})+([.,]\\d+)?)");

  private DefaultInputs() {}

  /** It takes none of the {@code others}, and all else that a setting has {@code declared}. */
  static List<String> choose(
      Table table,
      Set<Integer> others,
      Set<Integer> declared,
      @Nullable Table locations,
      Consumer<String> warn) {
    List<TableColumn> columns = table.columns();
    int[] readable =
        IntStream.range(0, columns.size()).filter(at -> columns.get(at).isReadable()).toArray();
    TrainingTable.requireRows(table, readable);
    columns.stream()
        .filter(column -> !column.isReadable())
        .forEach(
            column ->
                warn.accept(
                    "Column "
                        + Names.quote(column.name())
                        + " is not an input: it "
                        + column.problem()
                        + "."));
    List<String> inputs = new ArrayList<>();
    List<String> counters = new ArrayList<>();
    List<String> lacking = new ArrayList<>();
    for (int at : readable) {
      String name = columns.get(at).name();
      Profile profile = table.profile(at);
      boolean absent = locations != null && !locations.has(name);
      if (others.contains(at)) {
        continue;
      }
      if (declared.contains(at)) {
        inputs.add(name);
      } else if (isIndex(columns.get(at), at, profile)) {
        if (profile.numbers() > 0) {
          warn.accept(leftOut(name, "it looks like an index or an identifier"));
        }
      } else if (absent) {
        if (isNumeric(profile)) {
          lacking.add(name);
        }
      } else if (sharesGaps(table, at, others, locations)) {
        warn.accept(
            leftOut(name, "it has as much no-data as the response, whose gaps it would keep"));
      } else if (!isNumeric(profile)) {
        explain(table, at, locations != null, warn);
      } else {
        NumericColumns.require(table, at, " If it is no input, name the inputs with --inputs.");
        (profile.countsRows() ? counters : inputs).add(name);
      }
    }
    if (locations != null && !lacking.isEmpty()) {
      warn.accept(
          "Not taken as inputs, since "
              + locations.label()
              + " lacks them: "
              + Names.list(lacking)
              + ".");
    }
    if (inputs.isEmpty() && !counters.isEmpty()) {
      warn.accept(
          "Column " + Names.quote(counters.get(0)) + " counts the rows, but is the only input.");
      inputs.add(counters.remove(0));
    }
    counters.forEach(name -> warn.accept(leftOut(name, "it counts the rows")));
    if (inputs.isEmpty()) {
      throw noInputs(table, lacking.isEmpty() ? null : locations);
    }
    return inputs;
  }

  /** Clouds hide every band of an image, and a cell that lacks an input gets no prediction. */
  private static boolean sharesGaps(
      Table table, int column, Set<Integer> responses, @Nullable Table locations) {
    if (table.georeference().isEmpty()
        || locations == null
        || !table.files().equals(locations.files())) {
      return false;
    }
    // The training table leaves out the cells without a response, and the locations have them all.
    locations.profileAll();
    long gaps = locations.profile(column).count(Kind.MISSING);
    return responses.stream()
        .map(response -> locations.profile(response).count(Kind.MISSING))
        .anyMatch(wanted -> wanted > 0 && gaps >= wanted);
  }

  private static boolean isIndex(TableColumn column, int position, Profile profile) {
    String name = Names.fold(column.name());
    boolean whole = profile.count(Kind.NUMBER) == 0;
    return (column.unnamed() && position == 0)
        || INDEX.matcher(name).matches()
        || (whole && (profile.padded() || IDENTIFIER.matcher(name).matches()));
  }

  /** Whether it is meant as numbers, though it may hold some text by mistake. */
  private static boolean isNumeric(Profile profile) {
    Example text = profile.example(Kind.TEXT);
    return NumericColumns.holdsNumbers(profile)
        || (text != null && DRESSED_NUMBER.matcher(text.text().strip()).matches());
  }

  private static void explain(Table table, int column, boolean located, Consumer<String> warn) {
    String name = table.names().get(column);
    Profile profile = table.profile(column);
    Example text = profile.example(Kind.TEXT);
    if (text != null) {
      if (profile.numbers() > 0 || Levels.startsWithNumber(text.text())) {
        warn.accept(
            "Column "
                + Names.quote(name)
                + " is not an input: it holds text, such as "
                + Names.quote(text.text())
                + " ("
                + text.place()
                + ").");
      } else if (NumericColumns.holdsWords(table, column)
          && (located || levelsRepeat(table, column))) {
        warn.accept(
            String.format(
                "Column %s is not an input: it holds text, such as %s. Name it in --inputs to use it as a category.",
                Names.quote(name), Names.quote(text.text())));
      }
    } else if (profile.count(Kind.TIME) > 0) {
      warn.accept(leftOut(name, "it holds dates or times"));
    } else if (profile.count(Kind.BOOLEAN) > 0) {
      warn.accept(leftOut(name, "it holds true and false"));
    } else if (profile.count(Kind.MISSING) > 0) {
      warn.accept("Column " + Names.quote(name) + " is not an input: it holds no values.");
    }
  }

  /** Tells a category from names and remarks, where there are no locations to show it. */
  private static boolean levelsRepeat(Table table, int column) {
    int levels = Levels.distinct(table, column).size();
    return levels > 1
        && levels <= Math.min(Category.MOST_LEVELS, table.profile(column).count(Kind.TEXT) / 2);
  }

  private static String leftOut(String name, String reason) {
    return String.format(
        "Column %s is not an input: %s. Name it in --inputs to use it.", Names.quote(name), reason);
  }

  private static BadInputException noInputs(Table table, @Nullable Table locations) {
    if (locations != null) {
      return new BadInputException(
          String.format(
              "%s has none of the numeric columns of %s. It has %s, and the training data has %s."
                  + " Match them with --rename, or name headerless columns with --column-names.",
              locations.label(),
              table.label(),
              Names.list(locations.names()),
              Names.list(table.names())));
    }
    return new BadInputException(
        String.format(
            "%s has no numeric column to take as an input. Its columns are %s. Name the inputs with"
                + " --inputs.",
            table.label(), Names.list(table.names())));
  }
}
