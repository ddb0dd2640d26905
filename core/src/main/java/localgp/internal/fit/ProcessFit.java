package localgp.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import localgp.internal.distribution.Warp;
import localgp.internal.fit.choose.Contest;
import localgp.internal.fit.declare.DeclaredInputs;
import localgp.internal.fit.declare.DeclaredResponse;
import localgp.internal.fit.declare.Given;
import localgp.internal.fit.estimate.Estimator;
import localgp.internal.fit.estimate.LinearTerms;
import localgp.internal.fit.estimate.SourceTerms;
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
import localgp.internal.model.FailedRuns;
import localgp.internal.model.Finding;
import localgp.internal.model.Kinds;
import localgp.internal.model.Origin;
import localgp.internal.model.Parameters;
import localgp.internal.model.ProcessModel;
import localgp.internal.outlier.FailedRegions;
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
  private final List<Double> codes;

  /** The first estimate without some rows. It has no estimator if nothing is to be estimated. */
  private record Estimate(
      Sample sample, ProcessModel process, @Nullable Estimator estimator, List<Finding> findings) {}

  ProcessFit(
      Design design,
      Given given,
      DeclaredInputs declared,
      Groups groups,
      int[] order,
      List<Double> codes) {
    this.codes = codes;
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
    OutlierScreen screen =
        new OutlierScreen(
            design, given, codes, !given.needsStandIns(design) && !declared.kinds().areSources());
    Estimate estimate = without(screen.suspects());
    List<Integer> discounted = screen.discounted(estimate.process, estimate.sample);
    if (!discounted.equals(screen.suspects())) {
      estimate = without(discounted);
    }
    findings.addAll(screen.findings(discounted));
    findings.addAll(estimate.findings);
    ProcessModel process =
        estimate.estimator == null ? estimate.process : estimate.estimator.refined(findings);
    findings.addAll(SourceTerms.findings(process, design));
    process = groups.labelling(process).discounting(discounted);
    return Parameters.of(
        design, given.theta() ? process : process.with(failures(process, findings)), findings);
  }

  /** The gaps in a record in time or a survey line are outages, which say nothing of the place. */
  private FailedRuns failures(ProcessModel process, List<Finding> findings) {
    FailedRuns failures =
        groups.any() || !process.seasons().isEmpty()
            ? new FailedRuns(codes, InputMap.NONE, List.of(), List.of())
            : FailedRegions.of(design, declared.inputs(), codes);
    if (!failures.centres().isEmpty()) {
      findings.add(
          Finding.warning(
              "The rows without a response lie together, as failed runs do. Locations there get the status among_failures",
              Settings.OUTLIERS));
    }
    return failures.centres().isEmpty() && codes.isEmpty() ? FailedRuns.NONE : failures;
  }

  private Estimate without(List<Integer> leftOut) {
    Design kept =
        leftOut.isEmpty()
            ? design
            : design.select(Shuffle.without(IntStream.range(0, design.rows()).toArray(), leftOut));
    double[] responses = kept.response();
    List<Finding> findings = new ArrayList<>();
    ProcessModel guess = guess(responses, DeclaredResponse.of(kept, given.settings(), findings));
    boolean latent = given.needsStandIns(design);
    guess = latent ? LatentFit.centred(guess, kept, given) : guess;
    long limits =
        kept.sides().stream().flatMapToDouble(Arrays::stream).filter(side -> side != 0).count();
    if (limits > 0) {
      findings.add(
          Finding.choice(
              String.format(
                  Locale.ROOT,
                  "%,d of the responses are limits, beyond which the values lie",
                  limits),
              Settings.CENSORED,
              0));
    }
    guess = guess.kinds().areSources() ? SourceTerms.addedTo(guess, kept) : guess;
    Sample sample = new Sample(design, Shuffle.without(order, leftOut), groups, guess.kinds());
    if (given.everything()
        || sample.points() < Sample.LEAST_POINTS
        || Moments.of(responses).isConstant()) {
      return new Estimate(sample, guess, null, findings);
    }
    double least = Arrays.stream(responses).min().orElseThrow();
    Estimator estimator =
        latent
            ? new LatentFit(sample, given, least)
            : given.theta()
                ? new RichThetaFit(sample, given)
                : new Contest(sample, given, least, guess.inputs());
    return new Estimate(sample, estimator.first(guess), estimator, findings);
  }

  /** The given values, with neutral guesses for the others. */
  private ProcessModel guess(double[] responses, Warp warp) {
    InputMap inputs = declared.inputs();
    Kinds kinds = declared.kinds();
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
            .with(Parameter.THETA, 0, theta)
            .filled(Parameter.NOISES, 0, kinds.count() > 1 ? kinds.count() : 0, 1);
    Origin origin = given.isFrozen(design) ? Origin.FROZEN : Origin.AUTOMATIC;
    ProcessModel process =
        LinearTerms.addedTo(
            ProcessModel.of(inputs, InputMap.NONE, values, origin).with(warp).with(kinds),
            declared.covariates());
    return mean == Mean.LINEAR ? LinearTerms.addedTo(process, inputs.forTrend()) : process;
  }
}
