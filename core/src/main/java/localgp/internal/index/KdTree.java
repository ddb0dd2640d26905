package localgp.internal.index;

import static localgp.internal.simd.Loops.BLOCK;
import static localgp.internal.simd.Simd.LOOPS;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * An immutable k-d tree whose nodes have 16 children, so that one vector loop tests them all.
 *
 * <p>The points are stored in tree order, and a <i>position</i> is an index in that order. The
 * children of node i on one level are numbered 16 i to 16 i + 15: on level 0 they are points, above
 * it they are the boxes of the nodes one level down. The nodes hold floats, which only filter:
 * {@link #widen} allows for their rounding, and exact distances come from the doubles.
 */
public final class KdTree implements Serializable {
  private static final long serialVersionUID = 1;
  private static final double FLOAT_ROUNDING = 0x1p-24;

  private final int inputs;
  private final int settled;
  private final double[] points;
  private final int[] rows;
  private final float[][] levels;

  /** Takes over {@code points}, which holds the rows one after another, and reorders it. */
  public KdTree(double[] points, int inputs) {
    this(points, inputs, points.length / inputs);
  }

  /**
   * The same, in which so many first rows have the positions that they would have by themselves.
   */
  public KdTree(double[] points, int inputs, int settled) {
    this.inputs = inputs;
    this.settled = settled;
    this.points = points;
    rows = new int[points.length / inputs];
    Arrays.setAll(rows, row -> row);
    TreeOrder order = new TreeOrder(points, rows, inputs);
    order.arrange(0, settled);
    order.append(settled, rows.length);
    int top = 0;
    while (nodes(top) > 1) {
      top++;
    }
    levels = new float[top + 1][];
    levels[0] = leafBlocks();
    for (int level = 1; level <= top; level++) {
      levels[level] = boxBlocks(level);
    }
  }

  private KdTree(KdTree other, int[] rows) {
    inputs = other.inputs;
    settled = other.settled;
    points = other.points;
    levels = other.levels;
    this.rows = rows;
  }

  /** The same tree, whose {@link #row} gives a distinct label for each position. */
  public KdTree labelled(IntUnaryOperator labelAt) {
    return new KdTree(this, IntStream.range(0, size()).map(labelAt).toArray());
  }

  /** The memory that a tree takes. */
  public static long bytesNeeded(long rows, int inputs) {
    return rows * (13L * inputs + Integer.BYTES);
  }

  private float[] leafBlocks() {
    float[] blocks = new float[nodes(0) * BLOCK * inputs];
    Arrays.fill(blocks, Float.NaN);
    for (int position = 0; position < size(); position++) {
      for (int input = 0; input < inputs; input++) {
        blocks[(position / BLOCK * inputs + input) * BLOCK + position % BLOCK] =
            (float) coordinate(position, input);
      }
    }
    return blocks;
  }

  private float[] boxBlocks(int level) {
    float[] below = levels[level - 1];
    int width = level == 1 ? BLOCK : 2 * BLOCK;
    float[] blocks = new float[nodes(level) * 2 * BLOCK * inputs];
    Arrays.fill(blocks, Float.NaN);
    for (int child = 0; child < nodes(level - 1); child++) {
      for (int input = 0; input < inputs; input++) {
        float low = Float.POSITIVE_INFINITY;
        float high = Float.NEGATIVE_INFINITY;
        for (int k = 0; k < width; k++) {
          float value = below[(child * inputs + input) * width + k];
          if (!Float.isNaN(value)) {
            low = Math.min(low, value);
            high = Math.max(high, value);
          }
        }
        int at = (child / BLOCK * inputs + input) * 2 * BLOCK + child % BLOCK;
        blocks[at] = low;
        blocks[at + BLOCK] = high;
      }
    }
    return blocks;
  }

  public int size() {
    return rows.length;
  }

  /** The positions from this one on are of points that were added later. */
  public int settled() {
    return settled;
  }

  /** The distinct positions in an order that further points do not change: added ones go by row. */
  public IntStream bySeniority(IntStream positions) {
    if (settled == size()) {
      return positions.sorted().distinct();
    }
    int[] all = positions.sorted().distinct().toArray();
    return IntStream.concat(
        Arrays.stream(all).filter(at -> at < settled),
        Arrays.stream(all)
            .filter(at -> at >= settled)
            .mapToLong(at -> (long) rows[at] << Integer.SIZE | at)
            .sorted()
            .mapToInt(key -> (int) key));
  }

  /** The least box that holds two others, each of which is its low and its high corner. */
  public static double[][] around(double[][] one, double[][] other) {
    double[][] box = new double[2][one[0].length];
    Arrays.setAll(box[0], axis -> Math.min(one[0][axis], other[0][axis]));
    Arrays.setAll(box[1], axis -> Math.max(one[1][axis], other[1][axis]));
    return box;
  }

  public int inputs() {
    return inputs;
  }

  /** The design's row at a position. */
  public int row(int position) {
    return rows[position];
  }

  public double coordinate(int position, int input) {
    return points[position * inputs + input];
  }

  public void copyPoint(int position, double[] point) {
    System.arraycopy(points, position * inputs, point, 0, inputs);
  }

  /** The low and the high corner of the points' bounding box. */
  public double[][] extent() {
    return boxOf(IntStream.range(0, size()));
  }

  /** The same for some positions. */
  public double[][] boxOf(IntStream positions) {
    double[][] box = new double[2][inputs];
    Arrays.fill(box[0], Double.POSITIVE_INFINITY);
    Arrays.fill(box[1], Double.NEGATIVE_INFINITY);
    positions.forEach(
        position -> {
          for (int input = 0; input < inputs; input++) {
            box[0][input] = Math.min(box[0][input], coordinate(position, input));
            box[1][input] = Math.max(box[1][input], coordinate(position, input));
          }
        });
    return box;
  }

  public double squaredDistance(int position, double[] point) {
    double sum = 0;
    for (int input = 0, at = position * inputs; input < inputs; input++) {
      double gap = points[at + input] - point[input];
      sum = Math.fma(gap, gap, sum);
    }
    return sum;
  }

  /** A leaf near the point. Points with close numbers are close in space. */
  public int leafNear(double[] point) {
    float[] rounded = new float[inputs];
    round(point, rounded);
    float[] distances = new float[BLOCK];
    int node = 0;
    for (int level = top(); level > 0; level--) {
      Arrays.fill(distances, Float.POSITIVE_INFINITY);
      lower(level, node, rounded, 0, distances, 0);
      node = node * BLOCK + nearestChild(distances);
    }
    return node;
  }

  static int nearestChild(float[] distances) {
    int nearest = 0;
    for (int k = 1; k < BLOCK; k++) {
      nearest = distances[k] < distances[nearest] ? k : nearest;
    }
    return nearest;
  }

  /** The level of the root, which is node 0. */
  int top() {
    return levels.length - 1;
  }

  int nodes(int level) {
    return (int) ((size() - 1L) >> (4 * (level + 1))) + 1;
  }

  /**
   * Lowers 16 values to the squared distances from the point to a node's children, and returns the
   * mask of those at most the limit.
   */
  int lower(int level, int node, float[] point, float limit, float[] out, int outAt) {
    return level == 0
        ? LOOPS.lowerToPoints(levels[0], node, point, limit, out, outAt)
        : LOOPS.lowerToBoxes(levels[level], node, point, limit, out, outAt);
  }

  /** Rounds a point to floats, and returns its length. */
  static double round(double[] point, float[] rounded) {
    double sum = 0;
    for (int input = 0; input < rounded.length; input++) {
      rounded[input] = (float) point[input];
      sum += point[input] * point[input];
    }
    return Math.sqrt(sum);
  }

  /**
   * Given a squared distance in either precision, from a point of the given length, a finite upper
   * bound on it in the other precision.
   */
  float widen(double squaredDistance, double length) {
    double distance =
        Math.sqrt(squaredDistance) * (1 + (inputs + 8) * FLOAT_ROUNDING)
            + 3 * FLOAT_ROUNDING * length;
    return (float) Math.min(distance * distance + 1e-30, Float.MAX_VALUE);
  }
}
