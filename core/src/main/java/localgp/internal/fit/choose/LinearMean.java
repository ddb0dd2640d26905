package localgp.internal.fit.choose;

import java.util.List;
import java.util.Optional;
import localgp.internal.fit.declare.Given;
import localgp.internal.fit.estimate.LinearTerms;
import localgp.internal.fit.estimate.Unknowns.Freedom;
import localgp.internal.kernel.Parameter;
import localgp.internal.kernel.Values;
import localgp.internal.model.ProcessModel;
import localgp.settings.Setting;
import localgp.settings.Settings;
import localgp.settings.Toggle;

/**
 * A mean that is linear in the inputs. If it is given, the process has it from the start.
 *
 * <p>On a map of two inputs a plane would take the place of the kernel's long scale, and a wide gap
 * would then fall back to the plane and not to its own shores. No fold is wide enough to show that.
 * So there it comes last, leaves the kernels as they are, and must plainly help.
 *
 * @param last whether this is the proposal for such maps
 */
record LinearMean(boolean last) implements Proposal {
  private static final int MOST_TERMS = 20;

  @Override
  public Setting<?> setting() {
    return Settings.MEAN;
  }

  @Override
  public Toggle wish(Given given) {
    // Sources would have to share their slopes, whatever their scales.
    return given.settings().given(Settings.MEAN).isEmpty()
            && given.settings().given(Settings.SOURCE).isEmpty()
            && given.allowsSums()
        ? Toggle.AUTO
        : Toggle.OFF;
  }

  @Override
  public Optional<Change> propose(Contest contest, boolean forced) {
    ProcessModel base = contest.best();
    boolean flat = base.inputs().activeInputs().size() == 2 && contest.hasGaps();
    if (flat != last || base.inputs().features() > MOST_TERMS) {
      return Optional.empty();
    }
    ProcessModel start =
        contest
            .likelihood()
            .rough(LinearTerms.addedTo(base, base.inputs().forTrend()), Freedom.AXES)
            .process();
    return contest
        .estimated(start, Freedom.AXES, forced, process -> "The mean is linear in the inputs")
        .map(
            change ->
                flat
                    ? new Change(
                        change.fitted().with(withMeanOf(change.fitted().process(), base)),
                        change.words(),
                        false)
                    : change);
  }

  private static ProcessModel withMeanOf(ProcessModel sloping, ProcessModel base) {
    Values values = base.values();
    for (Parameter ofMean :
        List.of(Parameter.SLOPES, Parameter.SLOPE_VARIANCE, Parameter.SLOPE_ERROR)) {
      values = values.with(ofMean, 0, sloping.values().array(ofMean, 0));
    }
    return sloping.with(values);
  }
}
