package localgp.internal.fit.choose;

import java.util.Optional;
import localgp.internal.fit.declare.Given;
import localgp.internal.fit.estimate.Unknowns.Freedom;
import localgp.internal.kernel.Values;
import localgp.internal.model.ProcessModel;
import localgp.settings.Kernel;
import localgp.settings.Setting;
import localgp.settings.Settings;
import localgp.settings.Toggle;

/**
 * The wider of a map's two kernels fills the widest gaps. A smooth one carries the slopes at a
 * gap's rim far into it, and the rows hold too few features of that size to vouch for this. So it
 * becomes exponential, which levels off, unless that does plain harm.
 */
final class RoughWideKernel implements Proposal {
  @Override
  public Setting<?> setting() {
    return Settings.KERNEL;
  }

  @Override
  public Toggle wish(Given given) {
    return given.family() ? Toggle.OFF : Toggle.AUTO;
  }

  @Override
  public Optional<Change> propose(Contest contest, boolean forced) {
    ProcessModel best = contest.best();
    if (best.fullKernels() < 2 || !contest.hasGaps()) {
      return Optional.empty();
    }
    int wide =
        best.metric(0).matrix().getFrobeniusNorm() < best.metric(1).matrix().getFrobeniusNorm()
            ? 0
            : 1;
    Values rough = best.values().withFamily(wide, Kernel.EXPONENTIAL);
    return Optional.of(rough)
        .filter(values -> !values.equals(best.values()))
        .map(values -> contest.likelihood().full(best.with(values), Freedom.AXES))
        .map(
            fitted ->
                new Change(
                    fitted, "The wider kernel is rough, so it levels off in wide gaps", true));
  }
}
