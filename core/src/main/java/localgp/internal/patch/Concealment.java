package localgp.internal.patch;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;
import localgp.internal.model.PatchPlan;

/**
 * Hidden positions of one index, with the sub-designs that were chosen without them. Choosing is
 * most of a patch's cost, and the fit tries the same patches with and without adaptation.
 */
public final class Concealment implements IntPredicate {
  private record Key(int size, int candidates, Cells cells, int cell) {}

  private final IntPredicate hidden;
  private final Map<Key, CellSelector.Choice> choices = new ConcurrentHashMap<>();

  public Concealment(IntPredicate hidden) {
    this.hidden = hidden;
  }

  @Override
  public boolean test(int position) {
    return hidden.test(position);
  }

  CellSelector.Choice choice(PatchPlan plan, Cells cells, int cell, CellSelector selector) {
    return choices.computeIfAbsent(
        new Key(plan.size(), plan.candidates(), cells, cell), key -> selector.select(cell, hidden));
  }
}
