package localgp.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import localgp.internal.holdout.Calibrator;
import localgp.internal.holdout.Gain;
import localgp.internal.holdout.HeldOut;
import localgp.internal.holdout.Trial;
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

/** Chooses the patches' size and adaptation, and between patches and a search per location. */
final class MethodChoice {
  /** A design of at most so many points is one patch: an exact Gaussian process. */
  private static final int EXACT_POINTS = 400;

  /** The sizes tried, from the first that suits the number of inputs that matter. */
  private static final int SMALL = Integer.getInteger("small", 160);

  private static final int LARGE = Integer.getInteger("large", 300);
  private static final int FEW_AXES = 3;
  private static final int CANDIDATES_PER_ROW = Integer.getInteger("cpr", 4);

  /** Patches are so much faster that the search must lower the error by this share, and clearly. */
  private static final double SEARCH_MARGIN = 0.015;

  /** Larger patches are tried if the search is ahead by less than this. */
  private static final double WITHIN_REACH = 0.2;

  private final DesignIndex index;
  private final Parameters parameters;
  private final Given given;
  private final Calibrator calibrator;
  private final List<Finding> findings = new ArrayList<>();

  private record Entry(Emulator model, List<HeldOut> rows) {}

  MethodChoice(DesignIndex index, Parameters parameters, Given given, Calibrator calibrator) {
    this.index = index;
    this.parameters = parameters;
    this.given = given;
    this.calibrator = calibrator;
  }

  /** Whether a saved plan is what the settings ask for. */
  static boolean suits(@Nullable PatchPlan plan, Settings settings) {
    Toggle adapt = settings.get(Settings.ADAPT);
    return plan != null
        && settings.given(Settings.SIZE).orElse(plan.size()) == plan.size()
        && settings.given(Settings.CANDIDATES).orElse(plan.candidates()) == plan.candidates()
        && (adapt == Toggle.AUTO || plan.adapted() == (adapt == Toggle.ON));
  }

  /** Patches as they are, for a model whose variances are not to be calibrated. */
  Emulator plain(Calibration calibration) {
    return patched(firstSize(), given.settings().get(Settings.ADAPT) == Toggle.ON, calibration);
  }

  /**
   * The best patches, calibrated; or with {@code orSearch} the search, if that is clearly better.
   */
  Emulator choose(boolean orSearch) {
    Toggle adapt = given.settings().get(Settings.ADAPT);
    long t0 = System.nanoTime();
    Emulator first = patched(firstSize(), adapt == Toggle.ON, Calibration.unit(true));
    List<Trial> trials = calibrator.usualTrials(first);
    Entry best = new Entry(first, HeldOut.in(first, trials));
    Fitter.log("  patches rows " + best.rows.size(), t0);
    if (adapt == Toggle.AUTO && given.mayAdapt() && first.cells().orElseThrow().count() > 1) {
      Emulator adapted = first.with(withPlan(plan(firstSize(), true, Calibration.unit(true))));
      Entry entry = new Entry(adapted, HeldOut.in(adapted, trials));
      Gain gain = Gain.inError(best.rows, entry.rows);
      Fitter.log("  adapted " + gain, t0);
      if (gain.clear()) {
        best = entry;
        findings.add(
            Finding.choice(
                "Each patch adapts the covariance to its own rows", Settings.ADAPT, gain.share()));
      }
    }
    if (index.points() > firstSize()) {
      Emulator search =
          new Emulator(
              index,
              parameters.withSearch(Calibration.unit(true)),
              Settings.defaults().with(Settings.METHOD, Method.EXHAUSTIVE));
      List<HeldOut> searched = HeldOut.in(search, trials);
      best = largerIfBehind(best, searched, trials);
      Gain lead = Gain.inError(best.rows, searched);
      Fitter.log("  search " + lead, t0);
      if (orSearch && isAhead(lead)) {
        Finding finding =
            Finding.choice(
                "Each location has a search of its own, which is slower than patches but more accurate",
                Settings.METHOD,
                lead.share());
        return calibrator.calibrate(
            new Emulator(index, parameters.noting(List.of(finding)), given.settings()), List.of());
      }
    }
    PatchPlan plan = Objects.requireNonNull(best.model.parameters().patches());
    boolean preferred = orSearch || parameters.patchesPreferred() || parameters.search() == null;
    Emulator done =
        calibrator.calibrate(
            best.model.with(parameters.withPatches(plan, preferred).noting(findings)), best.rows);
    Fitter.log("  calibrated " + done.calibration(), t0);
    return done;
  }

  private static boolean isAhead(Gain lead) {
    return lead.clear() && lead.log() > SEARCH_MARGIN;
  }

  private Entry largerIfBehind(Entry best, List<HeldOut> searched, List<Trial> trials) {
    Gain lead = Gain.inError(best.rows, searched);
    PatchPlan plan = Objects.requireNonNull(best.model.parameters().patches());
    if (!isAhead(lead)
        || lead.log() > WITHIN_REACH
        || plan.size() >= LARGE
        || given.settings().given(Settings.SIZE).isPresent()) {
      return best;
    }
    Emulator larger = patched(LARGE, plan.adapted(), Calibration.unit(true));
    Entry entry = new Entry(larger, HeldOut.in(larger, trials));
    return Gain.inError(best.rows, entry.rows).clear() ? entry : best;
  }

  private int firstSize() {
    double[] theta = parameters.process().values().array(Parameter.THETA, 0);
    double least = Arrays.stream(theta).min().orElseThrow();
    boolean few = Arrays.stream(theta).filter(value -> value < 1e3 * least).count() <= FEW_AXES;
    return given
        .settings()
        .given(Settings.SIZE)
        .orElse(index.points() <= EXACT_POINTS ? EXACT_POINTS : few ? SMALL : LARGE);
  }

  private PatchPlan plan(int size, boolean adapted, Calibration calibration) {
    return new PatchPlan(
        size,
        given.settings().given(Settings.CANDIDATES).orElse(CANDIDATES_PER_ROW * size),
        adapted,
        calibration);
  }

  private Parameters withPlan(PatchPlan plan) {
    return parameters.withPatches(plan, true);
  }

  private Emulator patched(int size, boolean adapted, Calibration calibration) {
    return new Emulator(index, withPlan(plan(size, adapted, calibration)), given.settings());
  }
}
