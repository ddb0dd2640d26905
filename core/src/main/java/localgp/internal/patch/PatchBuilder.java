package localgp.internal.patch;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import localgp.internal.kernel.Parameter;
import localgp.internal.kernel.Values;
import localgp.internal.model.PatchPlan;
import localgp.internal.model.ProcessModel;
import localgp.internal.search.SearchSpace;
import localgp.internal.search.SideIndex;
import org.jspecify.annotations.Nullable;

/** Makes the patch of a cell. A patch follows from the model alone. For one thread. */
public final class PatchBuilder {
  /** A patch without one left-out row is adapted without all the rows of that row's fold. */
  public static final int FOLDS = 8;

  private final SearchSpace space;
  private final PatchPlan plan;
  private final CellSelector selector;
  private final @Nullable Adaptation adaptation;
  private final IntToDoubleFunction residuals;

  /** {@code residuals} gives the response less the mean function, by position. */
  public PatchBuilder(
      SearchSpace space,
      ProcessModel process,
      CellTree cells,
      PatchPlan plan,
      IntToDoubleFunction residuals) {
    this.space = space;
    this.plan = plan;
    this.residuals = residuals;
    selector = new CellSelector(space, process, cells, plan);
    adaptation =
        plan.adapted() && process.values().get(Parameter.VARIANCE) > 0
            ? new Adaptation(space, process, residuals)
            : null;
  }

  /** The patch of a cell, which sees none of the hidden positions. */
  public Patch build(int cell, @Nullable IntPredicate hidden) {
    CellSelector.Choice choice =
        hidden instanceof Concealment known
            ? known.choice(plan, cell, selector)
            : selector.select(cell, hidden);
    return new Patch(
        space, choice.positions(), choice.examined(), adapt(choice.positions()), residuals);
  }

  /** The same sub-design, with a covariance that owes nothing to the responses of one fold. */
  public Patch blindTo(Patch patch, int fold) {
    if (adaptation == null) {
      return patch;
    }
    int[] others = Arrays.stream(patch.positions()).filter(at -> fold(at) != fold).toArray();
    return new Patch(space, patch.positions(), patch.examined(), adapt(others), residuals);
  }

  public int fold(int position) {
    return Math.floorMod(SideIndex.scramble(space.tree().row(position)), FOLDS);
  }

  private Optional<Values> adapt(int[] positions) {
    return adaptation == null ? Optional.empty() : adaptation.fit(positions);
  }
}
