package localgp.internal.model;

import java.io.Serializable;
import localgp.internal.saved.Fields;

/**
 * How a model is cut into patches.
 *
 * @param size the most rows in a patch's sub-design
 * @param candidates about how many rows they are chosen from
 * @param adapted whether each patch adapts the covariance
 */
public record PatchPlan(int size, int candidates, boolean adapted, Calibration calibration)
    implements Serializable {
  /** The rows of a cell. The rest of a sub-design surrounds the cell. */
  public int cellRows() {
    return Math.max(1, size * 2 / 5);
  }

  public PatchPlan with(Calibration other) {
    return new PatchPlan(size, candidates, adapted, other);
  }

  /** The memory of one patch, nearly all of it the Cholesky factor. */
  public long bytes(int axes) {
    return (long) size * (size / 2 + axes + 8) * Double.BYTES;
  }

  Fields save() {
    return new Fields()
        .put("size", size)
        .put("candidates", candidates)
        .put("adapted", adapted)
        .put("calibration", calibration.save());
  }

  static PatchPlan load(Fields saved) {
    return new PatchPlan(
        saved.whole("size"),
        saved.whole("candidates"),
        saved.flag("adapted"),
        Calibration.load(saved.child("calibration")));
  }
}
