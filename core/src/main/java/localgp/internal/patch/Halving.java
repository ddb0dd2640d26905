package localgp.internal.patch;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import localgp.internal.index.KdTree;

/**
 * Halves a cube, along one axis after another, for as long as a box has too many points in it or
 * about it. So boxes are never slivers, and they grow step by step with their distance from the
 * points. All lie on one lattice of powers of two, so a point changes only the boxes near it.
 * Immutable.
 */
final class Halving implements Serializable {
  private static final long serialVersionUID = 1;

  /** The points about a box are those within this share of its sides. */
  static final double SURROUNDINGS = 0.375;

  /** Along each axis. Smaller boxes would be lost in the rounding of their corners. */
  private static final int MOST_HALVINGS = 40;

  private final int axes;

  /** The cube's low corner, and then its high one. Every box is laid out so. */
  private final double[] cube;

  /** By node: its upper half's node, or a cell's number inverted. The lower half is the next. */
  private final int[] nodes;

  /** By node, where it is cut. */
  private final double[] cuts;

  private final double[] boxes;

  Halving(KdTree tree, double[][] extent, int mostPoints) {
    axes = tree.inputs();
    double size =
        IntStream.range(0, axes)
            .mapToDouble(
                axis ->
                    Math.max(
                        extent[1][axis] - extent[0][axis], 0x1p-10 * Math.abs(extent[0][axis])))
            .max()
            .orElseThrow();
    double step = size > 0 ? Math.scalb(2.0, Math.getExponent(size)) : 1;
    cube = new double[2 * axes];
    Arrays.setAll(
        cube, at -> step * (Math.floor(extent[0][at % axes] / step) + (at < axes ? -1 : 3)));
    Growth growth = new Growth(tree, mostPoints);
    growth.grow(cube, 0, IntStream.range(0, tree.size()).toArray());
    nodes = Arrays.copyOf(growth.made, growth.count);
    cuts = growth.middles.build().toArray();
    boxes = growth.corners.build().toArray();
  }

  private final class Growth {
    private final KdTree tree;
    private final int mostPoints;
    private final DoubleStream.Builder corners = DoubleStream.builder();
    private final DoubleStream.Builder middles = DoubleStream.builder();
    private int[] made = new int[16];
    private int count;

    private int cells;

    Growth(KdTree tree, int mostPoints) {
      this.tree = tree;
      this.mostPoints = mostPoints;
    }

    void grow(double[] box, int depth, int[] about) {
      int node = count++;
      int axis = depth % axes;
      middles.add((box[axis] + box[axes + axis]) / 2);
      made = node < made.length ? made : Arrays.copyOf(made, 2 * node);
      if (about.length <= mostPoints || depth == MOST_HALVINGS * axes || coincide(about)) {
        made[node] = ~cells++;
        Arrays.stream(box).forEach(corners);
        return;
      }
      for (int upper = 0; upper < 2; upper++) {
        made[node] = count;
        double[] half = half(box, axis, upper == 1);
        grow(half, depth + 1, about(half, axis, about));
      }
    }

    private boolean coincide(int[] positions) {
      double[] first = new double[axes];
      tree.copyPoint(positions[0], first);
      return Arrays.stream(positions).allMatch(at -> tree.squaredDistance(at, first) == 0);
    }

    private int[] about(double[] box, int axis, int[] positions) {
      double margin = SURROUNDINGS * (box[axes + axis] - box[axis]);
      int[] kept = new int[positions.length];
      int size = 0;
      for (int position : positions) {
        double value = tree.coordinate(position, axis);
        kept[size] = position;
        size += value >= box[axis] - margin && value < box[axes + axis] + margin ? 1 : 0;
      }
      return Arrays.copyOf(kept, size);
    }
  }

  private double[] half(double[] box, int axis, boolean upper) {
    double[] half = box.clone();
    half[upper ? axis : axes + axis] = (box[axis] + box[axes + axis]) / 2;
    return half;
  }

  int count() {
    return boxes.length / (2 * axes);
  }

  double low(int cell, int axis) {
    return boxes[2 * axes * cell + axis];
  }

  double high(int cell, int axis) {
    return boxes[2 * axes * cell + axes + axis];
  }

  boolean holds(int cell, double[] points, int at) {
    for (int axis = 0; axis < axes; axis++) {
      if (points[at + axis] < low(cell, axis) || points[at + axis] >= high(cell, axis)) {
        return false;
      }
    }
    return true;
  }

  /** The nearest value within the cube. */
  double inside(double value, int axis) {
    return value < cube[axis] ? cube[axis] : value > cube[axes + axis] ? cube[axes + axis] : value;
  }

  int cellOf(double[] points, int at) {
    int node = 0;
    for (int axis = 0; nodes[node] >= 0; axis = axis + 1 == axes ? 0 : axis + 1) {
      node = points[at + axis] < cuts[node] ? node + 1 : nodes[node];
    }
    return ~nodes[node];
  }

  /** Tells of each cell whose box meets another box. */
  void meeting(double[][] box, IntConsumer cells) {
    meeting(box, 0, 0, cells);
  }

  private void meeting(double[][] box, int node, int axis, IntConsumer cells) {
    if (nodes[node] < 0) {
      cells.accept(~nodes[node]);
      return;
    }
    if (box[0][axis] < cuts[node]) {
      meeting(box, node + 1, (axis + 1) % axes, cells);
    }
    if (box[1][axis] > cuts[node]) {
      meeting(box, nodes[node], (axis + 1) % axes, cells);
    }
  }
}
