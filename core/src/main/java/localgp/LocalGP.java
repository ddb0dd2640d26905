package localgp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import localgp.internal.fit.Fitter;
import localgp.internal.fit.responses.ResponsesFit;
import localgp.internal.model.Design;
import localgp.internal.predict.Emulator;
import localgp.internal.predict.Emulators;
import localgp.internal.predict.Predictors;
import localgp.internal.region.RegionSettings;
import localgp.internal.suggest.Suggester;
import localgp.internal.update.Update;
import localgp.settings.BadInputException;
import localgp.settings.Goal;
import localgp.settings.Kernel;
import localgp.settings.Setting;
import localgp.settings.Settings;
import org.jspecify.annotations.Nullable;

/**
 * A fitted model. It is immutable, and any number of threads may predict with it at once.
 *
 * <pre>{@code
 * LocalGP model = LocalGP.fit(x, y, Settings.defaults());
 * Prediction prediction = model.predict(0.2, 0.3);
 * }</pre>
 */
public final class LocalGP {

  private final Emulator emulator;
  private final Source source;

  /**
   * What it was given, in the fit and in all updates.
   *
   * @param names of the columns, any of known errors included
   * @param news what the last update found
   */
  private record Source(
      List<String> names, int rows, List<Integer> discounted, List<String> news) {}

  /** Predictors not in use. Unlike thread locals, they go when the model goes. */
  private final Queue<Predictors> idle = new ConcurrentLinkedQueue<>();

  private LocalGP(Emulator emulator, Source source) {
    this.emulator = emulator;
    this.source = source;
  }

  /**
   * Estimates whatever the settings leave open, and indexes the rows. The arrays are copied.
   *
   * @param inputs {@code inputs[row][input]}, in any units
   * @param response one value per row
   * @throws BadInputException if a value is not finite, or the shapes or settings disagree
   */
  public static LocalGP fit(double[][] inputs, double[] response, Settings settings) {
    return fit(Design.ofRows(inputs, response), settings);
  }

  /**
   * The same, with names for the columns of {@code inputs}, which are otherwise x1, x2 and so on.
   * Settings such as {@link Settings#PERIODIC} use them, and longitude and latitude are recognised
   * by them. A column that {@link Settings#NOISE_SD} or {@link Settings#CENSORED} names is no
   * input, and locations leave it out.
   */
  public static LocalGP fit(
      List<String> names, double[][] inputs, double[] response, Settings settings) {
    return fit(Design.ofRows(inputs, response).named(names), settings);
  }

  private static LocalGP fit(Design design, Settings settings) {
    if (settings.given(Settings.RESPONSES).isPresent()) {
      throw BadInputException.of("{responses} names columns of a table. Here, call fitEach.");
    }
    RegionSettings.requireNotPartitioned(settings);
    Emulator emulator = Fitter.fit(design.withColumnsOf(settings), settings);
    return new LocalGP(
        emulator,
        new Source(
            design.names(),
            design.rows(),
            emulator.parameters().process().discounted(),
            List.of()));
  }

  /**
   * Fits a model for each column of {@code responses[row][response]}, in which NaN is a missing
   * value. With {@link Settings#SHARED_KERNEL} they have one covariance, and {@link #predictEach}
   * predicts them all in little more time than one.
   */
  public static List<LocalGP> fitEach(
      List<String> names, double[][] inputs, double[][] responses, Settings settings) {
    if (settings.given(Settings.CENSORED).isPresent()) {
      throw BadInputException.of("{censored} is of one response. Call fit for each.");
    }
    Design all =
        Design.ofRows(inputs, new double[inputs.length]).named(names).withColumnsOf(settings);
    if (responses.length != inputs.length
        || Arrays.stream(responses).anyMatch(row -> row.length != responses[0].length)) {
      throw BadInputException.of(
          "The responses must have %d rows, as the inputs do, all of one length.", inputs.length);
    }
    RegionSettings.requireNotPartitioned(settings);
    List<int[]> rows = new ArrayList<>();
    List<Design> designs = new ArrayList<>();
    ResponsesFit.check(responses[0].length, settings);
    for (int at = 0; at < responses[0].length; at++) {
      int column = at;
      int[] kept =
          IntStream.range(0, inputs.length)
              .filter(row -> !Double.isNaN(responses[row][column]))
              .toArray();
      if (kept.length == 0) {
        throw BadInputException.of("Response %d has no value to train on.", column);
      }
      rows.add(kept);
      designs.add(
          (kept.length == inputs.length ? all : all.select(kept))
              .withResponse(
                  Arrays.stream(kept).mapToDouble(row -> responses[row][column]).toArray()));
    }
    List<String> numbers = IntStream.range(0, rows.size()).mapToObj(String::valueOf).toList();
    List<LocalGP> models = new ArrayList<>();
    for (Emulator each : new ResponsesFit(designs, numbers, settings).fit().each()) {
      int[] own = rows.get(models.size());
      List<Integer> discounted =
          each.parameters().process().discounted().stream().map(row -> own[row]).toList();
      models.add(
          new LocalGP(each, new Source(List.copyOf(names), inputs.length, discounted, List.of())));
    }
    return List.copyOf(models);
  }

  /**
   * The same fit with other outputs, at no cost. The changes may give {@link Settings#LATENT},
   * {@link Settings#LEVEL}, {@link Settings#QUANTILES}, {@link Settings#ABOVE}, {@link
   * Settings#GRADIENT}, {@link Settings#DRAWS}, {@link Settings#MEAN_ONLY} and the draws' {@link
   * Settings#SEED}.
   *
   * @throws BadInputException if they give another option
   */
  public LocalGP with(Settings changes) {
    for (Setting<?> setting : Settings.all()) {
      boolean changeable = Emulator.OUTPUTS.contains(setting) || setting.equals(Settings.SEED);
      if (!changeable && changes.given(setting).isPresent()) {
        throw BadInputException.of("%s is fixed by the fit. Fit again with it.", setting);
      }
    }
    return new LocalGP(emulator.saying(emulator.settings().with(changes.asText())), source);
  }

  /**
   * A model that also has these rows, under the same parameters and with no new fit. Rows that this
   * one already has are not added again. Its {@link #findings} end with how well they were
   * predicted, and with any reason for a new fit.
   *
   * @param inputs with the columns that {@link #fit} was given
   * @throws BadInputException if a value is not finite, or the shapes disagree
   */
  public LocalGP update(double[][] inputs, double[] response) {
    Design given = Design.ofRows(inputs, response);
    if (given.inputs() != source.names.size()) {
      throw BadInputException.of(
          "The model was fitted on %d columns, but the new rows have %d.",
          source.names.size(), given.inputs());
    }
    Settings settings = emulator.settings();
    Update update = Update.of(emulator, given.named(source.names).withColumnsOf(settings));
    int first = emulator.design().rows();
    List<Integer> discounted = new ArrayList<>(source.discounted);
    update.parameters().process().discounted().stream()
        .filter(row -> row >= first)
        .forEach(row -> discounted.add(source.rows + update.kept()[row - first]));
    List<String> news = new ArrayList<>(List.of(update.check().summary()));
    news.addAll(update.reasonsToFit());
    return update.kept().length == 0
        ? new LocalGP(emulator, new Source(source.names, source.rows, source.discounted, news))
        : new LocalGP(
            Fitter.open(update.design(), update.parameters(), settings),
            new Source(source.names, source.rows + inputs.length, List.copyOf(discounted), news));
  }

  /**
   * Predicts at one location.
   *
   * @throws BadInputException if the location has the wrong number of inputs
   */
  public Prediction predict(double... location) {
    return predictAll(new double[][] {location}).get(0);
  }

  /**
   * Predicts at {@code locations[row][input]}, on this thread. The numbers are those of {@link
   * #predict}, but patches give them many times faster.
   *
   * @throws BadInputException if a location has the wrong number of inputs
   */
  public List<Prediction> predictAll(double[][] locations) {
    PredictionTable table = predictTable(locations);
    return IntStream.range(0, locations.length)
        .mapToObj(row -> new Prediction(table, row))
        .toList();
  }

  /** The numbers of {@link #predictAll}, as an array of each kind. */
  public PredictionTable predictTable(double[][] locations) {
    Emulators model = new Emulators(List.of(emulator));
    Predictors predictors =
        Objects.requireNonNullElseGet(idle.poll(), () -> model.newPredictors(true));
    PredictionTable table = PredictionTable.of(model, predictors, locations).get(0);
    idle.add(predictors);
    return table;
  }

  /** The {@link #predictTable} of each model. Those that share a kernel share the work. */
  public static List<PredictionTable> predictEach(List<LocalGP> models, double[][] locations) {
    Emulators all = new Emulators(models.stream().map(model -> model.emulator).toList());
    return models.isEmpty()
        ? List.of()
        : PredictionTable.of(all, all.newPredictors(true), locations);
  }

  /**
   * So many places to run or measure next, anywhere within the ranges of the training rows. Each is
   * chosen as if the earlier ones had been run.
   */
  public List<Suggestion> suggest(int count, Goal goal) {
    return suggest(count, goal, null, new double[0][]);
  }

  /**
   * The same among {@code candidates[row][input]}, of which each is suggested at most once.
   *
   * @param candidates null for anywhere within the ranges
   * @param failed the inputs of runs that gave no response, which it keeps away from
   * @throws BadInputException if a row has the wrong number of inputs
   */
  public List<Suggestion> suggest(
      int count, Goal goal, double @Nullable [][] candidates, double[][] failed) {
    Suggester suggester = new Suggester(emulator, goal, count, Arrays.asList(failed));
    List<Suggester.Run> runs =
        candidates == null ? suggester.withinRanges() : suggester.among(Arrays.asList(candidates));
    List<Prediction> predictions =
        predictAll(runs.stream().map(Suggester.Run::inputs).toArray(double[][]::new));
    List<Suggestion> suggestions = new ArrayList<>();
    for (Suggester.Run run : runs) {
      Prediction prediction = predictions.get(suggestions.size());
      suggestions.add(new Suggestion(run.inputs(), (int) run.row(), prediction, run.gain()));
    }
    return List.copyOf(suggestions);
  }

  /** What the fit chose or noticed, each in a sentence. */
  public List<String> findings() {
    return Stream.concat(
            emulator.parameters().findings().stream().map(finding -> finding.message().toString()),
            source.news.stream())
        .toList();
  }

  /** The training rows that were taken for outliers, counted from 0 and on through updates. */
  public List<Integer> discountedRows() {
    return source.discounted;
  }

  /** The kernel family, given or chosen. Of a sum of two kernels, it is the first's. */
  public Kernel kernel() {
    return emulator.parameters().kernel();
  }

  /** The squared lengthscale along each input, in its units; 1e100 where distance ignores it. */
  public List<Double> theta() {
    return emulator.parameters().theta();
  }

  /** The noise variance as a share of the process variance. */
  public double nugget() {
    return emulator.parameters().nugget();
  }
}
