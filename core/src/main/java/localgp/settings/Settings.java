package localgp.settings;

import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * An immutable set of given options. Whatever is not given has its default or is estimated.
 *
 * <pre>{@code
 * Settings.defaults().with(Settings.KERNEL, Kernel.MATERN52).with("nugget", "1e-6")
 * }</pre>
 */
public final class Settings implements Serializable {
  private static final long serialVersionUID = 1;

  /** The value of {@link #CANDIDATES} that searches every row. */
  public static final int ALL_ROWS = Integer.MAX_VALUE;

  private static final int MAX_SIZE = 2_000;
  private static final int MAX_QUANTILES = 99;
  private static final int MAX_DRAWS = 1_000;

  public static final Setting<Kernel> KERNEL =
      new Setting<>(
          "kernel",
          Syntax.choice(Kernel.class, Kernel.values()),
          Kernel.AUTO,
          "The correlation function.");

  public static final Setting<Double> POWER =
      new Setting<>(
          "power",
          Syntax.number("a number above 0 and at most 2", p -> p > 0 && p <= 2),
          null,
          "The exponent p of the power-exponential kernel. Default: estimated.");

  public static final Setting<List<Double>> THETA =
      new Setting<>(
          "theta",
          Syntax.positiveNumbers("numbers above 0, separated by commas", values -> true),
          null,
          "Squared lengthscales in the inputs' own units: one value, or one per input."
              + " Default: estimated.");

  public static final Setting<Double> NUGGET =
      new Setting<>(
          "nugget",
          Syntax.number("a number from 0", g -> g >= 0),
          null,
          "The noise variance as a share of the process variance. Default: estimated.");

  public static final Setting<Mean> MEAN =
      new Setting<>(
          "mean",
          Syntax.choice(Mean.class, Mean.values()),
          Mean.CONSTANT,
          "The mean function. Unless it is given, the fit also tries a linear one.");
  public static final Setting<String> LONLAT =
      new Setting<>(
          "lonlat",
          Syntax.names(
              "LON,LAT or none", names -> names.size() == 2 || names.equals(List.of("none"))),
          null,
          "The inputs that are degrees on the sphere. Default: recognised from their names and ranges.");
  public static final Setting<String> PERIODIC =
      new Setting<>(
          "periodic",
          Syntax.names(
              "NAME=PERIOD,... with periods above 0",
              items -> items.stream().allMatch(Syntax::isPeriod)),
          null,
          "The inputs that wrap round, such as direction=360.");
  public static final Setting<String> LOG_INPUTS =
      new Setting<>(
          "log-inputs",
          Syntax.names("NAME,... or none", names -> true),
          null,
          "The inputs to take logarithms of. Default: chosen by the fit.");
  public static final Setting<String> CATEGORIES =
      new Setting<>(
          "categories",
          Syntax.names("NAME,...", names -> true),
          null,
          "The numeric inputs whose values are only codes for levels. A text input is always a category.");
  public static final Setting<String> COVARIATES =
      new Setting<>(
          "covariates",
          Syntax.names("NAME,...", names -> true),
          null,
          "The columns that enter the mean linearly, and not the distance.");
  public static final Setting<String> SEASON =
      new Setting<>(
          "season",
          Syntax.names(
              "NAME=PERIOD,... with periods above 0, or none",
              items -> items.equals(List.of("none")) || items.stream().allMatch(Syntax::isPeriod)),
          null,
          "The cycles that repeat along an input which also goes on, such as date=365.25. Default: found by the fit.");

  public static final Setting<String> SOURCE =
      column(
          "source",
          "The column that says which simulator or instrument gave a row. A location names the one to predict.");

  public static final Setting<Toggle> LINEAR_MAP =
      toggle(
          "linear-map", "Learn rotated axes, or the few directions that matter among many inputs.");
  public static final Setting<Toggle> SECOND_KERNEL =
      toggle("second-kernel", "Add a second kernel with lengthscales of its own.");
  public static final Setting<Toggle> MULTISCALE =
      toggle(
          "multiscale",
          "Take candidates from ever thinner subsets of the rows, beside the nearest.");
  public static final Setting<Toggle> GROUPS =
      toggle(
          "groups", "Recognise sites and survey lines, and hold each out whole to judge the fit.");
  public static final Setting<Toggle> ADAPT =
      toggle("adapt", "Let each patch adapt the covariance to its own rows.");
  public static final Setting<String> NOISE_SD =
      column(
          "noise-sd",
          "The column with each training row's known measurement error, as a standard deviation. It is no input.");
  public static final Setting<Toggle> VARYING_NOISE =
      toggle("varying-noise", "Learn how the noise varies across the region.");
  public static final Setting<Family> FAMILY =
      new Setting<>(
          "family",
          Syntax.choice(Family.class, Family.values()),
          Family.AUTO,
          "The kind of response: plain numbers, yes or no, or counts. The prediction stays its mean.");

  public static final Setting<String> EXPOSURE =
      column(
          "exposure",
          "The column that a count is in proportion to: effort, area or time. It implies the count family.");

  public static final Setting<String> CENSORED =
      column(
          "censored",
          "The column that is -1 where the response is only a limit that the value lies below, 1 for above, and 0 where it was measured. It is no input.");

  public static final Setting<MissingInputs> MISSING_INPUTS =
      new Setting<>(
          "missing-inputs",
          Syntax.choice(MissingInputs.class, MissingInputs.values()),
          MissingInputs.AUTO,
          "What to do with training rows that lack a numeric input. auto drops them only if they are few.");

  public static final Setting<Transform> TRANSFORM =
      new Setting<>(
          "transform",
          Syntax.choice(Transform.class, Transform.values()),
          Transform.AUTO,
          "Model this function of the response. Predictions stay in the response's units.");
  public static final Setting<List<Double>> BOUNDS =
      new Setting<>(
          "bounds",
          Syntax.bounds(),
          null,
          "Keep predictions and intervals within these. Default: an end of the response's range at"
              + " which its values pile up.");
  public static final Setting<Outliers> OUTLIERS =
      new Setting<>(
          "outliers",
          Syntax.choice(Outliers.class, Outliers.values()),
          Outliers.DISCOUNT,
          "What to do with a training row that its neighbours plainly contradict.");

  public static final Setting<ProcessVariance> PROCESS_VARIANCE =
      new Setting<>(
          "process-variance",
          Syntax.processVariance(),
          null,
          "Estimate the process variance on each sub-design (local) or once (global), or give it."
              + " Default: whichever calibrates better.");

  public static final Setting<Placement> DESIGN =
      new Setting<>(
          "design",
          Syntax.choice(Placement.class, Placement.values()),
          Placement.AUTO,
          "Where the training rows live: whole in every JVM, or partitioned into regions by Spark."
              + " auto broadcasts them if they fit.");

  public static final Setting<Integer> REGION_ROWS =
      new Setting<>(
          "region-rows",
          Syntax.count(100, 100_000_000),
          250_000,
          "About how many training rows each region of a partitioned design has as its own.");

  public static final Setting<Boolean> LATENT =
      new Setting<>(
          "latent",
          Syntax.flag(),
          false,
          "Give the variance of the noise-free function, not of a new observation.");

  public static final Setting<Double> LEVEL =
      new Setting<>(
          "level",
          Syntax.number("a number between 0 and 1, such as 0.95", p -> p > 0 && p < 1),
          0.95,
          "The probability that the prediction interval holds.");

  public static final Setting<List<Double>> QUANTILES =
      new Setting<>(
          "quantiles",
          Syntax.probabilities(MAX_QUANTILES),
          null,
          "Add the quantiles at these probabilities, as prediction_q10 for 0.1.");
  public static final Setting<Double> ABOVE =
      new Setting<>(
          "above",
          Syntax.number("a number", any -> true),
          null,
          "Add probability_above, the probability that the response exceeds this value.");
  public static final Setting<Boolean> GRADIENT =
      new Setting<>(
          "gradient",
          Syntax.flag(),
          false,
          "Add gradient_NAME, the slope of the prediction along each numeric input.");
  public static final Setting<Integer> DRAWS =
      new Setting<>(
          "draws",
          Syntax.count(0, MAX_DRAWS),
          0,
          "Add prediction_draws, a list of so many simulated values. The k-th values of all the locations form one surface.");
  public static final Setting<Boolean> MEAN_ONLY =
      new Setting<>(
          "mean-only",
          Syntax.flag(),
          false,
          "Give the prediction and its status alone, and skip the work for the rest.");
  public static final Setting<String> RESPONSES =
      new Setting<>(
          "responses",
          Syntax.names("NAME,...", names -> true),
          null,
          "Several columns to predict, in place of one response. Each output column gets the suffix _NAME.");
  public static final Setting<Boolean> SHARED_KERNEL =
      new Setting<>(
          "shared-kernel",
          Syntax.flag(),
          false,
          "Fit one covariance for all the responses, so that they share each search and factor.");

  public static final Setting<Boolean> CORRELATED =
      new Setting<>(
          "correlated",
          Syntax.flag(),
          false,
          "Let each of the responses help to predict the others, as sources of one quantity do.");

  public static final Setting<LocalMle> LOCAL_MLE =
      new Setting<>(
          "local-mle",
          Syntax.choice(LocalMle.class, LocalMle.values()),
          LocalMle.OFF,
          "Estimate theta again on each sub-design.");

  public static final Setting<List<Double>> THETA_RANGE =
      new Setting<>(
          "theta-range",
          Syntax.positiveNumbers(
              "LOW,HIGH with 0 < LOW < HIGH", v -> v.size() == 2 && v.get(0) < v.get(1)),
          null,
          "The limits of the local estimate of theta. Default: around the global theta.");

  public static final Setting<Method> METHOD =
      new Setting<>(
          "method",
          Syntax.choice(Method.class, Method.values()),
          Method.AUTO,
          "How each sub-design is searched for. With theta or another search option, auto means max-distance.");

  public static final Setting<Integer> SIZE =
      new Setting<>("size", Syntax.count(1, MAX_SIZE), 100, "The most rows in a sub-design.");

  public static final Setting<Integer> START =
      new Setting<>(
          "start", Syntax.count(1, MAX_SIZE), 1, "The nearest rows that a search starts from.");

  public static final Setting<Integer> CANDIDATES =
      new Setting<>(
          "candidates",
          Syntax.countOrAll(),
          1000,
          "Search only this many nearest rows, the starting rows included.");

  public static final Setting<Integer> NEIGHBORS =
      new Setting<>(
          "neighbors",
          Syntax.count(1, 10_000),
          8,
          "The nearest unused rows whose best variance reduction is the threshold to beat.");

  public static final Setting<Double> MIN_REDUCTION =
      new Setting<>(
          "min-reduction",
          Syntax.number("a number from 0", r -> r >= 0),
          0.0,
          "Stop once the best reduction in variance, as a share of the process variance, is below"
              + " this.");

  public static final Setting<Integer> FEATURES =
      new Setting<>(
          "features",
          Syntax.count(1, 2_000),
          null,
          "The number of features of the feature method. Default: chosen from the spectrum.");

  public static final Setting<Boolean> NO_LSH =
      new Setting<>(
          "no-lsh", Syntax.flag(), false, "Test the feature method's cone by a direct scan.");

  public static final Setting<Boolean> NO_KD_TREE =
      new Setting<>("no-kd-tree", Syntax.flag(), false, "Find nearby rows by a direct scan.");

  public static final Setting<Long> SEED =
      new Setting<>("seed", Syntax.seed(), 1L, "The seed of all randomness.");

  private static final List<Setting<?>> ALL =
      List.of(
          RESPONSES,
          SHARED_KERNEL,
          CORRELATED,
          KERNEL,
          POWER,
          THETA,
          NUGGET,
          MEAN,
          PROCESS_VARIANCE,
          LONLAT,
          PERIODIC,
          LOG_INPUTS,
          CATEGORIES,
          COVARIATES,
          SEASON,
          SOURCE,
          LINEAR_MAP,
          SECOND_KERNEL,
          MULTISCALE,
          GROUPS,
          NOISE_SD,
          VARYING_NOISE,
          FAMILY,
          EXPOSURE,
          CENSORED,
          MISSING_INPUTS,
          TRANSFORM,
          BOUNDS,
          OUTLIERS,
          DESIGN,
          REGION_ROWS,
          LATENT,
          LEVEL,
          QUANTILES,
          ABOVE,
          GRADIENT,
          DRAWS,
          MEAN_ONLY,
          LOCAL_MLE,
          THETA_RANGE,
          METHOD,
          ADAPT,
          SIZE,
          START,
          CANDIDATES,
          NEIGHBORS,
          MIN_REDUCTION,
          FEATURES,
          NO_LSH,
          NO_KD_TREE,
          SEED);

  private final Map<String, String> given;

  private Settings(Map<String, String> given) {
    this.given = given;
  }

  private static Setting<Toggle> toggle(String name, String help) {
    return new Setting<>(name, Syntax.choice(Toggle.class, Toggle.values()), Toggle.AUTO, help);
  }

  private static Setting<String> column(String name, String help) {
    return new Setting<>(
        name, Syntax.names("one column's name", names -> names.size() == 1), null, help);
  }

  /** Nothing given. */
  public static Settings defaults() {
    return new Settings(new TreeMap<>());
  }

  /** Every option, in the order of the manual. */
  public static List<Setting<?>> all() {
    return ALL;
  }

  /** A copy with one option set; a value out of range is a {@link BadInputException}. */
  public <T> Settings with(Setting<T> setting, T value) {
    return withText(setting, setting.format(value));
  }

  /** A copy with one option set, both name and value spelled as on the command line. */
  public Settings with(String name, String text) {
    for (Setting<?> setting : ALL) {
      if (setting.name().equals(name)) {
        return withText(setting, text);
      }
    }
    throw new BadInputException("There is no option '" + name + "'. The options are " + ALL + ".");
  }

  /** A copy with every option of the map set; the inverse of {@link #asText}. */
  public Settings with(Map<String, String> options) {
    Settings result = this;
    for (Map.Entry<String, String> option : options.entrySet()) {
      result = result.with(option.getKey(), option.getValue());
    }
    return result;
  }

  private <T> Settings withText(Setting<T> setting, String text) {
    Map<String, String> copy = new TreeMap<>(given);
    copy.put(setting.name(), setting.format(setting.parse(text)));
    return new Settings(copy);
  }

  /** The option's value, if it was given. */
  public <T> Optional<T> given(Setting<T> setting) {
    return Optional.ofNullable(given.get(setting.name())).map(setting::parse);
  }

  /** The given value or else the default. Use {@link #given} for an option that has no default. */
  public <T> T get(Setting<T> setting) {
    return given(setting)
        .or(setting::defaultValue)
        .orElseThrow(() -> new IllegalStateException(setting + " is not given and has no default"));
  }

  /** The given options by name, spelled as on the command line. */
  public Map<String, String> asText() {
    return Collections.unmodifiableMap(given);
  }

  /**
   * Checks the options against each other.
   *
   * @throws BadInputException if two of them conflict
   */
  public void check() {
    Conflicts.check(this);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Settings that && given.equals(that.given);
  }

  @Override
  public int hashCode() {
    return given.hashCode();
  }

  @Override
  public String toString() {
    return given.toString();
  }
}
