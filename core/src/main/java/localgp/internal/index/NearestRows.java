package localgp.internal.index;

import static localgp.internal.simd.Loops.BLOCK;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds the rows nearest to a point, in order. For one thread.
 *
 * <p>There is no heap. Rows within a limit are collected, and a histogram of their distances lowers
 * the limit whenever too many have gathered. The first limit is a generous guess from the previous
 * query, and grows if it finds too few; the answer never depends on it.
 */
public final class NearestRows {
  private static final int BINS = 256;
  private static final int GUESSES = 2;

  private final KdTree tree;
  private final boolean useTree;
  private final float[] rounded;
  private final float[][] childDistances;
  private final float[] leafDistances = new float[BLOCK * BLOCK];
  private final long[] leafMasks = new long[BLOCK * BLOCK / Long.SIZE];
  private final int[] histogram = new int[BINS];
  private final Ranking ranking;

  private int[] positions = new int[0];
  private float[] distances = new float[0];
  private int found;
  private int wanted;
  private int crowded;
  private int count;
  private double length;
  private @Nullable IntPredicate hidden;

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

  /** Later queries pass over the positions that this accepts; null shows them all again. */
  public void hide(@Nullable IntPredicate positionsToHide) {
    hidden = positionsToHide;
  }

  /** Finds up to {@code most} rows, never the one at position {@code leftOut} (-1 for none). */
  public void find(double[] point, int most, int leftOut) {
    int extra = leftOut < 0 ? 0 : 1;
    count = Math.min(most, tree.size() - extra);
    wanted = count + extra;
    length = KdTree.round(point, rounded);

    // About three times the rows, if their density is that near the previous point.
    double growth = 1 + 2.5 / tree.inputs();
    certain = false;
    for (int guess = 0; !certain && guess <= GUESSES; guess++) {
      setLimit(guess < GUESSES ? limit * growth : Float.MAX_VALUE);
      collect();
      growth *= growth;
    }
    if (!certain) {
      // Too many rows are hidden, and all the others were collected.
      count = (int) Arrays.stream(positions, 0, found).filter(at -> at != leftOut).count();
    }
    ranking.rank(point, positions, found, leftOut);
    if (count > 0) {
      ranking.sortBucketOf(count - 1);
    }
  }

  /** The number of rows found. */
  public int count() {
    return count;
  }

  /** The position of the row of a given rank, counted from 0. */
  public int position(int rank) {
    return ranking.position(rank);
  }

  /** Like {@link #position}, but cheaper, and only roughly in order among ranks not asked for. */
  public int positionNear(int rank) {
    return ranking.positionNear(rank);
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
        visit(0, leaf);
      }
    }
    tighten();
  }

  private void visit(int level, int node) {
    if (level == 0) {
      scan(node / BLOCK, 1 << (node % BLOCK));
      return;
    }
    float[] children = childDistances[level];
    Arrays.fill(children, Float.POSITIVE_INFINITY);
    int within = tree.lower(level, node, rounded, filter, children, 0);
    if (level == 1) {
      scan(node, within);
      return;
    }
    // The nearest child goes first, so that a poor limit soon falls.
    int first = KdTree.nearestChild(children);
    for (int k = 0; k < BLOCK; k++) {
      if ((within >> (first ^ k) & 1) != 0 && children[first ^ k] <= filter) {
        visit(level - 1, node * BLOCK + (first ^ k));
      }
    }
  }

  /**
   * Collects from the masked leaves of one parent. All are read before any branch on the result.
   */
  private void scan(int parent, int leaves) {
    if (positions.length < crowded + leafDistances.length) {
      positions = Arrays.copyOf(positions, crowded + leafDistances.length);
      distances = Arrays.copyOf(distances, positions.length);
    }
    for (int rest = leaves; rest != 0; rest &= rest - 1) {
      int at = Integer.numberOfTrailingZeros(rest) * BLOCK;
      Arrays.fill(leafDistances, at, at + BLOCK, Float.POSITIVE_INFINITY);
      long within = tree.lower(0, parent * BLOCK + at / BLOCK, rounded, filter, leafDistances, at);
      leafMasks[at / Long.SIZE] |= within << at;
    }
    for (int word = 0; word < leafMasks.length; word++) {
      for (long rest = leafMasks[word]; rest != 0; rest &= rest - 1) {
        int at = word * Long.SIZE + Long.numberOfTrailingZeros(rest);
        positions[found] = parent * leafDistances.length + at;
        distances[found] = leafDistances[at];
        found += hidden != null && hidden.test(positions[found]) ? 0 : 1;
      }
      leafMasks[word] = 0;
    }
    if (found >= crowded) {
      tighten();
      crowded = Math.max(crowded, 2 * found);
    }
  }

  /** 1 or 0 without a branch, which would be mispredicted: positive floats order as their bits. */
  private static int atMost(float value, int boundBits) {
    return (Float.floatToRawIntBits(value) - boundBits - 1) >>> 31;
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
