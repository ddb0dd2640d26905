package localgp.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import localgp.internal.distribution.Warp;
import localgp.internal.holdout.Groups;
import localgp.internal.input.InputMap;
import localgp.internal.input.Moments;
import localgp.internal.kernel.Parameter;
import localgp.internal.kernel.Values;
import localgp.internal.model.Design;
import localgp.internal.model.Finding;
import localgp.internal.model.NoiseField;
import localgp.internal.model.Parameters;
import localgp.internal.model.ProcessModel;
import localgp.settings.Mean;
import localgp.settings.Settings;
import org.jspecify.annotations.Nullable;

/** Finds the process: what is declared, then the likelihood's estimate, then the contest. */
final class AutomaticFit {
  /** In the order in which they are tried. Each starts from the best process so far. */
  private static final List<Proposal> PROPOSALS =
      List.of(
          new Multiscale(),
          new LogInputs(),
          new WeakInputs(),
          new RougherKernel(),
          new ResponseTransforms(),
          new LinearTerms(),
          new LinearMap(false),
          new SecondKernel(),
          new LinearMap(true),
          new VaryingNoise());

  private AutomaticFit() {}

  static Parameters fit(
      Design design, Given given, int[] order, DeclaredInputs declared, Groups groups) {
    List<Finding> findings = new ArrayList<>(declared.findings());
    if (groups.any()) {
      findings.add(
          Finding.choice(
              "The rows lie in "
                  + groups.description()
                  + ", each of which is held out whole to judge the fit",
              Settings.GROUPS,
              0));
    }
    OutlierScreen screen = new OutlierScreen(design, given);
    Estimate estimate = Estimate.of(design, given, declared, groups, order, screen.suspects());
    List<Integer> discounted = screen.discounted(estimate.process, estimate.sample);
    if (!discounted.equals(screen.suspects())) {
      estimate = Estimate.of(design, given, declared, groups, order, discounted);
    }
    findings.addAll(screen.findings(discounted));
    findings.addAll(estimate.findings);
    ProcessModel process = estimate.process;
    if (estimate.likelihood != null) {
      Contest contest =
          new Contest(estimate.sample, given, estimate.likelihood, process, estimate.leastResponse);
      contest.run(PROPOSALS);
      process = contest.best();
      findings.addAll(contest.findings());
    }
    return Parameters.of(design, process.discounting(discounted), findings);
  }

  /** The likelihood's estimate without some rows. It has no likelihood if nothing was estimated. */
  private record Estimate(
      Sample sample,
      ProcessModel process,
      @Nullable LikelihoodFit likelihood,
      double leastResponse,
      List<Finding> findings) {
    static Estimate of(
        Design design,
        Given given,
        DeclaredInputs declared,
        Groups groups,
        int[] order,
        List<Integer> leftOut) {
      double[] responses =
          Arrays.stream(Shuffle.without(IntStream.range(0, design.rows()).toArray(), leftOut))
              .mapToDouble(row -> design.response()[row])
              .toArray();
      List<Finding> findings = new ArrayList<>();
      Warp warp = DeclaredResponse.of(responses, given.settings(), findings);
      Sample sample = new Sample(design, Shuffle.without(order, leftOut), groups);
      ProcessModel guess = guess(design, responses, given, declared, warp);
      boolean open =
          !given.everything()
              && sample.points() >= Fitter.LEAST_POINTS
              && !Moments.of(responses).isConstant();
      LikelihoodFit likelihood = open ? new LikelihoodFit(sample, given) : null;
      ProcessModel process = likelihood == null ? guess : likelihood.first(guess);
      return new Estimate(
          sample, process, likelihood, Arrays.stream(responses).min().orElseThrow(), findings);
    }
  }

  /** The given values, with neutral guesses for the others. */
  private static ProcessModel guess(
      Design design, double[] responses, Given given, DeclaredInputs declared, Warp warp) {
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
    ProcessModel process =
        new ProcessModel(
            inputs, InputMap.NONE, values, warp, NoiseField.EVEN, List.of(), false, false);
    process = LinearTerms.addedTo(process, declared.covariates());
    return mean == Mean.LINEAR ? LinearTerms.addedTo(process, inputs.forTrend()) : process;
  }
}
