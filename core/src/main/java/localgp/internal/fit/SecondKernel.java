package localgp.internal.fit;

import java.util.Arrays;
import java.util.List;
import localgp.internal.kernel.Parameter;
import localgp.internal.kernel.Values;
import localgp.internal.model.ProcessModel;
import localgp.settings.Kernel;
import localgp.settings.Setting;
import localgp.settings.Settings;
import localgp.settings.Toggle;

/** A second kernel with lengthscales of its own, as for weather over lasting station offsets. */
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
    double[] theta = one.values().array(Parameter.THETA, 0);
    double[] directions = one.values().array(Parameter.DIRECTIONS, 0);
    List<Integer> site = contest.sample().groups().siteInputs();
    double[] lasting =
        one.inputs().activeInputs().stream()
            .mapToDouble(input -> site.contains(input) ? SITE_THETA : LASTING_THETA)
            .toArray();
    List<ProcessModel> starts =
        List.of(
            one.values().families().get(0) == Kernel.EXPONENTIAL
                    && !contest.given().family()
                    && !contest.given().theta()
                ? twoSmoothScales(one)
                : adding(
                    one, Arrays.stream(theta).map(value -> value * APART).toArray(), directions, 1),
            site.isEmpty()
                ? adding(
                    one,
                    Arrays.stream(theta).map(value -> value / APART).toArray(),
                    directions,
                    0.1)
                : adding(one, lasting, new double[0], 0.1));
    contest.promising(starts, Unknowns.Freedom.AXES).ifPresent(start -> offer(contest, start));
  }

  /** An exponential kernel may only be the compromise between a long and a short smooth one. */
  private static ProcessModel twoSmoothScales(ProcessModel one) {
    double[] theta = one.values().array(Parameter.THETA, 0);
    double least = Arrays.stream(theta).min().orElseThrow();
    double[] longer =
        Arrays.stream(theta).map(value -> value * Math.min(1, 1 / least) / 4).toArray();
    Values smooth = one.values().withFamily(0, Kernel.MATERN32).with(Parameter.THETA, 0, longer);
    return adding(
        one.with(smooth),
        Arrays.stream(longer).map(value -> value / (10 * APART)).toArray(),
        smooth.array(Parameter.DIRECTIONS, 0),
        0.03);
  }

  private static void offer(Contest contest, ProcessModel start) {
    LikelihoodFit likelihood = contest.likelihood();
    ProcessModel two = likelihood.withBestFamily(likelihood.withBestFamily(start, 1), 0);
    two =
        likelihood.refit(
            two,
            two.inputs().features() <= MOST_TURNED
                ? Unknowns.Freedom.DIRECTIONS
                : Unknowns.Freedom.AXES);
    // What the user gave is of the first kernel.
    boolean fixed = contest.given().theta() || contest.given().family();
    contest.offer(
        fixed ? two : KernelOrder.sorted(contest.sample(), two),
        "The covariance is a sum of two kernels, each with its own lengthscales");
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
