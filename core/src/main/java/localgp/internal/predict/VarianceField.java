package localgp.internal.predict;

import java.util.function.IntPredicate;
import localgp.internal.model.PatchPlan;
import localgp.internal.model.SmoothField;
import localgp.internal.model.Tailoring;
import localgp.internal.patch.CellFields;
import localgp.internal.patch.LocalVariance;
import org.jspecify.annotations.Nullable;

/** One response's saved field of the process variance, cell by cell. For one thread. */
final class VarianceField {
  private final Emulator model;
  private final CellFields field;
  private final boolean hides;

  VarianceField(Emulator model, @Nullable IntPredicate hidden) {
    this.model = model;
    PatchPlan plan = model.parameters().patches();
    Tailoring tailoring = plan == null ? null : plan.tailoring();
    field =
        new CellFields(
            tailoring == null ? SmoothField.NONE : tailoring.variance(),
            model.index().space().tree(),
            hidden);
    hides = hidden != null;
  }

  /** Null if the model has no field. {@code leavesOut} is for the cell's own rows. */
  @Nullable LocalVariance within(int cell, boolean leavesOut) {
    if (field.isEmpty()) {
      return null;
    }
    return hides || leavesOut
        ? read(cell, true)
        : model.sharedVariances().get(cell, key -> read(key, false)).join();
  }

  private LocalVariance read(int cell, boolean blind) {
    return field.variance(model.processVariance(), model.cells().orElseThrow().region(cell), blind);
  }
}
