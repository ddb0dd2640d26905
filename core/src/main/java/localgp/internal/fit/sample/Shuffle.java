package localgp.internal.fit.sample;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import localgp.internal.model.Copies;
import localgp.internal.model.Design;
import localgp.internal.model.Repeats;

/** The rows that a fit may use, in a random order. So the first n are a random subset. */
public final class Shuffle {
  private Shuffle() {}

  /**
   * Keeps one row of each repeated point whose responses are all equal, unless {@code
   * tiesAreCommon}. Such copies predict each other perfectly, which would pass for a process with
   * no variance. Other {@link Copies} go too.
   */
  public static int[] of(Design design, long seed, boolean tiesAreCommon) {
    int[] first = Repeats.firstRows(design);
    boolean[] varies = new boolean[design.rows()];
    for (int row = 0; row < first.length; row++) {
      varies[first[row]] |= design.response()[row] != design.response()[first[row]];
    }
    BitSet copies = Copies.in(design);
    int[] rows =
        IntStream.range(0, first.length)
            .filter(
                row ->
                    first[row] == row
                        || ((tiesAreCommon || varies[first[row]]) && !copies.get(row)))
            .toArray();
    SplittableRandom random = new SplittableRandom(seed);
    for (int i = rows.length - 1; i > 0; i--) {
      int other = random.nextInt(i + 1);
      int row = rows[other];
      rows[other] = rows[i];
      rows[i] = row;
    }
    return rows;
  }

  public static int[] without(int[] rows, List<Integer> ascending) {
    return ascending.isEmpty()
        ? rows
        : Arrays.stream(rows).filter(row -> Collections.binarySearch(ascending, row) < 0).toArray();
  }
}
