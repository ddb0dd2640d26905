package localgp.internal.search;

import localgp.settings.Method;
import localgp.settings.Settings;

/**
 * The search options, cut down to what a design of a given size allows.
 *
 * @param gap so many nearest rows are hidden, as if the location lay in a gap in the data
 */
public record SearchLimits(
    int size,
    int start,
    int candidates,
    int neighbors,
    double minReduction,
    boolean useTree,
    int gap) {

  public static SearchLimits of(Settings settings, long rows) {
    return of(settings, rows, 0);
  }

  /** The limits across a gap, which must leave a row besides one that is left out. */
  public static SearchLimits of(Settings settings, long rows, int gap) {
    int candidates = settings.get(Settings.CANDIDATES);
    if (settings.given(Settings.CANDIDATES).isEmpty()) {
      candidates = Math.max(candidates, 2 * settings.get(Settings.SIZE));
    }
    candidates = (int) Math.min(candidates, gap == 0 ? rows : rows - gap - 1);
    int size = Math.min(settings.get(Settings.SIZE), candidates);
    boolean nearest = settings.get(Settings.METHOD) == Method.NEAREST;
    return new SearchLimits(
        size,
        nearest ? size : Math.min(settings.get(Settings.START), size),
        nearest ? size : candidates,
        settings.get(Settings.NEIGHBORS),
        settings.get(Settings.MIN_REDUCTION),
        !settings.get(Settings.NO_KD_TREE),
        gap);
  }

  /** So many nearest rows hold the starting rows and, at every stage, the k unused neighbours. */
  public int head() {
    return Math.min(candidates, size + neighbors);
  }
}
