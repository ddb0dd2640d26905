package localgp.internal.fit.responses;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import localgp.internal.distribution.Warp;
import localgp.internal.fit.Fitter;
import localgp.internal.fit.choose.Tailor;
import localgp.internal.fit.declare.DeclaredResponse;
import localgp.internal.fit.declare.Given;
import localgp.internal.fit.estimate.Trend;
import localgp.internal.fit.sample.OutlierScreen;
import localgp.internal.fit.sample.Sample;
import localgp.internal.fit.sample.Shuffle;
import localgp.internal.holdout.Groups;
import localgp.internal.input.InputMap;
import localgp.internal.input.Moments;
import localgp.internal.kernel.Parameter;
import localgp.internal.kernel.Values;
import localgp.internal.model.Calibration;
import localgp.internal.model.Design;
import localgp.internal.model.Finding;
import localgp.internal.model.Parameters;
import localgp.internal.model.PatchPlan;
import localgp.internal.model.ProcessModel;
import localgp.internal.predict.DesignIndex;
import localgp.internal.predict.Emulator;
import localgp.internal.predict.Predictions;
import localgp.settings.Mean;
import localgp.settings.Method;
import localgp.settings.Settings;
import localgp.settings.Toggle;
import localgp.settings.Transform;

/**
 * One covariance and method for several responses, which are fitted to their {@link ResponseBlend}.
 * Each keeps its own bounds, outliers, mean, process variance and calibration. Those with the same
 * rows, discounted ones too, share one index, and so each search and factor.
 */
final class SharedKernel {
  /** The options whose findings are about one response's values. */
  private static final Set<String> OWN =
      Set.of(Settings.OUTLIERS.name(), Settings.BOUNDS.name(), "missing");

  /** A process variance is the mean of the estimates on so many sub-designs. */
  private static final int VARIANCE_ROWS = 64;

  private final ResponsesFit responses;
  private final List<Design> designs;
  private final Settings settings;
  private final Given given;

  /** The first response of each set of rows so far. */
  private final List<Emulator> leaders = new ArrayList<>();

  SharedKernel(ResponsesFit responses) {
    this.responses = responses;
    designs = responses.designs();
    settings = responses.settings().with(Settings.ADAPT, Toggle.OFF);
    given = new Given(settings);
  }

  List<Emulator> fit() {
    Map<String, String> options = new HashMap<>(settings.asText());
    options.remove(Settings.BOUNDS.name());
    options.putIfAbsent(Settings.SEASON.name(), "none");
    Emulator blend =
        Fitter.fit(
            ResponseBlend.of(
                designs,
                responses.each(at -> trusted(designs.get(at))),
                settings.get(Settings.MEAN)),
            Settings.defaults().with(options).with(Settings.TRANSFORM, Transform.NONE));
    return responses.each(at -> prepared(designs.get(at), estimate(designs.get(at), blend), blend));
  }

  /** The first response prepares any method that the model lacks, and the others follow it. */
  List<Emulator> open(List<Parameters> saved) {
    Emulator first = Fitter.open(designs.get(0), saved.get(0), settings);
    leaders.add(first);
    boolean ready = first.parameters().equals(saved.get(0));
    return responses.each(
        at ->
            at == 0
                ? first
                : ready
                    ? indexed(designs.get(at), saved.get(at))
                    : following(designs.get(at), saved.get(at), first));
  }

  private Emulator following(Design design, Parameters saved, Emulator first) {
    return calibrated(indexed(design, withMethod(saved, first, saved.calibration())));
  }

  /** The transformed response, with NaN where it looks like an outlier. */
  private double[] trusted(Design design) {
    List<Integer> suspects = new OutlierScreen(design, given, codes(design), true).suspects();
    Warp warp = warp(design, suspects, new ArrayList<>());
    double[] values = Arrays.stream(design.response()).map(warp::forward).toArray();
    suspects.forEach(row -> values[row] = Double.NaN);
    return values;
  }

  private Warp warp(Design design, List<Integer> leftOut, List<Finding> findings) {
    return DeclaredResponse.of(design.select(rowsWithout(design, leftOut)), settings, findings);
  }

  private List<Double> codes(Design design) {
    return new Given(settings).codes(design);
  }

  private static int[] rowsWithout(Design design, List<Integer> leftOut) {
    return Shuffle.without(IntStream.range(0, design.rows()).toArray(), leftOut);
  }

  /** A response's own parameters, with a first guess of its process variance. */
  private Parameters estimate(Design design, Emulator blend) {
    OutlierScreen screen = new OutlierScreen(design, given, codes(design), true);
    int[] order = Shuffle.of(design, settings.get(Settings.SEED), false);
    List<Integer> discounted =
        screen.discounted(
            process(design, screen.suspects(), blend, new ArrayList<>()),
            new Sample(design, Shuffle.without(order, screen.suspects()), Groups.NONE));
    List<Finding> findings = new ArrayList<>(screen.findings(discounted));
    ProcessModel process = process(design, discounted, blend, findings).discounting(discounted);
    blend.parameters().findings().stream()
        .filter(finding -> !OWN.contains(finding.option()))
        .forEach(findings::add);
    return Parameters.of(design, process, findings);
  }

  private ProcessModel process(
      Design design, List<Integer> leftOut, Emulator blend, List<Finding> findings) {
    ProcessModel shared = blend.parameters().process();
    Warp warp = warp(design, leftOut, findings);
    int[] rows = rowsWithout(design, leftOut);
    double[] z =
        Arrays.stream(rows).mapToDouble(row -> warp.forward(design.response()[row])).toArray();
    Trend trend = trend(design, rows, z, shared.terms());
    double ratio =
        Moments.of(z).variance()
            / Math.max(Moments.of(blend.design().response()).variance(), Double.MIN_NORMAL);
    Values values =
        withoutSlopeError(shared.values())
            .with(
                Parameter.INTERCEPT,
                settings.get(Settings.MEAN) == Mean.ZERO ? 0 : trend.intercept())
            .with(
                Parameter.SLOPES, 0, trend.slopes().stream().mapToDouble(slope -> slope).toArray())
            .with(
                Parameter.VARIANCE,
                given.variance().orElse(ratio * blend.parameters().processVariance()));
    // A plain model is saved without its inputs' centres, which follow from its own rows.
    return shared.classic()
        ? ProcessModel.classic(design, values, shared.theta(design.inputs()))
        : labelled(shared, design).with(values).with(warp).discounting(List.of());
  }

  /** The blend's rows are not the response's, so the lines are found again. */
  private static ProcessModel labelled(ProcessModel shared, Design design) {
    return shared.ownInputs().isEmpty()
        ? shared
        : Groups.recognise(design, shared.inputs()).labelling(shared);
  }

  /** By least squares on the linear terms, of evenly spaced rows if they are many. */
  private static Trend trend(Design design, int[] rows, double[] z, InputMap terms) {
    if (terms.features() == 0) {
      return new Trend(Moments.of(z).mean(), List.of());
    }
    double[][] features = new double[Math.min(rows.length, Sample.MOST_ROWS)][terms.features()];
    double[] values = new double[features.length];
    double[] point = new double[design.inputs()];
    for (int i = 0; i < features.length; i++) {
      int at = (int) ((long) i * rows.length / features.length);
      design.copyRow(rows[at], point);
      terms.apply(point, features[i]);
      values[i] = z[at];
    }
    return Trend.of(Design.ofRows(features, values), Mean.LINEAR);
  }

  /**
   * The slopes' errors are in the response's units, so they join the slopes' relative variances.
   */
  private static Values withoutSlopeError(Values values) {
    double[] variances = values.array(Parameter.SLOPE_VARIANCE, 0);
    double[] errors = values.array(Parameter.SLOPE_ERROR, 0);
    for (int term = 0; term < variances.length && errors.length > 0; term++) {
      variances[term] += errors[term * (variances.length + 1)] / values.get(Parameter.VARIANCE);
    }
    return values.with(Parameter.SLOPE_VARIANCE, 0, variances).without(Parameter.SLOPE_ERROR, 0);
  }

  private Emulator prepared(Design design, Parameters guess, Emulator blend) {
    Emulator model = indexed(design, withMethod(guess, blend, blend.calibration()));
    if (given.variance().isEmpty()) {
      ProcessModel process =
          guess.process().with(guess.process().values().with(Parameter.VARIANCE, variance(model)));
      model =
          indexed(
              design,
              withMethod(
                  Parameters.of(design, process, guess.findings()), blend, blend.calibration()));
    }
    return calibrated(model);
  }

  private static double variance(Emulator model) {
    Design design = model.design();
    int count = Math.min(VARIANCE_ROWS, design.rows());
    Predictions local =
        new Emulator(
                model.index(),
                model.parameters().withSearch(Calibration.none(true)),
                Settings.defaults().with(Settings.METHOD, Method.EXHAUSTIVE))
            .newPredictor()
            .predictLeavingOut(
                IntStream.range(0, count)
                    .map(i -> (int) ((long) i * design.rows() / count))
                    .toArray());
    return IntStream.range(0, count).mapToDouble(i -> local.processVariance(i, true)).sum() / count;
  }

  /** With another model's method and sizes, and for now this calibration. */
  private static Parameters withMethod(Parameters own, Emulator other, Calibration calibration) {
    PatchPlan plan = other.parameters().patches();
    return other.method() == Method.PATCH && plan != null
        ? own.withPatches(plan.with(calibration), other.parameters().patchesPreferred())
        : own.withSearch(calibration);
  }

  /** A field or a calibration that was measured on something else is measured again. */
  private static Emulator calibrated(Emulator borrowed) {
    Emulator model = Tailor.withOwnFields(borrowed);
    return model.calibration().measured() ? Fitter.calibratorOf(model).calibrate(model) : model;
  }

  /** On the index of an earlier response with the same rows, if there is one. */
  private Emulator indexed(Design design, Parameters parameters) {
    for (Emulator leader : leaders) {
      if (leader.parameters().process().discounted().equals(parameters.process().discounted())
          && Arrays.deepEquals(
              ResponseBlend.columns(leader.design()), ResponseBlend.columns(design))) {
        return leader.forResponse(
            leader.index().forResponse(design, parameters.process()), parameters);
      }
    }
    Emulator leader =
        new Emulator(new DesignIndex(design, parameters.process()), parameters, settings);
    leaders.add(leader);
    return leader;
  }
}
