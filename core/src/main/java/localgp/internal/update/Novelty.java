package localgp.internal.update;

import java.util.BitSet;
import java.util.stream.IntStream;
import localgp.internal.model.Copies;
import localgp.internal.model.Design;
import localgp.internal.model.Repeats;

/**
 * Tells which of the rows that are brought a design already has.
 *
 * <p>A row that equals an old one in every value is not added if that holds for all the rows, as in
 * a retry; or if all the old rows are there, as in a table that has grown; or if a fit would take
 * it for a {@link Copies copy}. Otherwise it is a repeat that ties by chance, as counts do.
 */
final class Novelty {
  private Novelty() {}

  /** The rows of {@code brought} that are to be added, ascending. */
  static int[] of(Design old, Design brought) {
    Design both = Joined.of(old, brought);
    int[] first = Repeats.firstRows(both.columns().toArray(double[][]::new));
    int[] unmatched = new int[first.length];
    IntStream.range(0, old.rows()).forEach(row -> unmatched[first[row]]++);
    BitSet held = new BitSet();
    for (int row = 0; row < brought.rows(); row++) {
      held.set(row, unmatched[first[old.rows() + row]]-- > 0);
    }
    int count = held.cardinality();
    if (count > 0 && count < brought.rows() && count < old.rows()) {
      held.and(Copies.in(both).get(old.rows(), both.rows()));
    }
    return IntStream.range(0, brought.rows()).filter(row -> !held.get(row)).toArray();
  }
}
