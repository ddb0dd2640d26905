package localgp.internal.fit.choose;

import java.util.List;
import localgp.internal.fit.declare.Given;
import localgp.internal.holdout.Exam;
import localgp.internal.holdout.Folds;
import localgp.internal.holdout.Gain;
import localgp.internal.model.Calibration;
import localgp.internal.model.Finding;
import localgp.internal.model.Parameters;
import localgp.internal.model.ProcessModel;
import localgp.internal.predict.Emulator;
import localgp.settings.Settings;
import localgp.settings.Toggle;

/**
 * Chooses whether patches adapt, their size, and between them and a search per location. All take
 * one {@link Exam} just as they would ship.
 */
public final class MethodChoice {
  /** Patches are so much faster that they are taken if they are surely within this of a search. */
  private static final double MARGIN = 0.03;

  /** On a map they are a hundred times faster, and stay unless they are surely so far behind. */
  private static final double MAP_MARGIN = 0.1;

  /** No other patches would catch up with a search that is further ahead. */
  private static final double OUT_OF_REACH = 0.15;

  private MethodChoice() {}

  /** The best patches, calibrated; or with {@code orSearch} the search, if that is better. */
  public static Emulator of(Methods methods, Given given, Folds folds, boolean orSearch) {
    ProcessModel process = methods.index().process();
    boolean record = !folds.hasGaps() || process.inputs().activeInputs().size() == 1;
    if (orSearch && (process.source().isPresent() || (!process.seasons().isEmpty() && record))) {
      // One patch would have to serve every date to come or every source, which no fold shows.
      // A map with a repeating pattern keeps its patches, for their speed.
      return searching(methods, given, folds, 0);
    }
    Calibration unit = Calibration.unit(true);
    Emulator first = methods.patches(unit);
    if (methods.index().points() <= Methods.planOf(first).size()) {
      return methods.shipping(folds.calibrator().calibrate(first), 0);
    }
    Exam exam = folds.toChoose(first);
    Exam.Result best = exam.take(first);
    if (best.isExact()) {
      return methods.shipping(folds.calibrator().calibrate(first), 0);
    }
    Exam.Result search = exam.take(methods.search());
    boolean close = !orSearch || Gain.inError(best.usual(), search.usual()).log() < OUT_OF_REACH;
    double adaptationGain = 0;
    if (close
        && given.settings().get(Settings.ADAPT) == Toggle.AUTO
        && given.mayAdapt()
        && !best.rulesOutLocalVariance()) {
      Exam.Result adapted = exam.take(methods.patches(Methods.planOf(first).size(), true, unit));
      Gain gain = adapted.gainOver(best);
      Gain denser = adapted.densityGainOver(best);
      // Sharper intervals may cost a little in the error, but no more: wide gaps pay for it too.
      best = gain.clear() || (denser.clear() && gain.log() > -denser.log() / 10) ? adapted : best;
      adaptationGain = gain.share();
    }
    boolean map = methods.index().process().inputs().isMap();
    if (close && methods.mayGrow(first) && (map || !orSearch) && isAhead(search, best, map)) {
      Exam.Result larger =
          exam.take(methods.patches(Methods.LARGE, Methods.planOf(best.model()).adapted(), unit));
      best = larger.gainOver(best).clear() ? larger : best;
    }
    if (!orSearch || !isAhead(search, best, map)) {
      return methods.shipping(folds.calibrator().calibrate(best.model()), adaptationGain);
    }
    return searching(methods, given, folds, Gain.inError(best.usual(), search.usual()).share());
  }

  private static Emulator searching(Methods methods, Given given, Folds folds, double gain) {
    Finding finding =
        Finding.choice(
            "Each location has a search of its own, which is slower than patches but more accurate",
            Settings.METHOD,
            gain);
    Parameters searching =
        methods
            .parameters()
            .withSearch(folds.calibrator().calibrate(methods.search()).calibration());
    return new Emulator(methods.index(), searching.noting(List.of(finding)), given.settings());
  }

  private static boolean isAhead(Exam.Result search, Exam.Result patches, boolean map) {
    Gain lead = search.gainOver(patches);
    return map ? lead.log() - lead.error() > MAP_MARGIN : lead.log() + 2 * lead.error() > MARGIN;
  }
}
