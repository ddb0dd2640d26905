package localgp.internal.predict;

import java.io.Serializable;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import localgp.internal.model.Design;

/** The training rows' bounding box, widened on each side by a quarter of its width. */
final class Extent implements Serializable {
  private static final long serialVersionUID = 1;
  private static final double MARGIN = 0.25;

  private final double[] low;
  private final double[] high;

  Extent(Design design) {
    low = new double[design.inputs()];
    high = new double[design.inputs()];
    for (int input = 0; input < low.length; input++) {
      DoubleSummaryStatistics values = Arrays.stream(design.column(input)).summaryStatistics();
      double margin = MARGIN * (values.getMax() - values.getMin());
      low[input] = values.getMin() - margin;
      high[input] = values.getMax() + margin;
    }
  }

  boolean contains(double[] point) {
    for (int input = 0; input < low.length; input++) {
      if (point[input] < low[input] || point[input] > high[input]) {
        return false;
      }
    }
    return true;
  }
}
