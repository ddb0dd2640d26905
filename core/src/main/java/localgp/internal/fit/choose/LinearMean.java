package localgp.internal.fit.choose;

import java.util.Optional;
import localgp.internal.fit.declare.Given;
import localgp.internal.fit.estimate.LinearTerms;
import localgp.internal.fit.estimate.Unknowns.Freedom;
import localgp.internal.model.ProcessModel;
import localgp.settings.Setting;
import localgp.settings.Settings;
import localgp.settings.Toggle;

/** A mean that is linear in the inputs. If it is given, the process has it from the start. */
final class LinearMean implements Proposal {
  private static final int MOST_TERMS = 20;

  @Override
  public Setting<?> setting() {
    return Settings.MEAN;
  }

  @Override
  public Toggle wish(Given given) {
    return given.settings().given(Settings.MEAN).isEmpty() && given.allowsSums()
        ? Toggle.AUTO
        : Toggle.OFF;
  }

  @Override
  public Optional<Change> propose(Contest contest, boolean forced) {
    ProcessModel base = contest.best();
    if (base.inputs().features() > MOST_TERMS) {
      return Optional.empty();
    }
    ProcessModel start =
        contest
            .likelihood()
            .rough(LinearTerms.addedTo(base, base.inputs().forTrend()), Freedom.AXES)
            .process();
    return contest.estimated(
        start, Freedom.AXES, forced, process -> "The mean is linear in the inputs");
  }
}
