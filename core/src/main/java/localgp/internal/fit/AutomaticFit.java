package localgp.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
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

/** Finds the process: what is declared, then the likelihood's estimate, then the contest. */
final class AutomaticFit {
  /** In the order in which they are tried. Each starts from the best process so far. */
  private static final List<Proposal> PROPOSALS =
      List.of(
          new Multiscale(),
          new LogInputs(),
          new ResponseTransforms(),
          new LinearTerms(),
          new LinearMap(),
          new SecondKernel(),
          new WeakInputs(),
          new RougherKernel());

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
    Warp warp = DeclaredResponse.of(design.response(), given.settings(), findings);
    Sample sample = new Sample(design, order, groups);
    ProcessModel process = guess(design, given, declared, warp);
    if (!given.everything()
        && sample.points() >= Fitter.LEAST_POINTS
        && !Moments.of(design.response()).isConstant()) {
      long t0 = System.nanoTime();
      LikelihoodFit likelihood = new LikelihoodFit(sample, given);
      process = likelihood.first(process);
      Fitter.log("  first " + groups.description() + " " + Fitter.brief(process), t0);
      Contest contest =
          new Contest(
              sample,
              given,
              likelihood,
              process,
              Arrays.stream(design.response()).min().orElseThrow());
      contest.run(PROPOSALS);
      process = contest.best();
      findings.addAll(contest.findings());
    }
    return Parameters.of(design, process, findings);
  }

  /** The given values, with neutral guesses for the others. */
  private static ProcessModel guess(
      Design design, Given given, DeclaredInputs declared, Warp warp) {
    InputMap inputs = declared.inputs();
    Mean mean = given.settings().get(Settings.MEAN);
    Moments response = Moments.of(Arrays.stream(design.response()).map(warp::forward).toArray());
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
    return mean == Mean.LINEAR ? LinearTerms.addedTo(process, inputs) : process;
  }
}
