package localgp.internal.fit;

import java.util.Arrays;
import java.util.List;
import localgp.internal.distribution.Warp;
import localgp.internal.holdout.Gain;
import localgp.internal.input.Moments;
import localgp.internal.kernel.Parameter;
import localgp.internal.kernel.Values;
import localgp.internal.model.ProcessModel;
import localgp.settings.Mean;
import localgp.settings.Setting;
import localgp.settings.Settings;
import localgp.settings.Toggle;
import localgp.settings.Transform;

/** A skewed response that is never negative may be Gaussian in its square root or its logarithm. */
final class ResponseTransforms implements Proposal {
  /** Over a narrower range, such as that of temperatures in kelvins, both are nearly straight. */
  private static final double LEAST_RANGE = 3;

  @Override
  public Setting<?> setting() {
    return Settings.TRANSFORM;
  }

  @Override
  public Toggle wish(Settings settings) {
    // A given variance or nugget is of the response as it stands.
    boolean open =
        new Given(settings).variance().isEmpty() && settings.given(Settings.NUGGET).isEmpty();
    return open
            && settings.get(Settings.TRANSFORM) == Transform.AUTO
            && settings.get(Settings.MEAN) != Mean.ZERO
        ? Toggle.AUTO
        : Toggle.OFF;
  }

  @Override
  public boolean offersAlternatives() {
    return true;
  }

  @Override
  public void propose(Contest contest) {
    double[] responses = contest.sample().design().response();
    double least = contest.leastResponse();
    if (least < 0 || Arrays.stream(responses).max().orElseThrow() < LEAST_RANGE * least) {
      return;
    }
    for (Transform transform :
        least > 0 ? List.of(Transform.SQRT, Transform.LOG) : List.of(Transform.SQRT)) {
      ProcessModel best = contest.best();
      Warp warp = best.warp().with(transform);
      Moments before = Moments.of(Arrays.stream(responses).map(best.warp()::forward).toArray());
      Moments after = Moments.of(Arrays.stream(responses).map(warp::forward).toArray());
      double ratio = after.unit() / before.unit();
      Values values =
          best.values()
              .with(Parameter.INTERCEPT, after.mean())
              .with(Parameter.VARIANCE, best.values().get(Parameter.VARIANCE) * ratio * ratio)
              .with(
                  Parameter.SLOPES,
                  0,
                  Arrays.stream(best.values().array(Parameter.SLOPES, 0))
                      .map(slope -> slope * ratio)
                      .toArray());
      String name = transform == Transform.LOG ? "logarithm" : "square root";
      Gain gain =
          contest.offerIntervals(
              contest.likelihood().refit(best.with(warp).with(values), Unknowns.Freedom.AXES),
              "The " + name + " of the response is modelled");
      if (gain.log() < -0.03) {
        return;
      }
    }
  }
}
