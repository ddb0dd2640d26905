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
  private static final int SMALL = 160;

  private static final int LARGE = 300;
  private static final int FEW_AXES = 4;
  private static final int CANDIDATES_PER_ROW = 4;

  /** Patches are so much faster that the search must lower the error by this share, and clearly. */
  private static final double SEARCH_MARGIN = 0.015;

  /**
   * With many inputs, trials flatter patches by about this much: they also chose the adaptation,
   * and may miss the edges of cells.
   */
  private static final double FLATTERY = 0.01;

  /** Larger patches are tried if the search is ahead by less than this. */
  private static final double WITHIN_REACH = 0.1;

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
    Emulator first = patched(firstSize(), adapt == Toggle.ON, Calibration.unit(true));
    List<Trial> trials = calibrator.usualTrials(first);
    Entry best = new Entry(first, HeldOut.in(first, trials));
    if (index.points() > firstSize()) {
      Emulator search =
          new Emulator(
              index,
              parameters.withSearch(Calibration.unit(true)),
              Settings.defaults().with(Settings.METHOD, Method.EXHAUSTIVE));
      List<HeldOut> searched = HeldOut.in(search, trials);
      if (!orSearch || Gain.inError(best.rows, searched).log() < WITHIN_REACH) {
        best = adapt == Toggle.AUTO && given.mayAdapt() ? adaptedIfBetter(best, trials) : best;
        best = orSearch && !isMap() ? best : largerIfBehind(best, searched, trials);
      }
      Gain lead = Gain.inError(best.rows, searched);
      double unseen = isMap() ? 0 : FLATTERY;
      if (orSearch && isAhead(new Gain(lead.log() + unseen, lead.error()))) {
        Finding finding =
            Finding.choice(
                "Each location has a search of its own, which is slower than patches but more accurate",
                Settings.METHOD,
                lead.share());
        return calibrator.calibrate(
            new Emulator(index, parameters.noting(List.of(finding)), given.settings()),
            trials.get(0).reachesEdges() ? searched : List.of());
      }
    }
    PatchPlan plan = Objects.requireNonNull(best.model.parameters().patches());
    boolean preferred = orSearch || parameters.patchesPreferred() || parameters.search() == null;
    return calibrator.calibrate(
        best.model.with(parameters.withPatches(plan, preferred).noting(findings)), best.rows);
  }

  /** A lead of twice the margin is not put down to chance, since accuracy comes before speed. */
  private static boolean isAhead(Gain lead) {
    return lead.log() > (lead.clear() ? SEARCH_MARGIN : 2 * SEARCH_MARGIN);
  }

  private Entry adaptedIfBetter(Entry plain, List<Trial> trials) {
    Emulator adapted = plain.model.with(withPlan(plan(firstSize(), true, Calibration.unit(true))));
    Entry entry = new Entry(adapted, HeldOut.in(adapted, trials));
    Gain gain = Gain.inError(plain.rows, entry.rows);
    // Where errors are uneven, a few rows decide their mean, and the densities show a gain sooner.
    // But with many inputs most locations lie near a cell's edge, where adapting does worst, so
    // trials that miss the edges must show the gain in the error itself.
    boolean denser =
        (isMap() || trials.get(0).reachesEdges()) && Gain.inDensity(plain.rows, entry.rows).clear();
    if (!denser && gain.log() < gain.error() / 2) {
      return plain;
    }
    List<Trial> gaps = calibrator.gapTrials(adapted);
    if (!gaps.isEmpty()) {
      gain =
          gain.blend(
              Gain.inError(HeldOut.in(plain.model, gaps), HeldOut.in(adapted, gaps)),
              Contest.GAP_WEIGHT);
    }
    boolean sharper = denser && gain.log() > -gain.error();
    if (!gain.clear() && !sharper) {
      return plain;
    }
    findings.add(
        Finding.choice(
            "Each patch adapts the covariance to its own rows",
            Settings.ADAPT,
            gain.clear() ? gain.share() : 0));
    return entry;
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
    // They are dear, so a third of the trials must show first that they catch up.
    int first = (trials.size() + 2) / 3;
    List<HeldOut> rows = new ArrayList<>(HeldOut.in(larger, trials.subList(0, first)));
    if (!(Gain.inError(best.rows.subList(0, rows.size()), rows).log()
        > lead.log() - SEARCH_MARGIN / 2)) {
      return best;
    }
    rows.addAll(HeldOut.in(larger, trials.subList(first, trials.size())));
    return new Entry(larger, rows);
  }

  private boolean isMap() {
    return parameters.process().isMap();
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
