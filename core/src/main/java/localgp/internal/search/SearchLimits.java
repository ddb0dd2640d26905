package localgp.internal.search;

import localgp.settings.Method;
import localgp.settings.Settings;

/** The search options, cut down to what a design of a given size allows. */
public record SearchLimits(
    int size, int start, int candidates, int neighbors, double minReduction, boolean useTree) {

  public static SearchLimits of(Settings settings, long rows) {
    int candidates = settings.get(Settings.CANDIDATES);
    if (settings.given(Settings.CANDIDATES).isEmpty()) {
      candidates = Math.max(candidates, 2 * settings.get(Settings.SIZE));
    }
    candidates = (int) Math.min(candidates, rows);
    int size = Math.min(settings.get(Settings.SIZE), candidates);
    boolean nearest = settings.get(Settings.METHOD) == Method.NEAREST;
    return new SearchLimits(
        size,
        nearest ? size : Math.min(settings.get(Settings.START), size),
        nearest ? size : candidates,
        settings.get(Settings.NEIGHBORS),
        settings.get(Settings.MIN_REDUCTION),
        !settings.get(Settings.NO_KD_TREE));
  }

  /** So many nearest rows hold the starting rows and, at every stage, the k unused neighbours. */
  public int head() {
    return Math.min(candidates, size + neighbors);
  }
}
