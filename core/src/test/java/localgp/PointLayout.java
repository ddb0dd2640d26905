package localgp;

import java.util.Arrays;
import java.util.Random;

/** Ways to lay out points in about the unit cube, the awkward ones included. */
public enum PointLayout {
  UNIFORM,
  /** Binary fractions, so that distances tie exactly. */
  GRID,
  DUPLICATES,
  CLUSTERS,
  ALL_EQUAL;

  public double[][] points(Random random, int rows, int inputs) {
    double[][] points = Models.uniform(random, rows, inputs);
    int steps = inputs == 1 ? 256 : inputs < 4 ? 16 : 4;
    for (int row = 0; row < rows; row++) {
      double[] point = points[row];
      double[] earlier = points[random.nextInt(Math.min(row + 1, this == CLUSTERS ? 5 : rows))];
      switch (this) {
        case UNIFORM -> {}
        case GRID -> Arrays.setAll(point, i -> Math.rint(point[i] * steps) / steps);
        case DUPLICATES -> points[row] = row % 2 == 0 ? point : earlier;
        case CLUSTERS -> Arrays.setAll(point, i -> earlier[i] + point[i] * 1e-3);
        case ALL_EQUAL -> Arrays.fill(point, 0.5);
      }
    }
    return points;
  }
}
