package localgp.internal.patch;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import localgp.internal.kernel.Parameter;
import localgp.internal.kernel.Values;
import localgp.internal.model.PatchPlan;
import localgp.internal.model.ProcessModel;
import localgp.internal.model.SmoothField;
import localgp.internal.model.Tailoring;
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
  private final Cells cells;
  private final @Nullable IntPredicate hidden;
  private final CellFields shapes;

  /**
   * No patch sees a hidden position. {@code residuals} gives by position the response less the mean
   * function, and {@code inputs} the user's inputs.
   */
  public PatchBuilder(
      SearchSpace space,
      ProcessModel process,
      Cells cells,
      PatchPlan plan,
      IntToDoubleFunction residuals,
      IntFunction<double[]> inputs,
      @Nullable IntPredicate hidden) {
    this.space = space;
    this.cells = cells;
    this.hidden = hidden;
    Tailoring tailoring = plan.tailoring();
    shapes =
        new CellFields(
            tailoring == null ? SmoothField.NONE : tailoring.shape(), space.tree(), hidden);
    this.plan = plan;
    this.residuals = residuals;
    selector = new CellSelector(space, new Probes(space, process, inputs), cells, plan);
    adaptation =
        plan.adapted() && process.values().get(Parameter.VARIANCE) > 0
            ? new Adaptation(space, process, residuals)
            : null;
  }

  public Patch build(int cell) {
    CellSelector.Choice choice =
        hidden instanceof Concealment known
            ? known.choice(plan, cells, cell, selector)
            : selector.select(cell, hidden);
    return new Patch(
        space,
        choice.positions(),
        choice.examined(),
        adapt(cell, choice.positions(), hidden != null),
        residuals);
  }

  /** The same sub-design, with a covariance that owes nothing to the responses of one fold. */
  public Patch blindTo(Patch patch, int cell, int fold) {
    if (adaptation == null) {
      return patch;
    }
    int[] others = Arrays.stream(patch.positions()).filter(at -> fold(at) != fold).toArray();
    return new Patch(
        space, patch.positions(), patch.examined(), adapt(cell, others, true), residuals);
  }

  /** A field is read blind to all of a cell's rows at once, so they are then one fold. */
  public int fold(int position) {
    return plan.tailoring() != null
        ? 0
        : Math.floorMod(SideIndex.scramble(space.tree().row(position)), FOLDS);
  }

  private Optional<Values> adapt(int cell, int[] positions, boolean blind) {
    Tailoring tailoring = plan.tailoring();
    if (adaptation == null || (tailoring != null && shapes.isEmpty())) {
      return Optional.empty();
    }
    return tailoring == null
        ? adaptation.fit(positions)
        : Optional.of(adaptation.values(shapes.at(cells.region(cell), blind), tailoring.sheared()));
  }
}
