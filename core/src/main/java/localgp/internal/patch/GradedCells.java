package localgp.internal.patch;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import localgp.internal.index.KdTree;
import localgp.internal.index.NearestRows;

/**
 * The cells of a map: the boxes of a {@link Halving}, small among the points and large in gaps.
 *
 * <p>Along each axis, a cell's raw weight falls from 1 to 0 across a band about each face, by the
 * smoothstep 3 t^2 - 2 t^3. Its weight is the product, over the sum of all cells' (Shepard, 1968).
 * A band is a share of its own cell, so it is wide where the surface is smooth enough to show one.
 */
public final class GradedCells implements Cells {
  /** With more axes, most boxes would hold no point and a location would blend too many. */
  public static final int MOST_AXES = 3;

  private static final long serialVersionUID = 1;

  /** A band's half-width, as a share of the side, unless the cell is in a gap. */
  private static final double BAND = 0.08;

  /** In a gap, bands are so wide that a location blends about so many patches. */
  private static final double PATCHES_IN_GAPS = 3;

  /** A place is in a gap if no point is within this share of its cell's longest side. */
  private static final double GAP = 0.4;

  private static final int PARTS = 16;

  private final int axes;
  private final KdTree tree;

  /** Of the settled points. One that was added beyond it opens that side of its own cell. */
  private final double[][] extent;

  private final Halving boxes;
  private final Lists members;

  /** By cell: those that have weight somewhere in its box. */
  private final Lists reaching;

  /** By cell, its band's half-width as a share of its side. */
  private final double[] bands;

  /** For each of some keys, an ascending list of numbers. */
  @SuppressWarnings("ArrayRecordComponent") // They are never compared.
  private record Lists(int[] starts, int[] items) implements Serializable {
    interface Keys {
      void of(int item, IntConsumer keys);
    }

    static Lists of(int keyCount, int itemCount, Keys keys) {
      int[] starts = new int[keyCount + 1];
      IntStream.range(0, itemCount).forEach(item -> keys.of(item, key -> starts[key + 1]++));
      Arrays.parallelPrefix(starts, Integer::sum);
      int[] next = starts.clone();
      int[] items = new int[starts[keyCount]];
      IntStream.range(0, itemCount)
          .forEach(item -> keys.of(item, key -> items[next[key]++] = item));
      return new Lists(starts, items);
    }

    int[] of(int key) {
      return Arrays.copyOfRange(items, starts[key], starts[key + 1]);
    }
  }

  /**
   * Cuts the cells of a plan.
   *
   * @param cellRows the most points of a cell where they are even
   * @param size the most rows of a patch, which must hold even a cell whose points lie in one clump
   */
  public GradedCells(KdTree tree, int cellRows, int size) {
    axes = tree.inputs();
    this.tree = tree;
    extent = tree.boxOf(IntStream.range(0, tree.settled()));
    double about = cellRows * StrictMath.pow(1 + 2 * Halving.SURROUNDINGS, axes);
    boxes =
        new Halving(
            tree,
            tree.settled() < tree.size() ? tree.extent() : extent,
            (int) Math.min(about, 1.25 * size));
    double[] point = new double[axes];
    members =
        Lists.of(
            count(),
            tree.size(),
            (position, cells) -> {
              tree.copyPoint(position, point);
              cells.accept(cellOf(point, 0));
            });
    bands = new double[count()];
    IntStream.range(0, PARTS)
        .parallel()
        .forEach(part -> setBands(part, new NearestRows(tree, true)));
    reaching = Lists.of(count(), count(), (cell, cells) -> boxes.meeting(widened(cell, 1), cells));
  }

  private void setBands(int part, NearestRows nearest) {
    double inGaps =
        Math.min(Halving.SURROUNDINGS, (StrictMath.pow(PATCHES_IN_GAPS, 1.0 / axes) - 1) / 2);
    for (int cell = part; cell < bands.length; cell += PARTS) {
      bands[cell] = hasGap(cell, nearest) ? inGaps : BAND;
    }
  }

  /** Whether a cell's centre or one of its corners is far from every point. */
  private boolean hasGap(int cell, NearestRows nearest) {
    double[][] box = withinExtent(cell, widened(cell, 0));
    double far = GAP * (boxes.high(cell, axes - 1) - boxes.low(cell, axes - 1));
    double[] point = CellFields.centre(box);
    for (int corner = 0; corner <= 1 << axes; corner++) {
      nearest.find(point, 1, -1);
      if (nearest.squaredDistance(0) > far * far) {
        return true;
      }
      for (int axis = 0; axis < axes; axis++) {
        point[axis] = box[corner >> axis & 1][axis];
      }
    }
    return false;
  }

  private double[][] widened(int cell, double shareOfBand) {
    double[][] box = new double[2][axes];
    for (int axis = 0; axis < axes; axis++) {
      box[0][axis] = boxes.low(cell, axis) - shareOfBand * band(cell, axis);
      box[1][axis] = boxes.high(cell, axis) + shareOfBand * band(cell, axis);
    }
    return box;
  }

  private double band(int cell, int axis) {
    return bands[cell] * (boxes.high(cell, axis) - boxes.low(cell, axis));
  }

  @Override
  public int count() {
    return boxes.count();
  }

  @Override
  public int cellOf(double[] points, int at) {
    return boxes.cellOf(points, at);
  }

  @Override
  public Blender blender() {
    return new Neighbourhood();
  }

  @Override
  public double[] weightSlopes(int cell, double[] points, int at) {
    return new Neighbourhood().slopes(cell, points, at);
  }

  /** The cells that reach into the box of the last point, and their weights at that point. */
  private final class Neighbourhood implements Blender {
    private int home = -1;
    private int[] cells = {};
    private double[] weights = {};

    /** By axis and cell: the middle, the half-width with the band, and 1 over the band's width. */
    private double[] ramps = {};

    @Override
    public void blend(double[] points, int at, Visitor visitor) {
      double sum = weigh(points, at, -1);
      for (int i = 0; i < cells.length; i++) {
        if (weights[i] > 0) {
          visitor.visit(cells[i], weights[i] / sum);
        }
      }
    }

    double[] slopes(int cell, double[] points, int at) {
      double sum = weigh(points, at, -1);
      int own = Arrays.binarySearch(cells, cell);
      double weight = weights[own] / sum;
      double[] slopes = new double[axes];
      for (int axis = 0; axis < axes; axis++) {
        double ofSum = weigh(points, at, axis);
        boolean beyond = boxes.inside(points[at + axis], axis) != points[at + axis];
        slopes[axis] = beyond ? 0 : (weights[own] - weight * ofSum) / sum;
      }
      return slopes;
    }

    /** Finds the raw weights, or unless that is -1 their derivatives by an axis, and their sum. */
    private double weigh(double[] points, int at, int byAxis) {
      if (home < 0 || !boxes.holds(home, points, at)) {
        moveTo(cellOf(points, at));
      }
      Arrays.fill(weights, 1);
      for (int axis = 0, ramp = 0; axis < axes; axis++) {
        double x = boxes.inside(points[at + axis], axis);
        for (int i = 0; i < weights.length; i++, ramp += 3) {
          double t = (ramps[ramp + 1] - Math.abs(x - ramps[ramp])) * ramps[ramp + 2];
          if (t <= 0) {
            weights[i] = 0;
          } else if (axis == byAxis) {
            weights[i] *=
                t < 1 ? Math.signum(ramps[ramp] - x) * 6 * t * (1 - t) * ramps[ramp + 2] : 0;
          } else if (t < 1) {
            weights[i] *= t * t * (3 - 2 * t);
          }
        }
      }
      double sum = 0;
      for (double weight : weights) {
        sum += weight;
      }
      return sum;
    }

    private void moveTo(int cell) {
      home = cell;
      cells = reaching.of(cell);
      weights = new double[cells.length];
      ramps = ramps.length < 3 * axes * cells.length ? new double[3 * axes * cells.length] : ramps;
      for (int axis = 0, ramp = 0; axis < axes; axis++) {
        for (int near : cells) {
          ramps[ramp++] = (boxes.low(near, axis) + boxes.high(near, axis)) / 2;
          ramps[ramp++] = (boxes.high(near, axis) - boxes.low(near, axis)) / 2 + band(near, axis);
          ramps[ramp++] = 0.5 / band(near, axis);
        }
      }
    }
  }

  @Override
  public int[] members(int cell) {
    return tree.bySeniority(Arrays.stream(members.of(cell))).toArray();
  }

  @Override
  public double[][] region(int cell) {
    return withinExtent(cell, widened(cell, 0.5));
  }

  /** Along an axis on which a cell meets the points' extent, its box is cut down to that. */
  private double[][] withinExtent(int cell, double[][] box) {
    double[][] own =
        tree.settled() < tree.size() ? tree.boxOf(Arrays.stream(members.of(cell))) : extent;
    for (int axis = 0; axis < axes; axis++) {
      if (boxes.low(cell, axis) <= extent[1][axis] && boxes.high(cell, axis) >= extent[0][axis]) {
        if (own[0][axis] >= extent[0][axis]) {
          box[0][axis] = Math.max(box[0][axis], extent[0][axis]);
        }
        if (own[1][axis] <= extent[1][axis]) {
          box[1][axis] = Math.min(box[1][axis], extent[1][axis]);
        }
      }
    }
    return box;
  }

  @Override
  public boolean reachesIntoGap(int cell) {
    return bands[cell] > BAND;
  }
}
