package localgp.internal.predict;

import static localgp.internal.simd.Simd.LOOPS;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import localgp.internal.input.Category;
import localgp.internal.input.InputMap;
import localgp.internal.input.PrincipalAxes;
import localgp.internal.model.Design;
import localgp.internal.model.ProcessModel;

/**
 * The real extent of the training rows: their bounding box in the features, and another along their
 * principal axes. The second notices a location beside a diagonal transect, or a combination of
 * inputs that never occurs.
 *
 * <p>Held-out rows test predictions only about one spacing beyond the other rows. Further out, the
 * intervals of a smooth kernel can be far too narrow. So each box is widened by two spacings, which
 * for n points of d inputs is 2 / n^(1/d) of its width, but by no more than a quarter.
 */
final class Domain implements Serializable {
  private static final long serialVersionUID = 1;
  private static final double MOST_MARGIN = 0.25;
  private static final double SPACINGS = 2;

  /** The margin, in the features' units, along a principal axis on which the rows do not vary. */
  private static final double ROUNDING = 1e-6;

  private static final int SAMPLE = 5_000;
  private static final int MOST_ROTATED = 128;

  /** The inputs that are judged by their own range: those that no feature stands for. */
  private final int[] plain;

  private final Category[] categories;
  private final InputMap inputs;
  private final double[][] directions;
  private final double[] low;
  private final double[] high;

  /** By input. */
  private final double[] greatest;

  Domain(Design design, ProcessModel process, int points) {
    inputs = process.classic() ? InputMap.NONE : process.inputs();
    List<Integer> active = inputs.activeInputs();
    greatest =
        IntStream.range(0, design.inputs())
            .mapToDouble(input -> Arrays.stream(design.column(input)).max().orElseThrow())
            .toArray();
    categories =
        Stream.of(inputs, process.terms())
            .flatMap(map -> map.encodings().stream())
            .filter(Category.class::isInstance)
            .map(Category.class::cast)
            .toArray(Category[]::new);
    plain =
        IntStream.range(0, design.inputs())
            .filter(
                i ->
                    !active.contains(i)
                        && i != process.warp().exposure()
                        && !process.kinds().gappy().contains(i))
            .toArray();
    int features = inputs.features();
    directions =
        features > 1 && features <= MOST_ROTATED && design.rows() > 2 * features
            ? principalAxes(design, inputs)
            : new double[0][];
    low = new double[plain.length + features + directions.length];
    high = new double[low.length];
    Arrays.fill(low, Double.POSITIVE_INFINITY);
    Arrays.fill(high, Double.NEGATIVE_INFINITY);
    double[] point = new double[design.inputs()];
    double[] mapped = new double[features];
    for (int row = 0; row < design.rows(); row++) {
      design.copyRow(row, point);
      inputs.apply(point, mapped);
      for (int i = 0; i < low.length; i++) {
        double value = measure(i, point, mapped);
        low[i] = Math.min(low[i], value);
        high[i] = Math.max(high[i], value);
      }
    }
    double share = Math.min(MOST_MARGIN, SPACINGS * StrictMath.pow(points, -1.0 / active.size()));
    for (int i = 0; i < low.length; i++) {
      double width = high[i] - low[i];
      double margin = i < plain.length ? MOST_MARGIN * width : share * width + ROUNDING;
      low[i] -= margin;
      high[i] += margin;
    }
  }

  private static double[][] principalAxes(Design design, InputMap inputs) {
    double[][] sample = new double[Math.min(SAMPLE, design.rows())][inputs.features()];
    double[] point = new double[design.inputs()];
    for (int i = 0; i < sample.length; i++) {
      design.copyRow((int) ((long) i * design.rows() / sample.length), point);
      inputs.apply(point, sample[i]);
    }
    return PrincipalAxes.of(sample).getData();
  }

  private double measure(int i, double[] point, double[] features) {
    int feature = i - plain.length;
    int count = inputs.features();
    return feature < 0
        ? point[plain[i]]
        : feature < count
            ? features[feature]
            : LOOPS.dot(directions[feature - count], features, count);
  }

  /** The greatest value of an input. */
  double greatest(int input) {
    return greatest[input];
  }

  /** Whether it holds a point, given also that point's features. */
  boolean contains(double[] point, double[] features) {
    for (Category category : categories) {
      if (!category.knows(point[category.input()])) {
        return false;
      }
    }
    for (int i = 0; i < low.length; i++) {
      double value = measure(i, point, features);
      if (value < low[i] || value > high[i]) {
        return false;
      }
    }
    return true;
  }
}
