package localgp.internal.holdout;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.SplittableRandom;
import localgp.internal.input.InputMap;
import localgp.internal.model.Design;
import localgp.internal.model.Repeats;

/**
 * Recognises sites: two inputs whose pairs of values repeat, while a third such as time or depth
 * varies. The pairs must be scattered, so that either coordinate nearly names the site. The levels
 * of a factorial design, which meet in every combination, are no sites.
 */
public final class Sites {
  private static final int LEAST_SITES = 8;
  private static final int LEAST_ROWS_PER_SITE = 3;

  /** Rounded coordinates repeat by chance, so each may belong to this many sites on average. */
  private static final int MOST_SITES_PER_VALUE = 4;

  private static final double LARGEST_SHARE = 0.25;

  /** Coordinates come first or side by side, so only inputs this close in order are paired. */
  private static final int FARTHEST_PAIR = 4;

  private static final int SAMPLE = 200_000;

  private Sites() {}

  public static Optional<Groups> find(Design design, InputMap inputs) {
    List<Integer> active = inputs.activeInputs().stream().sorted().toList();
    if (active.size() < 3) {
      return Optional.empty();
    }
    int[] rows =
        new SplittableRandom(0)
            .ints(design.rows() > SAMPLE ? SAMPLE : 0, 0, design.rows())
            .distinct()
            .toArray();
    Design sample = rows.length == 0 ? design : design.select(rows);
    int points = Repeats.number(Repeats.firstRows(sample));
    int[] levels =
        active.stream()
            .mapToInt(i -> Repeats.number(Repeats.firstRows(sample.column(i))))
            .toArray();
    int most = 0;
    List<Integer> best = List.of();
    for (int i = 0; i < levels.length; i++) {
      for (int j = i + 1; j < Math.min(levels.length, i + 1 + FARTHEST_PAIR); j++) {
        int fewer = Math.min(levels[i], levels[j]);
        int more = Math.max(levels[i], levels[j]);
        if (fewer >= LEAST_SITES
            && more * (long) LEAST_ROWS_PER_SITE <= points
            && more <= MOST_SITES_PER_VALUE * fewer) {
          int sites =
              countSites(
                  sample.column(active.get(i)), sample.column(active.get(j)), fewer, more, points);
          best = sites > most ? List.of(active.get(i), active.get(j)) : best;
          most = Math.max(most, sites);
        }
      }
    }
    if (most == 0) {
      return Optional.empty();
    }
    int[] labels = Repeats.firstRows(design.column(best.get(0)), design.column(best.get(1)));
    return Optional.of(
        new Groups(labels, String.format(Locale.ROOT, "%,d sites", Repeats.number(labels)), best));
  }

  /** The number of distinct pairs, or 0 if they are not like sites. */
  private static int countSites(double[] first, double[] second, int fewer, int more, int points) {
    int[] labels = Repeats.firstRows(first, second);
    int[] sizes = new int[Repeats.number(labels)];
    Arrays.stream(labels).forEach(label -> sizes[label]++);
    int sites = sizes.length;
    boolean scattered =
        sites <= MOST_SITES_PER_VALUE * (long) fewer && sites <= (long) fewer * more / 4;
    boolean repeated = sites * (long) LEAST_ROWS_PER_SITE <= points;
    return scattered
            && repeated
            && Arrays.stream(sizes).max().orElseThrow() <= LARGEST_SHARE * labels.length
        ? sites
        : 0;
  }
}
