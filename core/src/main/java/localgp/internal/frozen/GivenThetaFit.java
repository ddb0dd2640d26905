package localgp.internal.frozen;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import localgp.internal.fit.declare.Given;
import localgp.internal.fit.estimate.Trend;
import localgp.internal.fit.sample.Sample;
import localgp.internal.input.Moments;
import localgp.internal.kernel.Parameter;
import localgp.internal.kernel.Values;
import localgp.internal.model.Design;
import localgp.internal.model.Finding;
import localgp.internal.model.Parameters;
import localgp.internal.model.ProcessModel;
import localgp.settings.Setting;
import localgp.settings.Settings;

/** The paper's plain model at a given theta, with what else is open estimated. */
public final class GivenThetaFit {
  private static final int TERMS = 2_000;

  /** Terms of at most this many inputs are cheap, so three times as many are taken. */
  private static final int FEW_INPUTS = 4;

  /** These ask for more than the plain model has, unless they are turned off. */
  private static final List<Setting<?>> RICHER =
      List.of(
          Settings.LONLAT,
          Settings.PERIODIC,
          Settings.LOG_INPUTS,
          Settings.CATEGORIES,
          Settings.COVARIATES,
          Settings.LINEAR_MAP,
          Settings.SECOND_KERNEL,
          Settings.MULTISCALE,
          Settings.NOISE_SD,
          Settings.VARYING_NOISE,
          Settings.TRANSFORM,
          Settings.BOUNDS,
          Settings.OUTLIERS);

  private static final Set<String> TURNED_OFF = Set.of("none", "off", "keep", "auto");

  private GivenThetaFit() {}

  public static boolean appliesTo(Settings settings) {
    return settings.given(Settings.THETA).isPresent()
        && RICHER.stream()
            .allMatch(
                setting ->
                    TURNED_OFF.contains(settings.asText().getOrDefault(setting.name(), "none")));
  }

  public static Parameters fit(Design design, Given given, Supplier<int[]> order) {
    List<Double> theta = given.thetaOf(design.inputs());
    Trend trend = Trend.of(design, given.settings().get(Settings.MEAN));
    double[] residuals = trend.residuals(design);
    Values values =
        given
            .start(Arrays.stream(residuals).map(r -> r * r).sum() / residuals.length)
            .with(Parameter.INTERCEPT, trend.intercept())
            .with(
                Parameter.SLOPES, 0, trend.slopes().stream().mapToDouble(slope -> slope).toArray());
    List<Finding> findings = new ArrayList<>();
    if (!given.everything() && values.get(Parameter.VARIANCE) > 0) {
      int[] rows = order.get();
      if (rows.length >= Sample.LEAST_POINTS) {
        Optional<Values> estimate =
            estimate(
                design,
                residuals,
                Arrays.copyOf(rows, Math.min(rows.length, Sample.MOST_ROWS)),
                values,
                given);
        values = estimate.orElse(values);
        if (estimate.isEmpty()) {
          findings.add(
              Finding.warning(
                  "With so little noise the rows make the covariance singular, so it was not estimated: the kernel and the process variance are guesses",
                  Settings.NUGGET));
        }
      }
    }
    return Parameters.of(design, ProcessModel.classic(design, values, theta), findings);
  }

  /** Returns nothing if every family is singular, as for repeated points with a nugget of 0. */
  private static Optional<Values> estimate(
      Design design, double[] residuals, int[] rows, Values start, Given given) {
    Moments[] moments = design.moments();
    List<Double> theta = given.thetaOf(design.inputs());
    int inputs = design.inputs();
    double[] standardTheta =
        IntStream.range(0, inputs)
            .mapToDouble(i -> theta.get(i) / (moments[i].unit() * moments[i].unit()))
            .toArray();
    double[][] columns = new double[inputs][];
    Arrays.setAll(
        columns,
        i ->
            Arrays.stream(rows)
                .mapToDouble(row -> moments[i].standardise(design.column(i)[row]))
                .toArray());
    double[] scaled = new double[rows.length * inputs];
    Arrays.setAll(
        scaled,
        at ->
            Math.max(
                -1e15,
                Math.min(
                    1e15,
                    columns[at % inputs][at / inputs] / Math.sqrt(standardTheta[at % inputs]))));
    FisherScoring scoring =
        new FisherScoring(
            Design.ofColumns(
                columns, Arrays.stream(rows).mapToDouble(row -> residuals[row]).toArray()),
            new Neighborhoods(List.of(scaled), inputs, point -> -1)
                .terms((inputs <= FEW_INPUTS ? 3 : 1) * TERMS, 0),
            given.open(),
            given.variance());
    return given.families().stream()
        .map(
            family ->
                scoring.maximise(
                    start.withFamily(0, family).with(Parameter.THETA, 0, standardTheta)))
        .filter(estimate -> Double.isFinite(estimate.objective()))
        .max(Comparator.comparingDouble(FisherScoring.Estimate::objective))
        .map(FisherScoring.Estimate::values);
  }
}
