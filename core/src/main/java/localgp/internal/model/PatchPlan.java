package localgp.internal.model;

import java.io.Serializable;
import localgp.internal.saved.Fields;
import org.jspecify.annotations.Nullable;

/**
 * How a model is cut into patches.
 *
 * @param size the most rows in a patch's sub-design
 * @param candidates about how many rows they are chosen from
 * @param adapted whether the covariance differs from patch to patch
 * @param tailoring null for the patches of format 2, which all have the full size and estimate
 *     their variance and covariance from their own rows
 */
public record PatchPlan(
    int size,
    int candidates,
    boolean adapted,
    Calibration calibration,
    @Nullable Tailoring tailoring)
    implements Serializable {
  /** With no tailoring. */
  public PatchPlan(int size, int candidates, boolean adapted, Calibration calibration) {
    this(size, candidates, adapted, calibration, null);
  }

  /** The rows of a cell. The rest of a sub-design surrounds the cell. */
  public int cellRows() {
    return Math.max(1, size * 2 / 5);
  }

  public PatchPlan with(Calibration other) {
    return new PatchPlan(size, candidates, adapted, other, tailoring);
  }

  public PatchPlan with(Tailoring other) {
    return new PatchPlan(size, candidates, adapted, calibration, other);
  }

  /** The memory of a patch of the full size. */
  public long bytes(int axes) {
    return bytes(size, axes);
  }

  /** That of one with so many rows, nearly all of it the Cholesky factor. */
  public static long bytes(int size, int axes) {
    return (long) size * (size / 2 + axes + 8) * Double.BYTES;
  }

  Fields save() {
    Fields saved =
        new Fields()
            .put("size", size)
            .put("candidates", candidates)
            .put("adapted", adapted)
            .put("calibration", calibration.save());
    return tailoring == null ? saved : saved.put("tailoring", tailoring.save());
  }

  static PatchPlan load(Fields saved) {
    return new PatchPlan(
        saved.whole("size"),
        saved.whole("candidates"),
        saved.flag("adapted"),
        Calibration.load(saved.child("calibration")),
        saved.has("tailoring") ? Tailoring.load(saved.child("tailoring")) : null);
  }
}
