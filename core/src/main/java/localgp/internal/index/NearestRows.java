package localgp.internal.index;

import static localgp.internal.simd.Loops.BLOCK;

import java.util.Arrays;

/**
 * Finds the rows nearest to a point, in order. For one thread.
 *
 * <p>There is no heap. Rows within a limit are collected, and a histogram of their distances lowers
 * the limit whenever too many have gathered. The limit starts at a guess from the previous query,
 * and grows if that finds too few; the answer never depends on the guess.
 */
public final class NearestRows {
  private static final int BINS = 256;
  private static final int GUESSES = 3;

  private final KdTree tree;
  private final boolean useTree;
  private final float[] rounded;
  private final float[][] childDistances;
  private final int[] histogram = new int[BINS];
  private final Ranking ranking;

  private int[] positions = new int[0];
  private float[] distances = new float[0];
  private int found;
  private int wanted;
  private int crowded;
  private int count;
  private double length;

  /** A squared distance in floats, which holds the wanted rows if {@link #certain}. */
  private float limit = Float.MAX_VALUE;

  private boolean certain;

  /** No row with a larger float distance can be among the nearest, if the limit holds. */
  private float filter;

  /** Without {@code useTree}, every query scans all the rows. */
  public NearestRows(KdTree tree, boolean useTree) {
    this.tree = tree;
    this.useTree = useTree;
    rounded = new float[tree.inputs()];
    childDistances = new float[tree.top() + 1][BLOCK];
    ranking = new Ranking(tree);
  }

  /** Finds up to {@code most} rows, never the one at position {@code leftOut} (-1 for none). */
  public void find(double[] point, int most, int leftOut) {
    int extra = leftOut < 0 ? 0 : 1;
    count = Math.min(most, tree.size() - extra);
    wanted = count + extra;
    length = KdTree.round(point, rounded);
    // A limit that holds about 1.6 times the rows that it held for the previous point.
    double growth = 1 + 1.0 / tree.inputs();
    certain = false;
    for (int guess = 0; !certain; guess++) {
      setLimit(guess < GUESSES ? limit * growth : Float.MAX_VALUE);
      collect();
      growth *= growth;
    }
    ranking.rank(point, positions, found, leftOut);
  }

  /** The number of rows found. */
  public int count() {
    return count;
  }

  /** The position of the row of a given rank, counted from 0. */
  public int position(int rank) {
    return ranking.position(rank);
  }

  /** Its squared distance, to ten digits. */
  public double squaredDistance(int rank) {
    return ranking.squaredDistance(rank);
  }

  private void setLimit(double value) {
    limit = (float) Math.min(value, Float.MAX_VALUE);
    filter = tree.widen(tree.widen(limit, length), length);
  }

  private void collect() {
    found = 0;
    crowded = 2 * wanted + BLOCK;
    if (useTree) {
      visit(tree.top(), 0);
    } else {
      for (int leaf = 0; leaf < tree.nodes(0); leaf++) {
        scan(leaf);
      }
    }
    tighten();
  }

  private void visit(int level, int node) {
    if (level == 0) {
      scan(node);
      return;
    }
    float[] children = distancesToChildren(level, node);
    // The nearest child goes first, so that a poor limit soon falls.
    int first = KdTree.nearestChild(children);
    for (int k = 0; k < BLOCK; k++) {
      if (children[first ^ k] <= filter) {
        visit(level - 1, node * BLOCK + (first ^ k));
      }
    }
  }

  private void scan(int leaf) {
    if (positions.length < crowded + BLOCK) {
      positions = Arrays.copyOf(positions, crowded + BLOCK);
      distances = Arrays.copyOf(distances, crowded + BLOCK);
    }
    float[] children = distancesToChildren(0, leaf);
    int bound = Float.floatToRawIntBits(filter);
    int next = found;
    for (int k = 0; k < BLOCK; k++) {
      positions[next] = leaf * BLOCK + k;
      distances[next] = children[k];
      next += atMost(children[k], bound);
    }
    found = next;
    if (found >= crowded) {
      tighten();
      crowded = Math.max(crowded, 2 * found);
    }
  }

  /** 1 or 0 without a branch, which would be mispredicted: positive floats order as their bits. */
  private static int atMost(float value, int boundBits) {
    return (Float.floatToRawIntBits(value) - boundBits - 1) >>> 31;
  }

  private float[] distancesToChildren(int level, int node) {
    float[] children = childDistances[level];
    Arrays.fill(children, Float.POSITIVE_INFINITY);
    tree.lower(level, node, rounded, children, 0);
    return children;
  }

  /** Lowers the limit to just hold the wanted rows, and drops the rows beyond it. */
  private void tighten() {
    if (found < wanted) {
      return;
    }
    float holding = distanceHoldingWanted();
    if (holding > limit) {
      return;
    }
    certain = true;
    setLimit(holding);
    int bound = Float.floatToRawIntBits(filter);
    int kept = 0;
    for (int i = 0; i < found; i++) {
      float distance = distances[i];
      positions[kept] = positions[i];
      distances[kept] = distance;
      kept += atMost(distance, bound);
    }
    found = kept;
  }

  /** A distance with at least the wanted number of rows within it, and few more. */
  private float distanceHoldingWanted() {
    int low = Integer.MAX_VALUE;
    int high = 0;
    for (int i = 0; i < found; i++) {
      int bits = Float.floatToRawIntBits(distances[i]);
      low = Math.min(low, bits);
      high = Math.max(high, bits);
    }
    // Bins on the bits are logarithmic; the lowest takes all that is below 1/256 of the largest.
    low = Math.max(low, high - (8 << 23));
    int shift = 32 - Integer.numberOfLeadingZeros((high - low) / BINS);
    Arrays.fill(histogram, 0);
    for (int i = 0; i < found; i++) {
      histogram[Math.max(Float.floatToRawIntBits(distances[i]) - low, 0) >> shift]++;
    }
    int bins = 0;
    for (int held = 0; held < wanted; bins++) {
      held += histogram[bins];
    }
    return Float.intBitsToFloat(Math.min(high, low + (bins << shift) - 1));
  }
}
