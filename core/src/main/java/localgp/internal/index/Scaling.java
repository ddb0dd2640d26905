package localgp.internal.index;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import localgp.internal.model.Design;
import localgp.settings.BadInputException;

/** The map from the user's units to the kernel's space: centre, then divide by sqrt(theta). */
public final class Scaling implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int CENTRE_SAMPLE = 255;

  // Both keep squared distances within the range of the tree's floats.
  private static final double FARTHEST_ROW = 1e15;
  private static final double FARTHEST_LOCATION = 1e17;

  private final double[] centre;
  private final double[] factor;

  public Scaling(Design design, List<Double> theta) {
    centre = new double[design.inputs()];
    Arrays.setAll(centre, input -> roughMedian(design.column(input)));
    factor = theta.stream().mapToDouble(value -> 1 / Math.sqrt(value)).toArray();
  }

  private static double roughMedian(double[] column) {
    double[] sample = new double[Math.min(CENTRE_SAMPLE, column.length)];
    Arrays.setAll(sample, i -> column[(int) ((long) i * column.length / sample.length)]);
    Arrays.sort(sample);
    return sample[sample.length / 2];
  }

  /** Scales a location. One absurdly far away moves closer, still uncorrelated with every row. */
  public void apply(double[] point, double[] scaled) {
    for (int input = 0; input < centre.length; input++) {
      double value = (point[input] - centre[input]) * factor[input];
      scaled[input] = Math.max(-FARTHEST_LOCATION, Math.min(FARTHEST_LOCATION, value));
    }
  }

  /** The scaled training rows, one after another. */
  public double[] apply(Design design) {
    int inputs = design.inputs();
    int limit = Integer.MAX_VALUE / inputs - 32;
    if (design.rows() > limit) {
      throw new BadInputException(
          "With "
              + inputs
              + " inputs a model holds at most "
              + limit
              + " rows, but got "
              + design.rows()
              + ". Use fewer rows or inputs.");
    }
    double[] points = new double[design.rows() * inputs];
    for (int row = 0; row < design.rows(); row++) {
      for (int input = 0; input < inputs; input++) {
        double value = (design.column(input)[row] - centre[input]) * factor[input];
        if (!(Math.abs(value) <= FARTHEST_ROW)) {
          throw BadInputException.of(
              "Input %d has the value %s, over 1e15 lengthscales from its median. Remove that row"
                  + " or raise {theta}.",
              input + 1, design.column(input)[row]);
        }
        points[row * inputs + input] = value;
      }
    }
    return points;
  }
}
