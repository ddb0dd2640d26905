package localgp.internal.frozen;

import java.util.ArrayList;
import java.util.List;
import localgp.internal.fit.choose.Methods;
import localgp.internal.fit.declare.Given;
import localgp.internal.holdout.Gain;
import localgp.internal.holdout.HeldOut;
import localgp.internal.model.Calibration;
import localgp.internal.predict.Emulator;
import localgp.settings.Settings;
import localgp.settings.Toggle;

/** Chooses the size and the adaptation of patches, and calibrates them. */
public final class FrozenPatches {
  /**
   * Larger patches are tried if a search is ahead by more than the first, and less than the last.
   */
  private static final double BEHIND = 0.015;

  private static final double FAR_BEHIND = 0.1;

  private final Methods methods;
  private final Trials trials;
  private final List<Trial> usual;
  private Emulator best;
  private List<HeldOut> rows;

  public FrozenPatches(Methods methods, Trials trials) {
    this.methods = methods;
    this.trials = trials;
    best = methods.patches(Calibration.unit(true));
    usual = trials.usualTrials(best);
    rows = trials.in(best, usual);
  }

  public Emulator choose(Given given) {
    double gain = 0;
    if (methods.index().points() > Methods.planOf(best).size()) {
      gain = given.settings().get(Settings.ADAPT) == Toggle.AUTO && given.mayAdapt() ? adapt() : 0;
      if (methods.mayGrow(best)) {
        grow(Trials.gain(rows, trials.in(methods.search(), usual)));
      }
    }
    return methods.shipping(trials.calibrator(rows).calibrate(best), gain);
  }

  /** Takes adapted patches if they are better. Returns the share by which they lower the error. */
  private double adapt() {
    Emulator adapted = methods.patches(Methods.planOf(best).size(), true, Calibration.unit(true));
    List<HeldOut> its = trials.in(adapted, usual);
    Gain gain = Trials.gain(rows, its);
    boolean denser =
        (methods.index().process().inputs().isMap() || usual.get(0).reachesEdges())
            && Gain.inDensity(Trials.alone(rows), its).clear();
    if (!denser && gain.log() < gain.error() / 2) {
      return 0;
    }
    List<Trial> gaps = trials.gapTrials(adapted);
    gain =
        gaps.isEmpty()
            ? gain
            : gain.blend(Trials.gain(trials.in(best, gaps), trials.in(adapted, gaps)), 0.5);
    if (gain.clear() || (denser && gain.log() > -gain.error())) {
      best = adapted;
      rows = its;
    }
    return gain.share();
  }

  private void grow(Gain lead) {
    if (!(lead.log() > (lead.clear() ? BEHIND : 2 * BEHIND)) || lead.log() > FAR_BEHIND) {
      return;
    }
    Emulator larger =
        methods.patches(Methods.LARGE, Methods.planOf(best).adapted(), Calibration.unit(true));
    // They are dear, so a third of the trials must show first that they catch up.
    int first = (usual.size() + 2) / 3;
    List<HeldOut> its = new ArrayList<>(trials.in(larger, usual.subList(0, first)));
    if (Trials.gain(rows.subList(0, its.size()), its).log() > lead.log() - BEHIND / 2) {
      its.addAll(trials.in(larger, usual.subList(first, usual.size())));
      best = larger;
      rows = its;
    }
  }
}
