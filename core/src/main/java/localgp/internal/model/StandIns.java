package localgp.internal.model;

import java.io.Serializable;
import localgp.internal.distribution.Warp;
import localgp.settings.Family;

/**
 * For each row, a Gaussian measurement of z that says what the row does: of a yes or no, a count or
 * a limit. So the likelihood, the search and the patches need know of nothing else.
 *
 * @param values less any exposure's offset
 * @param variances 0 for a row that was measured
 * @param noise the variance of the process's own noise that they were found under
 */
@SuppressWarnings("ArrayRecordComponent") // They are never compared.
public record StandIns(double[] values, double[] variances, double noise) implements Serializable {
  /** Whether a design must have them to be conditioned on. */
  public static boolean areNeeded(Design design, Warp warp) {
    return warp.family() != Family.GAUSSIAN || design.sides().isPresent();
  }
}
