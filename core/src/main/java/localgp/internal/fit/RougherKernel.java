package localgp.internal.fit;

import localgp.internal.model.ProcessModel;
import localgp.settings.Kernel;
import localgp.settings.Setting;
import localgp.settings.Settings;
import localgp.settings.Toggle;

/**
 * A Gaussian kernel that fits small neighbourhoods may be too stiff for a whole sub-design. No
 * smoother kernel is tried: held-out rows have close neighbours, and would favour one that fails
 * across gaps.
 */
final class RougherKernel implements Proposal {
  @Override
  public Setting<?> setting() {
    return Settings.KERNEL;
  }

  @Override
  public Toggle wish(Settings settings) {
    return new Given(settings).family() ? Toggle.OFF : Toggle.AUTO;
  }

  @Override
  public void propose(Contest contest) {
    ProcessModel best = contest.best();
    if (best.values().families().get(0) == Kernel.GAUSSIAN) {
      ProcessModel rougher = best.with(best.values().withFamily(0, Kernel.MATERN52));
      contest.offer(
          contest.likelihood().refit(rougher, Unknowns.Freedom.SCALE),
          "The kernel is rougher than the likelihood has it");
    }
  }
}
