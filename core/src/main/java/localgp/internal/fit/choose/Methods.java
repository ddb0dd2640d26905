package localgp.internal.fit.choose;

import java.util.Collections;
import java.util.List;
import java.util.Objects;
import localgp.internal.kernel.Parameter;
import localgp.internal.model.Calibration;
import localgp.internal.model.Finding;
import localgp.internal.model.Parameters;
import localgp.internal.model.PatchPlan;
import localgp.internal.predict.DesignIndex;
import localgp.internal.predict.Emulator;
import localgp.settings.Method;
import localgp.settings.Settings;
import localgp.settings.Toggle;
import org.jspecify.annotations.Nullable;

/** The predictors that one indexed design may ship with, as far as the settings leave them open. */
public record Methods(DesignIndex index, Parameters parameters, Settings settings, Tailor tailor) {
  /** A design of at most so many points is one patch: an exact Gaussian process. */
  private static final int EXACT_POINTS = 400;

  /** The rows of a patch: the first where up to four axes matter. */
  private static final int SMALL = 160;

  public static final int LARGE = 300;

  public Methods(DesignIndex index, Parameters parameters, Settings settings) {
    this(index, parameters, settings, new Tailor(index, settings));
  }

  /** Whether a saved plan is what the settings ask for. */
  public static boolean suits(@Nullable PatchPlan plan, Settings settings) {
    Toggle adapt = settings.get(Settings.ADAPT);
    return plan != null
        && settings.given(Settings.SIZE).orElse(plan.size()) == plan.size()
        && settings.given(Settings.CANDIDATES).orElse(plan.candidates()) == plan.candidates()
        && (adapt == Toggle.AUTO || plan.adapted() == (adapt == Toggle.ON));
  }

  /** The patches to begin with. */
  public Emulator patches(Calibration calibration) {
    List<Double> theta = parameters.process().values().list(Parameter.THETA, 0);
    boolean few = theta.stream().filter(value -> value < 1e3 * Collections.min(theta)).count() <= 4;
    int size =
        settings
            .given(Settings.SIZE)
            .orElse(index.points() <= EXACT_POINTS ? EXACT_POINTS : few ? SMALL : LARGE);
    return patches(size, settings.get(Settings.ADAPT) == Toggle.ON, calibration);
  }

  public Emulator patches(int size, boolean adapted, Calibration calibration) {
    int candidates = settings.given(Settings.CANDIDATES).orElse(4 * size);
    return tailor.patches(parameters, new PatchPlan(size, candidates, adapted, calibration));
  }

  /** Whether larger patches than these are open to choice. */
  public boolean mayGrow(Emulator patches) {
    return planOf(patches).size() < LARGE && settings.given(Settings.SIZE).isEmpty();
  }

  public static PatchPlan planOf(Emulator patches) {
    return Objects.requireNonNull(patches.parameters().patches());
  }

  /** The default search, to compare patches with. */
  public Emulator search() {
    return new Emulator(
        index,
        parameters.withSearch(Calibration.unit(true)),
        Settings.defaults().with(Settings.METHOD, Method.EXHAUSTIVE));
  }

  /** Calibrated patches as the model ships them. A saved model keeps the method that it prefers. */
  public Emulator shipping(Emulator patches, double adaptationGain) {
    PatchPlan plan = planOf(patches);
    boolean preferred = parameters.patchesPreferred() || parameters.search() == null;
    Finding adapted =
        Finding.choice(
            "Each patch adapts the covariance to its own rows", Settings.ADAPT, adaptationGain);
    boolean chosen = plan.adapted() && settings.get(Settings.ADAPT) == Toggle.AUTO;
    return patches.with(
        parameters.withPatches(plan, preferred).noting(chosen ? List.of(adapted) : List.of()));
  }
}
