package localgp.internal.patch;

import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.IntConsumer;
import localgp.internal.saved.Fields;
import org.jspecify.annotations.Nullable;

/**
 * Nested cuts of the first kernel's space into boxes, called cells, which give each location
 * weights on the cells near it. Immutable once built.
 *
 * <p>Within a band of half-width h about a cut c, the upper side has the weight s((x - c + h) /
 * 2h), with the smoothstep s(t) = 3 t^2 - 2 t^3, and the lower side the rest. A cell's weight is
 * the product along its path, so the weights sum to 1 and have a continuous slope.
 */
public sealed class Cuts implements Serializable permits CellTree {
  private static final long serialVersionUID = 1;

  /** Stands for a cell among the saved axes. */
  private static final int CELL = -1;

  /** A cut, or without sides a cell. Its cells are numbered from {@code firstCell} on. */
  static final class Node implements Serializable {
    private static final long serialVersionUID = 1;
    int firstCell;
    int axis;
    double cut;
    double band;
    @Nullable Node below;
    @Nullable Node above;
  }

  final Node root = new Node();
  private final int axes;

  Cuts(int axes) {
    this.axes = axes;
  }

  public int axes() {
    return axes;
  }

  /** The number of cells. */
  public int count() {
    Node last = root;
    while (last.above != null) {
      last = last.above;
    }
    return last.firstCell + 1;
  }

  /** The cell whose box holds the point that starts at {@code points[at]}. */
  public int cellOf(double[] points, int at) {
    Node node = root;
    while (node.below != null && node.above != null) {
      node = points[at + node.axis] < node.cut ? node.below : node.above;
    }
    return node.firstCell;
  }

  /** The derivative by each axis of the weight of a cell that {@link #blend} visits there. */
  public double[] weightSlopes(int cell, double[] points, int at) {
    double[] slopes = new double[axes];
    double weight = 1;
    for (Node node = root; node.below != null && node.above != null; ) {
      boolean upper = cell >= node.above.firstCell;
      double offset = points[at + node.axis] - node.cut;
      if (Math.abs(offset) < node.band) {
        double t = ((upper ? offset : -offset) + node.band) / (2 * node.band);
        double factor = t * t * (3 - 2 * t);
        Arrays.setAll(slopes, axis -> factor * slopes[axis]);
        slopes[node.axis] += (upper ? weight : -weight) * 3 * t * (1 - t) / node.band;
        weight *= factor;
      }
      node = upper ? node.above : node.below;
    }
    return slopes;
  }

  /** Visits the cells that have weight at the point that starts at {@code points[at]}. */
  public void blend(double[] points, int at, Cells.Visitor visitor) {
    blend(root, points, at, 1, visitor);
  }

  private static void blend(
      Node start, double[] points, int at, double share, Cells.Visitor visitor) {
    Node node = start;
    double weight = share;
    while (node.below != null && node.above != null) {
      double offset = points[at + node.axis] - node.cut;
      if (Math.abs(offset) < node.band) {
        double t = (offset + node.band) / (2 * node.band);
        double upper = t * t * (3 - 2 * t);
        blend(node.below, points, at, weight * (1 - upper), visitor);
        weight *= upper;
        node = node.above;
      } else {
        node = offset < 0 ? node.below : node.above;
      }
    }
    visitor.visit(node.firstCell, weight);
  }

  /**
   * Tells of each cell that has weight somewhere in an ellipsoid.
   *
   * @param radii its semi-axes, which may be infinite
   */
  public void within(double[] centre, double[] radii, IntConsumer cells) {
    within(root, centre, radii, new double[axes], 0, cells);
  }

  /** The gaps are the squared distances to the node's box along each axis, in radii. */
  private static void within(
      Node node, double[] centre, double[] radii, double[] gaps, double sum, IntConsumer cells) {
    Node below = node.below;
    Node above = node.above;
    if (below == null || above == null) {
      cells.accept(node.firstCell);
      return;
    }
    double offset = centre[node.axis] - node.cut;
    within(offset < 0 ? below : above, centre, radii, gaps, sum, cells);
    double before = gaps[node.axis];
    double beyond = Math.abs(offset) - node.band;
    double gap = beyond > 0 ? beyond / radii[node.axis] : 0;
    gaps[node.axis] = Math.max(before, gap * gap);
    double further = sum - before + gaps[node.axis];
    if (further <= 1) {
      within(offset < 0 ? above : below, centre, radii, gaps, further, cells);
    }
    gaps[node.axis] = before;
  }

  /** Each cut, followed by all that is below it and then by all that is above. */
  public Fields save() {
    List<Node> nodes = new ArrayList<>();
    list(root, nodes);
    return new Fields()
        .put("dimensions", axes)
        .put("axes", nodes.stream().map(node -> node.below == null ? CELL : node.axis).toList())
        .put("at", nodes.stream().map(node -> node.below == null ? 0 : node.cut).toList())
        .put("bands", nodes.stream().map(node -> node.band).toList());
  }

  private static void list(Node node, List<Node> nodes) {
    nodes.add(node);
    if (node.below != null && node.above != null) {
      list(node.below, nodes);
      list(node.above, nodes);
    }
  }

  /** Reads what {@link #save} wrote; anything else is an {@link IllegalArgumentException}. */
  public static Cuts load(Fields saved) {
    Cuts cuts = new Cuts(saved.whole("dimensions"));
    List<Integer> along = saved.wholes("axes");
    List<Double> at = saved.numbers("at");
    List<Double> bands = saved.numbers("bands");
    Deque<Node> open = new ArrayDeque<>(List.of(cuts.root));
    boolean valid = along.size() == at.size() && at.size() == bands.size();
    for (int i = 0, cells = 0; valid && i < along.size(); i++) {
      Node node = open.pop();
      node.firstCell = cells;
      if (along.get(i) == CELL) {
        cells++;
      } else {
        node.axis = along.get(i);
        node.cut = at.get(i);
        node.band = bands.get(i);
        node.above = new Node();
        node.below = new Node();
        open.push(node.above);
        open.push(node.below);
      }
      valid = node.axis >= 0 && node.axis < cuts.axes && node.band >= 0;
      valid &= open.isEmpty() == (i + 1 == along.size());
    }
    if (!valid || !open.isEmpty()) {
      throw new IllegalArgumentException("the cuts do not form a tree");
    }
    return cuts;
  }
}
