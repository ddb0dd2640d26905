package localgp.internal.fit;

import java.util.Arrays;
import java.util.List;
import localgp.internal.fit.Unknowns.Freedom;
import localgp.internal.kernel.Parameter;
import localgp.internal.kernel.Values;
import localgp.internal.model.ProcessModel;
import localgp.settings.Kernel;
import localgp.settings.Setting;
import localgp.settings.Settings;
import localgp.settings.Toggle;

/**
 * A second kernel with lengthscales of its own, as for weather over lasting station offsets.
 *
 * <p>A region of two inputs holds only a few features as large as the coarser kernel's, so they say
 * little about its proportions, which yet decide what fills a wide gap. There it keeps those of the
 * single kernel, unless others are clearly likelier and also predict clearly better.
 */
final class SecondKernel implements Proposal {
  private static final int MOST_FEATURES = 20;

  /** With more features, both kernels keep the directions that the first has. */
  private static final int MOST_TURNED = 6;

  /** It starts with thetas this many times longer or shorter than the first kernel's. */
  private static final double APART = 30;

  /** Among sites, it also starts as an offset of each site that lasts along the other inputs. */
  private static final double SITE_THETA = 1e-3;

  private static final double LASTING_THETA = 1e3;

  @Override
  public Setting<?> setting() {
    return Settings.SECOND_KERNEL;
  }

  @Override
  public Toggle wish(Settings settings) {
    Toggle wish = settings.get(Settings.SECOND_KERNEL);
    return wish == Toggle.AUTO && (new Given(settings).family() || !Fitter.allowsSums(settings))
        ? Toggle.OFF
        : wish;
  }

  @Override
  public void propose(Contest contest) {
    ProcessModel one = contest.best();
    if (one.inputs().features() > MOST_FEATURES && !contest.forced()) {
      return;
    }
    Freedom full = one.inputs().features() <= MOST_TURNED ? Freedom.DIRECTIONS : Freedom.AXES;
    // A third input, such as a time, is of another kind and shares no proportions with the two.
    boolean nested = one.inputs().activeInputs().size() == 2;
    Freedom quick = nested ? Freedom.FINER : Freedom.AXES;
    LikelihoodFit likelihood = contest.likelihood();
    contest
        .promising(starts(contest), quick)
        .map(
            start ->
                likelihood.withBestFamily(likelihood.withBestFamily(start, 1, quick), 0, quick))
        .map(start -> likelihood.refit(start, nested ? Freedom.FINER : full))
        .ifPresent(
            two ->
                contest.offer(
                    sorted(contest, two),
                    "The covariance is a sum of two kernels, each with its own lengthscales"));
    if (nested && contest.best().values().kernels() > 1) {
      offerOwnProportions(contest, full);
    }
  }

  /** The best process with a wider kernel added, and with a finer or a lasting one. */
  private static List<ProcessModel> starts(Contest contest) {
    ProcessModel one = contest.best();
    double[] theta = one.values().array(Parameter.THETA, 0);
    double[] directions = one.values().array(Parameter.DIRECTIONS, 0);
    List<Integer> site = contest.sample().groups().siteInputs();
    boolean firstIsOpen = !contest.given().family() && !contest.given().theta();
    boolean rough = one.values().families().get(0) == Kernel.EXPONENTIAL && firstIsOpen;
    ProcessModel wider = adding(one, times(theta, APART), directions, 1);
    if (site.isEmpty()) {
      return List.of(
          rough ? twoSmoothScales(one) : wider,
          adding(one, times(theta, 1 / APART), directions, 0.1));
    }
    double[] lasting =
        one.inputs().activeInputs().stream()
            .mapToDouble(input -> site.contains(input) ? SITE_THETA : LASTING_THETA)
            .toArray();
    return List.of(
        rough ? weatherOverClimate(one, site) : wider, adding(one, lasting, new double[0], 0.1));
  }

  private static void offerOwnProportions(Contest contest, Freedom full) {
    ProcessModel two = contest.best();
    LikelihoodFit likelihood = contest.likelihood();
    likelihood
        .promising(two, Freedom.FINER, List.of(two), full)
        .map(start -> likelihood.refit(start, full))
        .ifPresent(
            free ->
                contest.offerRefinement(
                    sorted(contest, free), "The coarser kernel has proportions of its own"));
  }

  /** An exponential kernel may only be the compromise between a long and a short smooth one. */
  private static ProcessModel twoSmoothScales(ProcessModel one) {
    double[] theta = one.values().array(Parameter.THETA, 0);
    double least = Arrays.stream(theta).min().orElseThrow();
    double[] longer = times(theta, Math.min(1, 1 / least) / 4);
    Values smooth = one.values().withFamily(0, Kernel.MATERN32).with(Parameter.THETA, 0, longer);
    return adding(
        one.with(smooth),
        times(longer, 1 / (10 * APART)),
        smooth.array(Parameter.DIRECTIONS, 0),
        0.03);
  }

  /** Among sites, it may be that between a smooth, passing field and a rough, lasting one. */
  private static ProcessModel weatherOverClimate(ProcessModel one, List<Integer> site) {
    double[] theta = one.values().array(Parameter.THETA, 0);
    List<Integer> inputs = one.inputs().activeInputs();
    double[] lasting = new double[theta.length];
    Arrays.setAll(lasting, i -> theta[i] * (site.contains(inputs.get(i)) ? 1 : LASTING_THETA));
    ProcessModel two = adding(one, lasting, new double[0], 3);
    return two.with(
        two.values()
            .withFamily(0, Kernel.MATERN32)
            .with(Parameter.THETA, 0, times(theta, 1 / (10 * APART))));
  }

  private static double[] times(double[] theta, double factor) {
    return Arrays.stream(theta).map(value -> Parameter.THETA.clamp(value * factor)).toArray();
  }

  /** What the user gave is of the first kernel, which then stays first. */
  private static ProcessModel sorted(Contest contest, ProcessModel two) {
    boolean fixed = contest.given().theta() || contest.given().family();
    return fixed ? two : KernelOrder.sorted(contest.sample(), two);
  }

  private static ProcessModel adding(
      ProcessModel one, double[] theta, double[] directions, double ratio) {
    Values values = one.values();
    return one.with(
        values
            .withFamily(1, values.families().get(0))
            .with(Parameter.THETA, 1, Arrays.stream(theta).map(Parameter.THETA::clamp).toArray())
            .with(Parameter.POWER, 1, values.array(Parameter.POWER, 0))
            .with(Parameter.DIRECTIONS, 1, directions)
            .with(Parameter.RATIO, ratio));
  }
}
