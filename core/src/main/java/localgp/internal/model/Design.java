package localgp.internal.model;

import java.io.Serializable;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import localgp.internal.input.InputMap;
import localgp.internal.input.Moments;
import localgp.settings.BadInputException;
import localgp.settings.Setting;
import localgp.settings.Settings;
import org.jspecify.annotations.Nullable;

/**
 * The training rows in the user's units and order, held by column. Every value is finite. The
 * arrays are shared, not copied: nobody may change them.
 */
public final class Design implements Serializable {
  private static final long serialVersionUID = 1;

  /** The most inputs that a design may have. */
  public static final int MAX_INPUTS = 256;

  private final double[][] columns;
  private final double[] response;

  private final List<String> names;
  private final double @Nullable [] noiseSd;
  private final double @Nullable [] sides;

  // What only the fit and the index need. None is saved with the rows.
  private final @Nullable StandIns standIns;
  private final List<double[]> blanks;
  private final Map<Integer, List<String>> labels;

  private Design(
      double[][] columns,
      double[] response,
      List<String> names,
      double @Nullable [] noiseSd,
      double @Nullable [] sides,
      @Nullable StandIns standIns,
      List<double[]> blanks,
      Map<Integer, List<String>> labels) {
    this.labels = labels;
    this.columns = columns;
    this.response = response;
    this.names = List.copyOf(names);
    this.noiseSd = noiseSd;
    this.sides = sides;
    this.standIns = standIns;
    this.blanks = blanks;
  }

  /** Wraps {@code columns[input][row]} and {@code response[row]}. */
  public static Design ofColumns(double[][] columns, double[] response) {
    if (response.length == 0) {
      throw new BadInputException("The training data has no rows.");
    }
    if (columns.length < 1 || columns.length > MAX_INPUTS) {
      throw new BadInputException(
          "A model takes 1 to " + MAX_INPUTS + " inputs, but got " + columns.length + ".");
    }
    requireFinite(response, response.length, "The response");
    for (int input = 0; input < columns.length; input++) {
      requireFinite(columns[input], response.length, "Input " + input);
    }
    List<String> names = IntStream.rangeClosed(1, columns.length).mapToObj(i -> "x" + i).toList();
    return new Design(columns, response, names, null, null, null, List.of(), Map.of());
  }

  /** The same rows, with the names that settings use for the inputs. They are x1, x2 and so on. */
  public Design named(List<String> inputNames) {
    if (inputNames.size() != inputs()) {
      throw BadInputException.of("There are %d inputs, but %d names.", inputs(), inputNames.size());
    }
    return new Design(columns, response, inputNames, noiseSd, sides, standIns, blanks, labels);
  }

  /** The same rows, each with its known measurement error. The array is shared. */
  public Design withNoiseSd(double[] deviations) {
    requireFinite(deviations, rows(), "The measurement error");
    for (int row = 0; row < deviations.length; row++) {
      if (deviations[row] < 0) {
        throw BadInputException.of(
            "{noise-sd} is %s in row %d, but a standard deviation cannot be negative.",
            deviations[row], row);
      }
    }
    return new Design(columns, response, names, deviations, sides, null, blanks, labels);
  }

  /**
   * The same rows, of which those with the side -1 lie somewhere below their response, and those
   * with 1 above it. The array is shared.
   */
  public Design withSides(double[] given) {
    requireFinite(given, rows(), "The side of the limit");
    for (int row = 0; row < given.length; row++) {
      if (given[row] != Math.signum(given[row])) {
        throw BadInputException.of(
            "{censored} is %s in row %d, but must be -1 for below, 1 for above, or 0 for measured.",
            given[row], row);
      }
    }
    return new Design(columns, response, names, noiseSd, given, null, blanks, labels);
  }

  /** The same rows, where by input the levels 0, 1 and so on have these names. */
  public Design labelled(Map<Integer, List<String>> levels) {
    return new Design(columns, response, names, noiseSd, sides, standIns, blanks, levels);
  }

  /** A row's level as the user knows it. */
  public String label(int input, int row) {
    double code = columns[input][row];
    return labels.containsKey(input)
        ? labels.get(input).get((int) code)
        : BigDecimal.valueOf(code).stripTrailingZeros().toPlainString();
  }

  public Design with(@Nullable StandIns others) {
    return new Design(columns, response, names, noiseSd, sides, others, blanks, labels);
  }

  /** The same rows, beside the inputs of some that had no response. */
  public Design withBlanks(List<double[]> points) {
    return new Design(
        columns, response, names, noiseSd, sides, standIns, List.copyOf(points), labels);
  }

  /** The same rows, where columns that the settings name as errors or as sides are no inputs. */
  public Design withColumnsOf(Settings settings) {
    Optional<Integer> noise =
        settings.given(Settings.NOISE_SD).map(name -> input(name, Settings.NOISE_SD));
    Optional<Integer> side =
        settings.given(Settings.CENSORED).map(name -> input(name, Settings.CENSORED));
    int[] kept =
        IntStream.range(0, inputs())
            .filter(input -> input != noise.orElse(-1) && input != side.orElse(-1))
            .toArray();
    Design plain =
        ofColumns(Arrays.stream(kept).mapToObj(this::column).toArray(double[][]::new), response)
            .named(Arrays.stream(kept).mapToObj(names::get).toList());
    Design noisy = noise.map(this::column).map(plain::withNoiseSd).orElse(plain);
    return side.map(this::column).map(noisy::withSides).orElse(noisy);
  }

  /** The inputs, the response, any known errors and any sides. The arrays are shared. */
  public List<double[]> columns() {
    return Stream.of(
            Arrays.stream(columns), Stream.of(response), noiseSd().stream(), sides().stream())
        .flatMap(some -> some)
        .toList();
  }

  /** Other rows, from values that are laid out as this design's {@link #columns}. */
  public Design like(double[][] values) {
    Design plain = ofColumns(Arrays.copyOf(values, inputs()), values[inputs()]).named(names);
    Design noisy = noiseSd == null ? plain : plain.withNoiseSd(values[inputs() + 1]);
    return sides == null ? noisy : noisy.withSides(values[noisy.columns().size()]);
  }

  /** The same rows, with another response that has no limits. The array is shared. */
  public Design withResponse(double[] other) {
    requireFinite(other, rows(), "The response");
    return new Design(columns, other, names, noiseSd, null, null, blanks, labels);
  }

  /** A copy of some rows, in the order given. */
  public Design select(int[] rows) {
    UnaryOperator<double[]> pick =
        values -> Arrays.stream(rows).mapToDouble(row -> values[row]).toArray();
    return new Design(
        Arrays.stream(columns).map(pick).toArray(double[][]::new),
        pick.apply(response),
        names,
        noiseSd == null ? null : pick.apply(noiseSd),
        sides == null ? null : pick.apply(sides),
        standIns == null
            ? null
            : new StandIns(
                pick.apply(standIns.values()), pick.apply(standIns.variances()), standIns.noise()),
        List.of(),
        labels);
  }

  /** Each input's mean and standard deviation. */
  public Moments[] moments() {
    return Arrays.stream(columns).map(Moments::of).toArray(Moments[]::new);
  }

  public List<String> names() {
    return names;
  }

  /** The input that a setting names. */
  public int input(String name, Setting<?> setting) {
    if (!names.contains(name)) {
      throw BadInputException.of(
          "%s names '%s', which is not among the inputs: %s.",
          setting, name, String.join(", ", names));
    }
    return names.indexOf(name);
  }

  /** Each row's known measurement error, if the user gave it. */
  public Optional<double[]> noiseSd() {
    return Optional.ofNullable(noiseSd);
  }

  /** See {@link #withSides}. */
  public Optional<double[]> sides() {
    return Optional.ofNullable(sides);
  }

  /** 0 for a row that was measured. */
  public double side(int row) {
    return sides == null ? 0 : sides[row];
  }

  public Optional<StandIns> standIns() {
    return Optional.ofNullable(standIns);
  }

  public List<double[]> blanks() {
    return blanks;
  }

  /** The square of a row's known measurement error, or 0. */
  public double knownNoise(int row) {
    return noiseSd == null ? 0 : noiseSd[row] * noiseSd[row];
  }

  /** Copies {@code rows[row][input]} and {@code response[row]}. */
  public static Design ofRows(double[][] rows, double[] response) {
    int inputs = rows.length == 0 ? 1 : rows[0].length;
    double[][] columns = new double[inputs][rows.length];
    for (int row = 0; row < rows.length; row++) {
      if (rows[row].length != inputs) {
        throw new BadInputException(
            "Row " + row + " has " + rows[row].length + " inputs, but row 0 has " + inputs + ".");
      }
      for (int input = 0; input < inputs; input++) {
        columns[input][row] = rows[row][input];
      }
    }
    return ofColumns(columns, response.clone());
  }

  private static void requireFinite(double[] values, int rows, String name) {
    if (values.length != rows) {
      throw new BadInputException(
          name + " has " + values.length + " rows, but the response has " + rows + ".");
    }
    for (int row = 0; row < rows; row++) {
      if (!Double.isFinite(values[row])) {
        throw new BadInputException(
            name + " is " + values[row] + " in row " + row + ". Remove or fill that row.");
      }
    }
  }

  public int rows() {
    return response.length;
  }

  public int inputs() {
    return columns.length;
  }

  public double[] column(int input) {
    return columns[input];
  }

  public double[] response() {
    return response;
  }

  /** The features of some rows, one row after another. */
  public double[] features(InputMap map, int[] rows) {
    double[] all = new double[rows.length * map.features()];
    double[] point = new double[inputs()];
    double[] features = new double[map.features()];
    for (int i = 0; i < rows.length; i++) {
      copyRow(rows[i], point);
      map.apply(point, features);
      System.arraycopy(features, 0, all, i * features.length, features.length);
    }
    return all;
  }

  /** Writes one row's inputs into {@code point}. */
  public void copyRow(int row, double[] point) {
    for (int input = 0; input < columns.length; input++) {
      point[input] = columns[input][row];
    }
  }
}
