package localgp.internal.fit.choose;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import localgp.internal.fit.declare.Given;
import localgp.internal.fit.estimate.Likelihood;
import localgp.internal.fit.estimate.Unknowns.Freedom;
import localgp.internal.kernel.Parameter;
import localgp.internal.kernel.Values;
import localgp.internal.model.ProcessModel;
import localgp.settings.Kernel;
import localgp.settings.Setting;
import localgp.settings.Settings;
import localgp.settings.Toggle;

/** A second kernel over all the inputs, with lengthscales of its own. */
final class SecondKernel implements Proposal {
  private static final String WORDS =
      "The covariance is a sum of two kernels, each with its own lengthscales";
  private static final int MOST_FEATURES = 32;

  /** With more features, both kernels keep the directions that the first has. */
  private static final int MOST_TURNED = 6;

  /** It starts with thetas this many times longer or shorter than the first kernel's. */
  private static final double APART = 30;

  @Override
  public Setting<?> setting() {
    return Settings.SECOND_KERNEL;
  }

  @Override
  public Toggle wish(Given given) {
    Toggle wish = given.settings().get(Settings.SECOND_KERNEL);
    return wish == Toggle.AUTO && (given.family() || !given.allowsSums()) ? Toggle.OFF : wish;
  }

  @Override
  public Optional<Change> propose(Contest contest, boolean forced) {
    ProcessModel one = contest.best();
    if (!forced
        && (one.inputs().features() > MOST_FEATURES
            || OutOfReach.of(contest.sample().design(), contest.best().inputs()))) {
      return Optional.empty();
    }
    Freedom freedom = one.inputs().features() <= MOST_TURNED ? Freedom.DIRECTIONS : Freedom.AXES;
    Likelihood likelihood = contest.likelihood();
    return contest
        .promising(starts(one, contest.given()), Freedom.AXES, forced)
        .map(start -> likelihood.withBestFamily(likelihood.withBestFamily(start, 1), 0))
        .flatMap(start -> contest.estimated(start, freedom, forced, process -> WORDS))
        .map(
            change ->
                new Change(
                    change
                        .fitted()
                        .with(KernelOrder.sorted(contest.sample(), change.fitted().process())),
                    WORDS,
                    change.sure()));
  }

  /**
   * With a wider kernel and with a finer one. A rough kernel may also stand for two smooth ones,
   * and a smooth one may hide a rough one that is far wider.
   */
  private static List<ProcessModel> starts(ProcessModel one, Given given) {
    Values values = one.values();
    List<Values> starts =
        new ArrayList<>(List.of(adding(values, APART, 1), adding(values, 1 / APART, 0.1)));
    if (values.families().get(0) == Kernel.EXPONENTIAL && !given.family()) {
      double least = Collections.min(values.list(Parameter.THETA, 0));
      Values smooth =
          values
              .withFamily(0, Kernel.MATERN32)
              .with(Parameter.THETA, 0, times(values, Math.min(1, 1 / least) / 4));
      starts.add(adding(smooth, 1 / (APART * 10), 1 / APART));
    } else {
      starts.add(adding(values, APART * APART, 1).withFamily(1, Kernel.EXPONENTIAL));
    }
    return starts.stream().map(one::with).toList();
  }

  private static Values adding(Values values, double factor, double ratio) {
    int last = values.kernels();
    return values
        .plus(values.families().get(0), times(values, factor), ratio)
        .with(Parameter.DIRECTIONS, last, values.array(Parameter.DIRECTIONS, 0))
        .moved(last, 1);
  }

  private static double[] times(Values values, double factor) {
    return Arrays.stream(values.array(Parameter.THETA, 0)).map(value -> value * factor).toArray();
  }
}
