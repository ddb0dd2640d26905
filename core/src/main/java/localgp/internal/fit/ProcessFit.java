package localgp.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import localgp.internal.distribution.Warp;
import localgp.internal.fit.choose.Contest;
import localgp.internal.fit.declare.DeclaredInputs;
import localgp.internal.fit.declare.DeclaredResponse;
import localgp.internal.fit.declare.Given;
import localgp.internal.fit.estimate.Estimator;
import localgp.internal.fit.estimate.LinearTerms;
import localgp.internal.fit.sample.OutlierScreen;
import localgp.internal.fit.sample.Sample;
import localgp.internal.fit.sample.Shuffle;
import localgp.internal.frozen.RichThetaFit;
import localgp.internal.holdout.Groups;
import localgp.internal.input.InputMap;
import localgp.internal.input.Moments;
import localgp.internal.kernel.Parameter;
import localgp.internal.kernel.Values;
import localgp.internal.model.Design;
import localgp.internal.model.Finding;
import localgp.internal.model.Origin;
import localgp.internal.model.Parameters;
import localgp.internal.model.ProcessModel;
import localgp.settings.Mean;
import localgp.settings.Settings;
import org.jspecify.annotations.Nullable;

/** Finds the process: what is declared, a first estimate, the outliers, and then the best form. */
final class ProcessFit {
  private final Design design;
  private final Given given;
  private final DeclaredInputs declared;
  private final Groups groups;
  private final int[] order;

  /** The first estimate without some rows. It has no estimator if nothing is to be estimated. */
  private record Estimate(
      Sample sample, ProcessModel process, @Nullable Estimator estimator, List<Finding> findings) {}

  ProcessFit(Design design, Given given, DeclaredInputs declared, Groups groups, int[] order) {
    this.design = design;
    this.given = given;
    this.declared = declared;
    this.groups = groups;
    this.order = order;
  }

  Parameters fit() {
    List<Finding> findings = new ArrayList<>(declared.findings());
    if (groups.any()) {
      String words =
          "The rows lie in "
              + groups.description()
              + ", each of which is held out whole to judge the fit";
      findings.add(Finding.choice(words, Settings.GROUPS, 0));
    }
    OutlierScreen screen = new OutlierScreen(design, given);
    Estimate estimate = without(screen.suspects());
    List<Integer> discounted = screen.discounted(estimate.process, estimate.sample);
    if (!discounted.equals(screen.suspects())) {
      estimate = without(discounted);
    }
    findings.addAll(screen.findings(discounted));
    findings.addAll(estimate.findings);
    ProcessModel process =
        estimate.estimator == null ? estimate.process : estimate.estimator.refined(findings);
    return Parameters.of(design, groups.labelling(process).discounting(discounted), findings);
  }

  private Estimate without(List<Integer> leftOut) {
    double[] responses =
        Arrays.stream(Shuffle.without(IntStream.range(0, design.rows()).toArray(), leftOut))
            .mapToDouble(row -> design.response()[row])
            .toArray();
    List<Finding> findings = new ArrayList<>();
    ProcessModel guess =
        guess(responses, DeclaredResponse.of(responses, given.settings(), findings));
    Sample sample = new Sample(design, Shuffle.without(order, leftOut), groups);
    if (given.everything()
        || sample.points() < Sample.LEAST_POINTS
        || Moments.of(responses).isConstant()) {
      return new Estimate(sample, guess, null, findings);
    }
    Estimator estimator =
        given.theta()
            ? new RichThetaFit(sample, given)
            : new Contest(
                sample, given, Arrays.stream(responses).min().orElseThrow(), guess.inputs());
    return new Estimate(sample, estimator.first(guess), estimator, findings);
  }

  /** The given values, with neutral guesses for the others. */
  private ProcessModel guess(double[] responses, Warp warp) {
    InputMap inputs = declared.inputs();
    Mean mean = given.settings().get(Settings.MEAN);
    Moments response = Moments.of(Arrays.stream(responses).map(warp::forward).toArray());
    double intercept = mean == Mean.ZERO ? 0 : response.mean();
    double offset = response.mean() - intercept;
    List<Integer> active = inputs.activeInputs();
    double[] theta =
        active.stream()
            .mapToDouble(
                i ->
                    given.theta()
                        ? given.thetaOf(design.inputs()).get(i) * inputs.rate(i) * inputs.rate(i)
                        : active.size())
            .toArray();
    Values values =
        given
            .start(response.variance() + offset * offset)
            .with(Parameter.INTERCEPT, intercept)
            .with(Parameter.THETA, 0, theta);
    Origin origin = given.theta() ? Origin.FROZEN : Origin.AUTOMATIC;
    ProcessModel process =
        LinearTerms.addedTo(
            ProcessModel.of(inputs, InputMap.NONE, values, origin).with(warp),
            declared.covariates());
    return mean == Mean.LINEAR ? LinearTerms.addedTo(process, inputs.forTrend()) : process;
  }
}
