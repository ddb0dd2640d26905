package localgp.internal.engine;

import static org.apache.spark.sql.types.DataTypes.DoubleType;
import static org.apache.spark.sql.types.DataTypes.IntegerType;
import static org.apache.spark.sql.types.DataTypes.StringType;
import static org.apache.spark.sql.types.DataTypes.createArrayType;

import java.io.Serializable;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import localgp.internal.table.scan.Names;
import localgp.internal.table.source.ColumnValues;
import localgp.internal.variable.NamedColumns;
import localgp.settings.BadInputException;
import localgp.settings.Settings;
import localgp.settings.Status;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * One thing that is said of each location, in every output format and by the ML stage.
 *
 * @param stem its usual name, with no response's suffix
 * @param response the number of the response that it is of
 * @param nullable whether a location that has no prediction gets null
 * @param kept sets the value of a location that keeps its own response
 * @param length that of every one of its lists, or {@link #ONE_PER_INPUT}; otherwise 0. A map has a
 *     band for each element of such a list.
 */
public record OutputColumn(
    String name,
    String stem,
    int response,
    DataType type,
    boolean nullable,
    Setter setter,
    Setter kept,
    int length)
    implements Serializable {
  private static final int ONE_PER_INPUT = -1;

  /** Each writer holds a buffer for each column, and a thousand rows of all of them. */
  private static final int MOST_COLUMNS = 5_000;

  public static final OutputColumn MEAN =
      number("prediction", at -> at.distribution().mean(), Predicted::observed);
  public static final OutputColumn VARIANCE =
      number("prediction_variance", at -> at.distribution().variance(), at -> 0);
  public static final OutputColumn LOWER =
      number("prediction_lower", at -> at.distribution().lower(), Predicted::observed);
  public static final OutputColumn UPPER =
      number("prediction_upper", at -> at.distribution().upper(), Predicted::observed);
  public static final OutputColumn STATUS =
      boxed("prediction_status", StringType, false, at -> at.status().word())
          .keeping((values, row, at) -> values.set(row, Status.OBSERVED.word()));

  /** For scoring. It is NaN where the location has no response. */
  public static final OutputColumn CRPS =
      number(
          "crps",
          at ->
              Double.isFinite(at.observed()) ? at.distribution().crps(at.observed()) : Double.NaN);

  private static final List<OutputColumn> DIAGNOSTICS =
      List.of(
          boxed("subdesign_rows", listOf(IntegerType), true, Predicted::subDesignRows),
          boxed("candidates_examined", IntegerType, true, at -> at.diagnostics().examined()),
          boxed("local_theta", listOf(DoubleType), true, at -> at.diagnostics().theta().toArray())
              .ofLength(ONE_PER_INPUT));

  /** Puts a location's value in its row. */
  interface Setter extends Serializable {
    void set(ColumnValues values, int row, Predicted at);
  }

  private interface Numeric extends ToDoubleFunction<Predicted>, Serializable {}

  /** A list is an array of doubles, or of boxed values. */
  private interface Boxed extends Function<Predicted, Object>, Serializable {}

  public OutputColumn(String name, DataType type, boolean nullable, Setter setter) {
    this(name, name, 0, type, nullable, setter, (values, row, at) -> {}, 0);
  }

  /** The columns of one response under these settings, in their order. */
  public static List<OutputColumn> of(Settings settings, List<String> inputs, boolean diagnostics) {
    if (settings.get(Settings.MEAN_ONLY)) {
      settings.check();
      if (diagnostics) {
        throw BadInputException.of(
            "{mean-only} gives the prediction and its status alone, but {diagnostics} asks for more. Leave out one of them.");
      }
      return List.of(MEAN, STATUS);
    }
    List<OutputColumn> columns = new ArrayList<>(List.of(MEAN, VARIANCE, LOWER, UPPER, STATUS));
    List<Double> probabilities = settings.given(Settings.QUANTILES).orElse(List.of());
    for (int place = 0; place < probabilities.size(); place++) {
      int number = place;
      String percent =
          BigDecimal.valueOf(probabilities.get(place))
              .movePointRight(2)
              .stripTrailingZeros()
              .toPlainString();
      columns.add(
          number(
              "prediction_q" + percent.replace('.', '_'),
              at -> at.quantile(number),
              Predicted::observed));
    }
    settings
        .given(Settings.ABOVE)
        .ifPresent(
            value ->
                columns.add(
                    number(
                        "probability_above",
                        at -> at.distribution().probabilityAbove(value),
                        at -> at.observed() > value ? 1 : 0)));
    List<String> categories = NamedColumns.in(settings, Settings.CATEGORIES, inputs);
    for (int place = 0; place < inputs.size() && settings.get(Settings.GRADIENT); place++) {
      int input = place;
      if (!categories.contains(inputs.get(input))) {
        columns.add(number("gradient_" + inputs.get(input), at -> at.gradient()[input]));
      }
    }
    int draws = settings.get(Settings.DRAWS);
    if (draws > 0) {
      columns.add(
          boxed("prediction_draws", listOf(DoubleType), true, Predicted::draws)
              .ofLength(draws)
              .keeping(
                  (values, row, at) ->
                      values.set(row, DoubleStream.generate(at::observed).limit(draws).toArray())));
    }
    if (diagnostics && settings.get(Settings.CORRELATED)) {
      throw BadInputException.of(
          "{diagnostics} numbers the rows of one response, so it cannot go with {correlated}.");
    } else if (diagnostics) {
      columns.addAll(DIAGNOSTICS);
    }
    return columns;
  }

  /** The columns for each response in turn, with its suffix where the settings name responses. */
  public static List<OutputColumn> forEach(
      List<String> responses, Settings settings, List<OutputColumn> columns) {
    if (responses.size() * columns.size() > MOST_COLUMNS) {
      throw BadInputException.of(
          "The output would have %,d columns, above the limit of %,d. Name fewer {responses} or {quantiles}, or leave out {gradient}.",
          responses.size() * columns.size(), MOST_COLUMNS);
    }
    boolean suffixed = settings.given(Settings.RESPONSES).isPresent();
    List<OutputColumn> all = new ArrayList<>();
    for (int response = 0; response < responses.size(); response++) {
      for (OutputColumn column : columns) {
        String name = suffixed ? column.name + "_" + responses.get(response) : column.name;
        all.add(
            new OutputColumn(
                name,
                column.stem,
                response,
                column.type,
                column.nullable,
                column.setter,
                column.kept,
                column.length));
      }
    }
    return all;
  }

  /** Refuses columns that readers could not tell apart, as those of the responses a and lower_a. */
  public static void requireDistinct(List<OutputColumn> columns) {
    Set<String> seen = new HashSet<>();
    for (OutputColumn column : columns) {
      if (!seen.add(column.name.toLowerCase(Locale.ROOT))) {
        throw BadInputException.of(
            "Two output columns would be called %s. Rename a response or an input.",
            Names.quote(column.name));
      }
    }
  }

  private static OutputColumn number(String name, Numeric value) {
    return new OutputColumn(
        name,
        DoubleType,
        true,
        (values, row, at) -> values.setDouble(row, value.applyAsDouble(at)));
  }

  private static OutputColumn number(String name, Numeric value, Numeric kept) {
    return number(name, value).keeping(number(name, kept).setter);
  }

  private static OutputColumn boxed(String name, DataType type, boolean nullable, Boxed value) {
    return new OutputColumn(
        name, type, nullable, (values, row, at) -> values.set(row, value.apply(at)));
  }

  private static DataType listOf(DataType element) {
    return createArrayType(element, false);
  }

  /** Whether any of the columns needs the predictor's diagnostics. */
  static boolean diagnose(List<OutputColumn> columns) {
    return columns.stream().anyMatch(column -> column.stem.equals(DIAGNOSTICS.get(0).stem));
  }

  /** Whether they are for scoring, which needs no quantiles, gradients or draws. */
  static boolean score(List<OutputColumn> columns) {
    return columns.stream().anyMatch(column -> column.stem.equals(CRPS.stem));
  }

  /** Room for the columns' values in so many rows. */
  static List<ColumnValues> blank(List<OutputColumn> columns, int rows) {
    return columns.stream().map(column -> new ColumnValues(column.type, rows)).toList();
  }

  public OutputColumn named(String other) {
    return new OutputColumn(other, stem, response, type, nullable, setter, kept, length);
  }

  private OutputColumn keeping(Setter own) {
    return new OutputColumn(name, stem, response, type, nullable, setter, own, length);
  }

  private OutputColumn ofLength(int elements) {
    return new OutputColumn(name, stem, response, type, nullable, setter, kept, elements);
  }

  /** The length of every one of its lists under a model of so many inputs, or else 0. */
  public int length(int inputs) {
    return length == ONE_PER_INPUT ? inputs : length;
  }

  /** The schema of rows that have the columns after their own. */
  public static StructType after(StructType own, List<OutputColumn> columns) {
    return new StructType(
        Stream.concat(
                Arrays.stream(own.fields()),
                columns.stream()
                    .map(
                        column ->
                            DataTypes.createStructField(column.name, column.type, column.nullable)))
            .toArray(StructField[]::new));
  }
}
