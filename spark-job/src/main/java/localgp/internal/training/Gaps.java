package localgp.internal.training;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import localgp.internal.input.Gappy;
import localgp.internal.input.Sphere;
import localgp.internal.variable.NamedColumns;
import localgp.internal.variable.Variables;
import localgp.settings.Message;
import localgp.settings.MissingInputs;
import localgp.settings.Settings;

/**
 * What becomes of training rows that lack a value.
 *
 * @param example the place of a missing value, if the table can tell it
 * @param strict whether they are refused
 * @param failures whether rows without a response may be failed runs, as the gaps of a raster or
 *     among dates are not
 * @param warn is told of dropped rows
 */
public record Gaps(
    Settings settings, String example, boolean strict, boolean failures, Consumer<Message> warn) {
  /** Under {@link MissingInputs#AUTO}, at most this share of the rows is dropped for its inputs. */
  private static final double MOST_DROPPED = 0.1;

  /** And so few are always dropped, as they could not show their own noise. */
  private static final int FEW = 20;

  /** So many rows without a response show where they lie. */
  static final int MOST_BLANKS = 20_000;

  public Gaps(Settings settings, boolean strict, Consumer<Message> warn) {
    this(settings, "", strict, true, warn);
  }

  /** For rows that join a model, whose fit alone can make room for a missing input. */
  public static Settings forUpdate(Settings settings) {
    return settings.with(Settings.MISSING_INPUTS, MissingInputs.DROP);
  }

  /**
   * The inputs that a row may lack and still be kept: plain numbers, of which nothing is declared.
   */
  int[] optional(Variables variables) {
    List<String> inputs = variables.inputs();
    List<String> declared =
        NamedColumns.OF_INPUTS.stream()
            .flatMap(setting -> NamedColumns.in(settings, setting, inputs).stream())
            .toList();
    boolean none =
        strict
            || settings.given(Settings.THETA).isPresent()
            || settings.get(Settings.SHARED_KERNEL)
            || settings.get(Settings.CORRELATED)
            || settings.given(Settings.SOURCE).isPresent()
            || settings.get(Settings.MISSING_INPUTS) == MissingInputs.DROP;
    return IntStream.range(0, none ? 0 : inputs.size())
        .filter(at -> !variables.levels().has(at) && !declared.contains(inputs.get(at)))
        .filter(
            at ->
                Stream.of(Sphere.LONGITUDE, Sphere.LATITUDE)
                    .noneMatch(name -> name.matcher(inputs.get(at)).matches()))
        .toArray();
  }

  /** Whether to keep the rows that lack an input, if they are so many of those with a response. */
  boolean keeps(long lacking, long answered) {
    return lacking
        > (settings.get(Settings.MISSING_INPUTS) == MissingInputs.KEEP
            ? 0
            : Math.max(FEW, MOST_DROPPED * answered));
  }

  /**
   * Marks the optional inputs that a row lacks, unless it has no input at all. Says whether it did.
   */
  static boolean mark(double[] row, int inputs, int[] optional) {
    long lacking = Arrays.stream(optional).filter(at -> Double.isNaN(row[at])).count();
    if (lacking == 0 || lacking == inputs) {
      return false;
    }
    Arrays.stream(optional)
        .filter(at -> Double.isNaN(row[at]))
        .forEach(at -> row[at] = Gappy.BLANK);
    return true;
  }

  /** The columns, in which the inputs of the rows to be kept are marked. An empty one stays so. */
  double[][] marked(double[][] values, List<Variables> each) {
    int inputs = each.get(0).inputs().size();
    int[] optional =
        Arrays.stream(optional(each.get(0)))
            .filter(
                at ->
                    Arrays.stream(values[at]).anyMatch(Double::isNaN)
                        && Arrays.stream(values[at]).anyMatch(Double::isFinite))
            .toArray();
    if (optional.length == 0) {
      return values;
    }
    double[][] marked = values.clone();
    Arrays.stream(optional).forEach(at -> marked[at] = values[at].clone());
    long answered = 0;
    long lacking = 0;
    for (int row = 0; row < values[0].length; row++) {
      double[] point = pointOf(values, inputs, row);
      if (isAnswered(values, each, row)) {
        answered++;
        lacking += mark(point, inputs, optional) ? 1 : 0;
        for (int at : optional) {
          marked[at][row] = point[at];
        }
      }
    }
    return keeps(lacking, answered) ? marked : values;
  }

  /** The inputs of the rows that have them all, but no response; or of an even sample of many. */
  List<double[]> blanks(double[][] values, List<Variables> each) {
    int[] rows =
        IntStream.range(0, failures ? values[0].length : 0)
            .filter(row -> !isAnswered(values, each, row))
            .toArray();
    SplittableRandom random = new SplittableRandom(0);
    return Arrays.stream(rows)
        .filter(row -> random.nextDouble() * rows.length < MOST_BLANKS)
        .mapToObj(row -> pointOf(values, each.get(0).inputs().size(), row))
        .filter(Census::isWhole)
        .toList();
  }

  private static boolean isAnswered(double[][] values, List<Variables> each, int row) {
    for (int response = 0; response < each.size(); response++) {
      if (Double.isFinite(values[each.get(0).inputs().size() + response][row])) {
        return true;
      }
    }
    return false;
  }

  private static double[] pointOf(double[][] values, int inputs, int row) {
    return IntStream.range(0, inputs).mapToDouble(at -> values[at][row]).toArray();
  }
}
