package localgp.internal.outlier;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import localgp.internal.model.Design;
import localgp.internal.model.ProcessModel;
import localgp.internal.model.StandIns;

/** Finds the outliers among rows that a process was not fitted on. */
public final class Screening {
  /** The second round finds an outlier that hid beside a larger one. */
  private static final int ROUNDS = 2;

  private Screening() {}

  /**
   * The rows to discount, ascending.
   *
   * @param suspects the rows that are not trusted at first
   * @param known the rows that are discounted whatever lies around them
   */
  public static List<Integer> of(
      Design design, ProcessModel fitted, BitSet suspects, BitSet known) {
    BitSet certain = (BitSet) known.clone();
    IntStream.range(0, design.rows())
        .filter(
            row ->
                !fitted.warp().accepts(design.response()[row])
                    || fitted.failures().codes().contains(design.response()[row] + 0.0))
        .forEach(certain::set);
    if (StandIns.areNeeded(design, fitted.warp()) || fitted.source().isPresent()) {
      return certain.stream().boxed().toList();
    }
    BitSet found = (BitSet) suspects.clone();
    found.or(certain);
    for (int round = 0; round < ROUNDS; round++) {
      BitSet before = found;
      found = (BitSet) certain.clone();
      Contradictions.find(design, fitted, before).forEach(found::set);
      if (found.equals(before)) {
        break;
      }
    }
    return found.stream().boxed().toList();
  }
}
