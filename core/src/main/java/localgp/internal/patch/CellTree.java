package localgp.internal.patch;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import localgp.internal.index.KdTree;
import localgp.internal.input.Moments;

/**
 * Cuts the first kernel's space into boxes of about equally many points, and knows each one's
 * points. Immutable.
 */
public final class CellTree extends Cuts implements Cells {
  private static final long serialVersionUID = 1;

  /** A band's half-width is this share of the width of the usual cell beside the cut... */
  private static final double BAND = 0.12;

  /** ...and at most this share of the narrowest one's, so no cell is used far outside its box. */
  private static final double WIDEST_BAND = 0.5;

  /** Along an axis that its path never cuts, a cell reaches this share beyond its own points. */
  private static final double MARGIN = 0.1;

  /** The median and the spread of a box's points are taken from at most so many. */
  private static final int SAMPLE = 255;

  private final KdTree tree;
  private final int cellRows;
  private final int[] positions;
  private final int[] starts;
  private final double[][] extent;

  public CellTree(KdTree tree, int cellRows) {
    this(tree, cellRows, 1);
  }

  /** With bands that are only a share of their usual width. */
  public CellTree(KdTree tree, int cellRows, double bandShare) {
    super(tree.inputs());
    this.tree = tree;
    this.cellRows = cellRows;
    positions = tree.bySeniority(IntStream.range(0, tree.size())).toArray();
    extent = boxOf(0, tree.settled());
    List<Integer> firsts = new ArrayList<>();
    split(root, 0, tree.settled(), firsts);
    firsts.add(tree.settled());
    setBands(root, copy(extent), BAND * bandShare);
    List<Integer> all =
        tree.settled() < tree.size() ? new Growth(firsts, BAND * bandShare).grow() : firsts;
    starts = all.stream().mapToInt(first -> first).toArray();
  }

  /** Added points join the cells of the settled ones, and split those that they fill. */
  private final class Growth {
    private final List<Integer> before;
    private final double share;
    private final int[] settled = positions.clone();
    private final Map<Integer, IntStream.Builder> added = new HashMap<>();
    private final List<Integer> firsts = new ArrayList<>();
    private int end;

    Growth(List<Integer> before, double share) {
      this.before = before;
      this.share = share;
      double[] point = new double[tree.inputs()];
      for (int at = tree.settled(); at < positions.length; at++) {
        tree.copyPoint(positions[at], point);
        added.computeIfAbsent(cellOf(point, 0), cell -> IntStream.builder()).add(positions[at]);
      }
    }

    /** Returns where each cell's positions start, and then their end. */
    List<Integer> grow() {
      grow(root, copy(extent));
      firsts.add(end);
      return firsts;
    }

    private void grow(Node node, double[][] box) {
      Node below = node.below;
      Node above = node.above;
      if (below == null || above == null) {
        fill(node, box);
        return;
      }
      node.firstCell = firsts.size();
      double[][] lower = copy(box);
      lower[1][node.axis] = node.cut;
      grow(below, lower);
      box[0][node.axis] = node.cut;
      grow(above, box);
    }

    private void fill(Node cell, double[][] box) {
      int from = end;
      IntStream.Builder joining = added.get(cell.firstCell);
      IntStream own =
          Arrays.stream(settled, before.get(cell.firstCell), before.get(cell.firstCell + 1));
      IntStream.concat(own, joining == null ? IntStream.empty() : joining.build())
          .forEachOrdered(position -> positions[end++] = position);
      if (joining == null) {
        cell.firstCell = firsts.size();
        firsts.add(from);
      } else {
        split(cell, from, end, firsts);
        setBands(cell, KdTree.around(box, boxOf(from, end)), share);
      }
    }
  }

  private void split(Node node, int from, int to, List<Integer> firsts) {
    node.firstCell = firsts.size();
    int cells = (to - from + cellRows / 2) / cellRows;
    int lower = cells / 2;
    int middle = cells < 2 ? from : cut(node, from, to, (double) lower / cells);
    if (middle == from || middle == to) {
      firsts.add(from);
    } else {
      node.below = new Node();
      split(node.below, from, middle, firsts);
      node.above = new Node();
      split(node.above, middle, to, firsts);
    }
  }

  /** Cuts the axis with the most spread, between two different values. Returns the upper start. */
  private int cut(Node node, int from, int to, double share) {
    double[] widest = {};
    double spread = 0;
    for (int axis = 0; axis < tree.inputs(); axis++) {
      double[] values = sample(from, to, axis);
      double deviation = Moments.of(values).deviation();
      // Rounding must not decide between the axes of a square grid.
      if (deviation > spread * (1 + 1e-6)) {
        widest = values;
        spread = deviation;
        node.axis = axis;
      }
    }
    if (spread == 0) {
      return from;
    }
    Arrays.sort(widest);
    int rank = (int) (share * widest.length);
    while (widest[rank] == widest[0]) {
      rank++;
    }
    double pivot = widest[rank];
    double lower = Double.NEGATIVE_INFINITY;
    int middle = from;
    for (int i = from; i < to; i++) {
      int position = positions[i];
      double value = tree.coordinate(position, node.axis);
      if (value < pivot) {
        lower = Math.max(lower, value);
        positions[i] = positions[middle];
        positions[middle++] = position;
      }
    }
    node.cut = (lower + pivot) / 2;
    return middle;
  }

  private double[] sample(int from, int to, int axis) {
    double[] values = new double[Math.min(SAMPLE, to - from)];
    Arrays.setAll(
        values,
        i ->
            tree.coordinate(
                positions[from + (int) ((long) i * (to - from) / values.length)], axis));
    return values;
  }

  private static void setBands(Node node, double[][] box, double share) {
    Node below = node.below;
    Node above = node.above;
    if (below == null || above == null) {
      return;
    }
    int axis = node.axis;
    DoubleStream.Builder widths = DoubleStream.builder();
    addWidthsBeside(below, axis, node.cut, box[0][axis], widths);
    addWidthsBeside(above, axis, node.cut, box[1][axis], widths);
    double[] sorted = widths.build().sorted().toArray();
    node.band = Math.min(share * sorted[sorted.length / 2], WIDEST_BAND * sorted[0]);
    double[][] lower = copy(box);
    lower[1][axis] = node.cut;
    setBands(below, lower, share);
    box[0][axis] = node.cut;
    setBands(above, box, share);
  }

  /** Adds the width of each cell that touches the cut, in a box that ends at {@code far}. */
  private static void addWidthsBeside(
      Node node, int axis, double cut, double far, DoubleStream.Builder widths) {
    Node below = node.below;
    Node above = node.above;
    if (below == null || above == null) {
      widths.add(Math.abs(far - cut));
    } else if (node.axis == axis) {
      addWidthsBeside(node.cut < cut ? above : below, axis, cut, node.cut, widths);
    } else {
      addWidthsBeside(below, axis, cut, far, widths);
      addWidthsBeside(above, axis, cut, far, widths);
    }
  }

  private double[][] boxOf(int from, int to) {
    return tree.boxOf(Arrays.stream(positions, from, to));
  }

  private static double[][] copy(double[][] box) {
    return new double[][] {box[0].clone(), box[1].clone()};
  }

  @Override
  public Blender blender() {
    return this::blend;
  }

  @Override
  public int count() {
    return starts.length - 1;
  }

  @Override
  public int[] members(int cell) {
    return Arrays.copyOfRange(positions, starts[cell], starts[cell + 1]);
  }

  /** The low and the high corner of where a cell has weight, within the extent of the data. */
  @Override
  public double[][] region(int cell) {
    double[][] box = boxOf(starts[cell], starts[cell + 1]);
    double[][] bounds = KdTree.around(extent, box);
    boolean[] cut = new boolean[tree.inputs()];
    for (int axis = 0; axis < cut.length; axis++) {
      double margin = MARGIN * (box[1][axis] - box[0][axis]);
      box[0][axis] = Math.max(bounds[0][axis], box[0][axis] - margin);
      box[1][axis] = Math.min(bounds[1][axis], box[1][axis] + margin);
    }
    for (Node node = root; node.below != null && node.above != null; ) {
      int axis = node.axis;
      if (!cut[axis]) {
        cut[axis] = true;
        box[0][axis] = bounds[0][axis];
        box[1][axis] = bounds[1][axis];
      }
      boolean upper = cell >= node.above.firstCell;
      box[upper ? 0 : 1][axis] = upper ? node.cut - node.band / 2 : node.cut + node.band / 2;
      node = upper ? node.above : node.below;
    }
    return box;
  }

  /**
   * Whether a cell's region is, along some axis, over twice as wide as its points are along any.
   */
  @Override
  public boolean reachesIntoGap(int cell) {
    return widest(region(cell)) > 2 * widest(boxOf(starts[cell], starts[cell + 1]));
  }

  private static double widest(double[][] box) {
    return IntStream.range(0, box[0].length)
        .mapToDouble(axis -> box[1][axis] - box[0][axis])
        .max()
        .orElseThrow();
  }
}
