package localgp.internal.fit.choose;

import java.util.Arrays;
import java.util.Collections;
import java.util.Optional;
import localgp.internal.fit.declare.Given;
import localgp.internal.fit.estimate.Ascent;
import localgp.internal.fit.estimate.Unknowns.Freedom;
import localgp.internal.kernel.Parameter;
import localgp.internal.kernel.Values;
import localgp.internal.model.ProcessModel;
import localgp.settings.Setting;
import localgp.settings.Settings;
import localgp.settings.Toggle;

/**
 * On a smooth response without noise, a term's few neighbours send a weak input's theta towards
 * infinity, although a whole sub-design could resolve it. So this offers thetas that are less
 * unequal. The likelihood is against them, so only a clear gain keeps them.
 */
final class WeakInputs implements Proposal {
  /** Each theta's ratio to the smallest is raised to this power. */
  private static final double SHRINKAGE = 0.6;

  /** Thetas within this ratio are equal enough already. */
  private static final double MILD_RATIO = 50;

  /** As a share of the responses' standard deviation. */
  private static final double NEARLY_EXACT = 0.05;

  @Override
  public Setting<?> setting() {
    return Settings.THETA;
  }

  @Override
  public Toggle wish(Given given) {
    return Toggle.AUTO;
  }

  @Override
  public Optional<Change> propose(Contest contest, boolean forced) {
    ProcessModel start = contest.best();
    Values values = start.values();
    double least = Collections.min(values.list(Parameter.THETA, 0));
    if (start.inputs().activeInputs().size() < 3
        || contest.result().relativeError() >= NEARLY_EXACT
        || Collections.max(values.list(Parameter.THETA, 0)) <= MILD_RATIO * least) {
      return Optional.empty();
    }
    double[] evener =
        Arrays.stream(values.array(Parameter.THETA, 0))
            .map(theta -> least * StrictMath.pow(theta / least, SHRINKAGE))
            .toArray();
    Ascent.Fitted fitted =
        contest
            .likelihood()
            .full(start.with(values.with(Parameter.THETA, 0, evener)), Freedom.SCALE);
    return Optional.of(
        new Change(
            fitted, "The lengthscales are less unequal than the likelihood has them", false));
  }
}
