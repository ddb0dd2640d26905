package localgp.internal.holdout;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import localgp.internal.index.KdTree;
import localgp.internal.index.NearestRows;
import localgp.internal.input.InputMap;
import localgp.internal.model.Design;
import localgp.internal.model.Repeats;

/**
 * Recognises survey lines, tracks and slanting wells in two or three inputs: most rows' nearest
 * neighbours lie along a line. Such a row is joined to those of its neighbours that run the same
 * way, so a line ends where another crosses it.
 */
public final class Lines {
  private static final int NEIGHBORS = 8;

  /** Neighbours are in line if this share of their squared distances lies along one direction. */
  private static final double STRAIGHT = 0.97;

  /** The least cosine between the directions of two rows of one line. */
  private static final double PARALLEL = 0.9;

  static final int TRIAL_ROWS = 500;
  static final int LEAST_LINES = 4;
  static final int LEAST_ROWS_PER_LINE = 16;

  private final KdTree tree;
  private final NearestRows nearest;
  private final double[] point;

  private Lines(KdTree tree) {
    this.tree = tree;
    nearest = new NearestRows(tree, true);
    point = new double[tree.inputs()];
  }

  public static Optional<Groups> find(Design design, InputMap inputs) {
    int active = inputs.activeInputs().size();
    if (active < 2
        || active > 3
        || inputs.features() > 4
        || design.rows() < LEAST_LINES * LEAST_ROWS_PER_LINE) {
      return Optional.empty();
    }
    int[] pointOfRow = Repeats.firstRows(design);
    int[] firstRows =
        IntStream.range(0, pointOfRow.length).filter(row -> pointOfRow[row] == row).toArray();
    Repeats.number(pointOfRow);
    // The test for lines needs no more than a stretch of the rows, as long as it is not thinned.
    int[] stretch = Arrays.copyOf(firstRows, Math.min(firstRows.length, 250_000));
    Lines lines = new Lines(treeOf(design, inputs, stretch));
    if (stretch.length <= 2 * NEIGHBORS || !lines.mostAreStraight()) {
      return Optional.empty();
    }
    Lines all =
        stretch.length == firstRows.length ? lines : new Lines(treeOf(design, inputs, firstRows));
    int[] lineOfPoint = all.join();
    int[] sizes = new int[lineOfPoint.length];
    Arrays.stream(lineOfPoint).forEach(line -> sizes[line]++);
    int[] longEnough = Arrays.stream(sizes).filter(size -> size >= LEAST_ROWS_PER_LINE).toArray();
    if (longEnough.length < LEAST_LINES
        || 2 * Arrays.stream(longEnough).sum() < sizes.length
        || 2 * Arrays.stream(sizes).max().orElseThrow() > sizes.length
        || !all.lieSideBySide(lineOfPoint)) {
      return Optional.empty();
    }
    int[] labels = Arrays.stream(pointOfRow).map(at -> lineOfPoint[at]).toArray();
    return Optional.of(
        new Groups(labels, String.format(Locale.ROOT, "%,d lines", longEnough.length), List.of()));
  }

  private static KdTree treeOf(Design design, InputMap inputs, int[] rows) {
    return new KdTree(design.features(inputs, rows), inputs.features());
  }

  private boolean mostAreStraight() {
    double[] direction = new double[point.length];
    return IntStream.range(0, TRIAL_ROWS)
            .filter(i -> findDirection((int) ((long) i * tree.size() / TRIAL_ROWS), direction))
            .count()
        > TRIAL_ROWS / 2;
  }

  /**
   * Finds a point's neighbours, and writes the unit vector to the farthest. False if not in line.
   */
  private boolean findDirection(int position, double[] direction) {
    tree.copyPoint(position, point);
    nearest.find(point, NEIGHBORS, position);
    double length = Math.sqrt(nearest.squaredDistance(NEIGHBORS - 1));
    int farthest = nearest.position(NEIGHBORS - 1);
    Arrays.setAll(direction, axis -> (tree.coordinate(farthest, axis) - point[axis]) / length);
    double along = 0;
    double all = 0;
    for (int rank = 0; rank < NEIGHBORS; rank++) {
      double projection = along(nearest.position(rank), direction);
      along += projection * projection;
      all += nearest.squaredDistance(rank);
    }
    return along > STRAIGHT * all;
  }

  /** For each point, the position that names its line; a point in no line has its own. */
  private int[] join() {
    int axes = point.length;
    float[] directions = new float[tree.size() * axes];
    int[] parents = IntStream.range(0, tree.size()).toArray();
    double[] direction = new double[axes];
    for (int position = 0; position < parents.length; position++) {
      if (!findDirection(position, direction)) {
        continue;
      }
      for (int axis = 0; axis < axes; axis++) {
        directions[position * axes + axis] = (float) direction[axis];
      }
      // A neighbour that is not straight, or comes later, still has no direction.
      for (int rank = 0; rank < NEIGHBORS; rank++) {
        int other = nearest.position(rank);
        double cosine = 0;
        for (int axis = 0; axis < axes; axis++) {
          cosine += directions[other * axes + axis] * direction[axis];
        }
        if (Math.abs(cosine) > PARALLEL) {
          parents[root(parents, position)] = root(parents, other);
        }
      }
    }
    int[] lines = new int[parents.length];
    IntStream.range(0, parents.length)
        .forEach(position -> lines[tree.row(position)] = root(parents, position));
    return lines;
  }

  /** False if the next line mostly lies straight ahead: then one line has only broken in pieces. */
  private boolean lieSideBySide(int[] lineOfPoint) {
    double[] direction = new double[point.length];
    int beside = 0;
    for (int i = 0; i < TRIAL_ROWS; i++) {
      int position = (int) ((long) i * tree.size() / TRIAL_ROWS);
      nearest.hide(null);
      if (findDirection(position, direction)) {
        nearest.hide(other -> lineOfPoint[tree.row(other)] == lineOfPoint[tree.row(position)]);
        nearest.find(point, 1, -1);
        double along = along(nearest.position(0), direction);
        beside += along * along < PARALLEL * PARALLEL * nearest.squaredDistance(0) ? 1 : 0;
      }
    }
    return beside > TRIAL_ROWS / 5;
  }

  /** How far a position lies from the current point along a unit vector. */
  private double along(int position, double[] direction) {
    double sum = 0;
    for (int axis = 0; axis < point.length; axis++) {
      sum += (tree.coordinate(position, axis) - point[axis]) * direction[axis];
    }
    return sum;
  }

  private static int root(int[] parents, int start) {
    int at = start;
    while (parents[at] != at) {
      parents[at] = parents[parents[at]];
      at = parents[at];
    }
    return at;
  }
}
