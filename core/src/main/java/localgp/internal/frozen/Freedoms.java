package localgp.internal.frozen;

import java.util.Collections;
import localgp.internal.fit.estimate.Unknowns.Freedom;
import localgp.internal.kernel.Parameter;
import localgp.internal.model.ProcessModel;

/** How freely the metric of a second kernel may move. */
enum Freedoms {
  FREE,
  /** Each theta alone while it is finer than the first kernel, and otherwise all by one factor. */
  IF_FINER,
  SCALED;

  Freedom of(ProcessModel process) {
    boolean free = this == FREE || (this == IF_FINER && least(process, 1) < least(process, 0));
    return free ? Freedom.AXES : Freedom.SCALE;
  }

  private static double least(ProcessModel process, int kernel) {
    return Collections.min(process.values().list(Parameter.THETA, kernel));
  }
}
