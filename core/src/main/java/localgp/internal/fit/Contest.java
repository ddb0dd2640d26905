package localgp.internal.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import localgp.internal.holdout.Gain;
import localgp.internal.holdout.HeldOut;
import localgp.internal.input.Moments;
import localgp.internal.model.Finding;
import localgp.internal.model.ProcessModel;
import localgp.settings.Method;
import localgp.settings.Setting;
import localgp.settings.Settings;
import localgp.settings.Toggle;
import org.jspecify.annotations.Nullable;

/**
 * The fit's one loop: each {@link Proposal} offers changes, and one is kept if it clearly lowers
 * the error on held-out groups. On a map, errors across gaps count too. The rows are predicted by
 * the real search, kept small so that many changes can be tried.
 */
final class Contest {
  static final double GAP_WEIGHT = 0.5;

  /** Gaps overlap and their errors go together, so a gain there alone must have so many errors. */
  private static final double ERRORS_IN_GAPS = 4;

  /** As a share of the responses' standard deviation. */
  private static final double NEARLY_EXACT = 0.05;

  /** Fewer points than this cannot tell a gain from chance. */
  private static final int LEAST_POINTS = 40;

  /** Better intervals may cost this much of the error. */
  private static final double TOLERATED_LOSS = 0.01;

  private static final int SIZE = 50;
  private static final int CANDIDATES = 500;

  private final Sample sample;
  private final Given given;
  private final LikelihoodFit likelihood;
  private Settings search;
  private final double leastResponse;
  private final List<Finding> findings = new ArrayList<>();
  private ProcessModel best;
  private boolean converged;
  private @Nullable Entrant scored;
  private Setting<?> setting = Settings.KERNEL;
  private boolean alternatives;
  private boolean forced;

  Contest(
      Sample sample,
      Given given,
      LikelihoodFit likelihood,
      ProcessModel start,
      double leastResponse) {
    this.leastResponse = leastResponse;
    this.sample = sample;
    this.given = given;
    this.likelihood = likelihood;
    best = start;
    converged = likelihood.converged();
    search = searchWithin(SIZE, CANDIDATES);
  }

  /** The user's search, made exact and no larger than the limits. */
  private Settings searchWithin(int size, int candidates) {
    Settings settings = given.settings();
    return Settings.defaults()
        .with(
            Settings.SIZE,
            Math.min(
                size, Math.min(settings.get(Settings.SIZE), settings.get(Settings.CANDIDATES))))
        .with(Settings.CANDIDATES, Math.min(candidates, settings.get(Settings.CANDIDATES)))
        .with(
            Settings.METHOD,
            settings.get(Settings.METHOD) == Method.NEAREST ? Method.NEAREST : Method.EXHAUSTIVE);
  }

  /** Doubles the search. Without noise, a small one would favour a kernel that is too rough. */
  void searchWider() {
    search = searchWithin(2 * SIZE, 2 * CANDIDATES);
    scored = null;
  }

  void run(List<Proposal> proposals) {
    for (Proposal proposal : proposals) {
      Toggle wish = proposal.wish(given.settings());
      forced = wish == Toggle.ON;
      setting = proposal.setting();
      alternatives = proposal.offersAlternatives();
      if (forced || (wish == Toggle.AUTO && !given.theta() && sample.points() >= LEAST_POINTS)) {
        proposal.propose(this);
      }
    }
    if (!converged) {
      findings.add(
          Finding.warning(
              "The likelihood was still rising when the fit stopped, so the covariance may not be the best one",
              Settings.KERNEL));
    }
  }

  /** The start that is worth a full fit and a test, if any is. One that was asked for always is. */
  Optional<ProcessModel> promising(List<ProcessModel> starts, Unknowns.Freedom freedom) {
    return likelihood
        .promising(best, starts, freedom)
        .or(() -> forced ? Optional.of(starts.get(0)) : Optional.empty());
  }

  /** What a change must show to be kept. */
  private enum Test {
    LOWER_ERROR,
    LOWER_ERROR_OR_BETTER_INTERVALS,
    NO_HARM
  }

  /** Keeps a change that predicts clearly better, or was asked for. Returns its gain. */
  Gain offer(ProcessModel change, String words) {
    return judge(change, words, Test.LOWER_ERROR, forced);
  }

  /** The same for a further step, which was not asked for even if the proposal was. */
  void offerRefinement(ProcessModel change, String words) {
    judge(change, words, Test.LOWER_ERROR, false);
  }

  /** As {@link #offer}, but clearly better intervals at about the same error win too. */
  Gain offerIntervals(ProcessModel change, String words) {
    return judge(change, words, Test.LOWER_ERROR_OR_BETTER_INTERVALS, forced);
  }

  /** Keeps a change that estimates nothing, and so cannot overfit, unless it does harm. */
  void offerSafeguard(ProcessModel change, String words) {
    judge(change, words, Test.NO_HARM, forced);
  }

  private Gain judge(ProcessModel change, String words, Test test, boolean askedFor) {
    Entrant old = scoredBest();
    Entrant entry = score(change);
    Gain usual = Gain.inError(old.usual(), entry.usual());
    if (test == Test.LOWER_ERROR && usual.undecided()) {
      usual = Gain.inError(old.moreUsual(), entry.moreUsual());
    }
    // Gaps cannot save a change that does harm elsewhere, so they are then spared.
    Gain gain =
        usual.log() < -TOLERATED_LOSS || entry.inGaps().isEmpty()
            ? usual
            : usual.blend(Gain.inError(old.inGaps(), entry.inGaps()), GAP_WEIGHT);
    boolean better =
        gain.clear()
            && (usual.log() > usual.error() / 2
                || (gain.log() > ERRORS_IN_GAPS * gain.error()
                    && usual.log() > -TOLERATED_LOSS / 2));
    boolean kept =
        switch (test) {
          case LOWER_ERROR -> better;
          case LOWER_ERROR_OR_BETTER_INTERVALS ->
              better
                  || (Math.min(gain.log(), usual.log()) > -TOLERATED_LOSS
                      && (gain.clear()
                          || Gain.inIntervals(
                                  old.usual(), best.warp(), entry.usual(), change.warp())
                              .clear()));
          case NO_HARM ->
              gain.clear()
                  || (Math.min(gain.log(), usual.log()) > -TOLERATED_LOSS / 2
                      && !entry.inGaps().isEmpty());
        };
    if (askedFor || kept) {
      note(Finding.choice(words, setting, gain.clear() ? gain.share() : 0));
      best = change;
      scored = entry;
      converged = likelihood.converged();
    }
    return gain;
  }

  /** A choice that undoes an earlier one takes its place, with the gain of both steps. */
  private void note(Finding choice) {
    Finding last = findings.isEmpty() ? null : findings.get(findings.size() - 1);
    if (last != null
        && last.option().equals(choice.option())
        && (alternatives || last.words().equals(choice.words()))) {
      double gain = 1 - (1 - last.gain()) * (1 - choice.gain());
      findings.set(findings.size() - 1, Finding.choice(choice.words(), setting, gain));
    } else {
      findings.add(choice);
    }
  }

  private Entrant scoredBest() {
    scored = scored == null ? score(best) : scored;
    return scored;
  }

  private Entrant score(ProcessModel process) {
    return new Entrant(sample, process, search, likelihood.importance());
  }

  ProcessModel best() {
    return best;
  }

  /** The held-out rows of the best process. */
  List<HeldOut> heldOut() {
    return scoredBest().usual();
  }

  /** Whether the best process leaves so little error that the response has next to no noise. */
  boolean isNearlyExact() {
    double squared =
        heldOut().stream()
            .mapToDouble(row -> row.weight() * row.error() * row.error())
            .average()
            .orElse(0);
    return Math.sqrt(squared) < NEARLY_EXACT * Moments.of(sample.design().response()).deviation();
  }

  Sample sample() {
    return sample;
  }

  /** Of all the rows, and not just the sample's. */
  double leastResponse() {
    return leastResponse;
  }

  Given given() {
    return given;
  }

  LikelihoodFit likelihood() {
    return likelihood;
  }

  /** Whether the settings ask for the current proposal, which must then offer something. */
  boolean forced() {
    return forced;
  }

  List<Finding> findings() {
    return findings;
  }
}
