package localgp.internal.holdout;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntPredicate;
import localgp.internal.model.Design;
import localgp.internal.predict.DesignIndex;
import localgp.internal.search.Hiding;

/** A row is predicted only from those that are at least a step earlier in an input. */
public record Ahead(int input, double step) implements Serializable {
  /** Steps such as 0.1 are met only to within rounding. */
  private boolean precedes(double earlier, double later) {
    return later - earlier >= step * (1 - 1e-9);
  }

  /** Whether a row has any to be predicted from. */
  IntPredicate predictable(Design design) {
    double[] times = design.column(input);
    double first = Arrays.stream(times).min().orElseThrow();
    return row -> precedes(first, times[row]);
  }

  Hiding hiding(DesignIndex index) {
    double[] times = index.design().column(input);
    return new Hiding(
        0,
        null,
        leftOut -> position -> !precedes(times[index.row(position)], times[index.row(leftOut)]));
  }
}
