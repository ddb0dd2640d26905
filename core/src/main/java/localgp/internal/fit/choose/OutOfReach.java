package localgp.internal.fit.choose;

import java.util.Arrays;
import java.util.List;
import localgp.internal.input.InputMap;
import localgp.internal.model.Design;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;

/**
 * Designs where a rotation or a second scale would show only in places that no fold can reach. The
 * rows cannot decide on either, so the plain kernel stays.
 */
final class OutOfReach {
  private OutOfReach() {}

  static boolean of(Design design, InputMap inputs) {
    List<double[]> columns = inputs.activeInputs().stream().map(design::column).toList();
    return columns.stream().allMatch(OutOfReach::hasFewLevels) || isTransect(columns);
  }

  /** On three levels, a shape cannot be told from its aliases, which differ between them. */
  private static boolean hasFewLevels(double[] column) {
    return Arrays.stream(column).distinct().skip(3).findAny().isEmpty();
  }

  /** The rows of a map lie on one straight line, and show nothing across it. */
  private static boolean isTransect(List<double[]> columns) {
    return columns.size() == 2
        && Math.abs(new PearsonsCorrelation().correlation(columns.get(0), columns.get(1))) > 0.999;
  }
}
