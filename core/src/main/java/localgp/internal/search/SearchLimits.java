package localgp.internal.search;

import localgp.settings.Method;
import localgp.settings.Settings;

/** The search options, cut down to what a design of a given size allows. */
public record SearchLimits(
    int size,
    int start,
    int candidates,
    int neighbors,
    double minReduction,
    boolean useTree,
    Hiding hiding) {

  public static SearchLimits of(Settings settings, long rows) {
    return of(settings, rows, Hiding.NOTHING);
  }

  /** The limits with points hidden. A gap must leave a row besides one that is left out. */
  public static SearchLimits of(Settings settings, long rows, Hiding hiding) {
    int candidates =
        (int) Math.min(candidates(settings), hiding.gap() == 0 ? rows : rows - hiding.gap() - 1);
    int size = Math.min(settings.get(Settings.SIZE), candidates);
    boolean nearest = settings.get(Settings.METHOD) == Method.NEAREST;
    return new SearchLimits(
        size,
        nearest ? size : Math.min(settings.get(Settings.START), size),
        nearest ? size : candidates,
        settings.get(Settings.NEIGHBORS),
        settings.get(Settings.MIN_REDUCTION),
        !settings.get(Settings.NO_KD_TREE),
        hiding);
  }

  /** The given candidates, or else the default raised to twice the size. */
  public static int candidates(Settings settings) {
    return settings
        .given(Settings.CANDIDATES)
        .orElse(Math.max(settings.get(Settings.CANDIDATES), 2 * settings.get(Settings.SIZE)));
  }

  /** So many nearest rows hold the starting rows and, at every stage, the k unused neighbours. */
  public int head() {
    return Math.min(candidates, size + neighbors);
  }
}
