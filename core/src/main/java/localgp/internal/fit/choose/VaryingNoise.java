package localgp.internal.fit.choose;

import java.util.Optional;
import localgp.internal.fit.declare.Given;
import localgp.internal.fit.estimate.NoiseFit;
import localgp.internal.fit.estimate.Unknowns.Freedom;
import localgp.internal.kernel.Parameter;
import localgp.internal.model.ProcessModel;
import localgp.settings.Kernel;
import localgp.settings.Setting;
import localgp.settings.Settings;
import localgp.settings.Toggle;

/** Noise that varies across the region; see {@link NoiseFit}. */
final class VaryingNoise implements Proposal {
  private static final int MOST_FEATURES = 32;

  /** Where noise is less of the errors' variance, they say little about it. */
  private static final double LEAST_SHARE = 0.4;

  /** A smaller nugget only keeps a smooth kernel's matrices invertible. */
  private static final double ROUNDING = 1e-6;

  @Override
  public Setting<?> setting() {
    return Settings.VARYING_NOISE;
  }

  @Override
  public Toggle wish(Given given) {
    Settings settings = given.settings();
    Toggle wish = settings.get(Settings.VARYING_NOISE);
    boolean known =
        settings.given(Settings.NOISE_SD).isPresent()
            || settings.given(Settings.NUGGET).isPresent()
            || settings.given(Settings.SOURCE).isPresent();
    return wish == Toggle.AUTO && known ? Toggle.OFF : wish;
  }

  @Override
  public Optional<Change> propose(Contest contest, boolean forced) {
    ProcessModel even = contest.best();
    double share =
        contest.result().usual().stream()
            .mapToDouble(row -> row.unitNoise() / row.unitVariance())
            .average()
            .orElse(0);
    boolean rounding =
        even.values().get(Parameter.NUGGET) < ROUNDING
            && even.values().families().get(0) != Kernel.EXPONENTIAL;
    if (!forced && (share < LEAST_SHARE || rounding || even.inputs().features() > MOST_FEATURES)) {
      return Optional.empty();
    }
    return NoiseFit.of(contest.sample(), even, forced)
        .flatMap(start -> contest.estimated(start, Freedom.AXES, forced, NoiseFit::words));
  }
}
