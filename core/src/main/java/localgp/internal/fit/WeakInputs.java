package localgp.internal.fit;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import localgp.internal.kernel.Parameter;
import localgp.internal.model.ProcessModel;
import localgp.settings.Setting;
import localgp.settings.Settings;
import localgp.settings.Toggle;

/**
 * On a smooth response the likelihood sends a weak input's theta towards infinity and calls its
 * effect noise, although the full data could resolve it. So this tries thetas that are less
 * unequal, and then single weak inputs.
 */
final class WeakInputs implements Proposal {
  /** Each theta's ratio to the smallest is raised to these powers. */
  private static final List<Double> SHRINKAGES = List.of(0.6, 0.35);

  /** Thetas within this ratio are equal enough already. */
  private static final double MILD_RATIO = 50;

  /** A weak input is tried at this ratio to the smallest theta. */
  private static final double TRIAL_RATIO = 8;

  private static final int LEAST_INPUTS = 3;
  private static final int MOST_INPUT_TRIALS = 4;
  private static final double CLEAR_LOSS = 0.1;

  @Override
  public Setting<?> setting() {
    return Settings.THETA;
  }

  @Override
  public Toggle wish(Settings settings) {
    return Toggle.AUTO;
  }

  @Override
  public void propose(Contest contest) {
    ProcessModel start = contest.best();
    double[] theta = start.values().array(Parameter.THETA, 0);
    double least = Arrays.stream(theta).min().orElseThrow();
    if (start.inputs().activeInputs().size() < LEAST_INPUTS
        || Arrays.stream(theta).allMatch(value -> value <= MILD_RATIO * least)
        || !contest.isNearlyExact()) {
      return;
    }
    contest.searchWider();
    for (double shrinkage : SHRINKAGES) {
      double[] evener =
          Arrays.stream(theta)
              .map(value -> least * StrictMath.pow(value / least, shrinkage))
              .toArray();
      if (contest
              .offer(
                  rescaled(contest, start, evener),
                  "The lengthscales are less unequal than the likelihood has them")
              .log()
          < -CLEAR_LOSS) {
        break;
      }
    }
    strengthenSingleInputs(contest);
  }

  /** An input may have a small but sharp effect, which only close neighbours along it can show. */
  private static void strengthenSingleInputs(Contest contest) {
    ProcessModel before = contest.best();

    double[] theta = before.values().array(Parameter.THETA, 0);
    double least = Arrays.stream(theta).min().orElseThrow();
    List<Integer> weak =
        IntStream.range(0, theta.length)
            .filter(i -> theta[i] > MILD_RATIO * least)
            .boxed()
            .sorted(Comparator.comparing(i -> theta[i]))
            .limit(MOST_INPUT_TRIALS)
            .toList();
    for (int scale : weak) {
      ProcessModel best = contest.best();
      double[] trial = best.values().array(Parameter.THETA, 0);
      trial[scale] = TRIAL_RATIO * least;
      String name = contest.sample().design().names().get(best.inputs().activeInputs().get(scale));
      contest.offer(
          best.with(best.values().with(Parameter.THETA, 0, trial)),
          name + " has a shorter lengthscale than the likelihood gives it");
    }
    if (!contest.best().equals(before)) {
      contest.offer(
          contest.likelihood().refit(contest.best(), Unknowns.Freedom.SCALE),
          "The other lengthscales follow suit");
    }
  }

  private static ProcessModel rescaled(Contest contest, ProcessModel process, double[] theta) {
    return contest
        .likelihood()
        .refit(
            process.with(process.values().with(Parameter.THETA, 0, theta)), Unknowns.Freedom.SCALE);
  }
}
