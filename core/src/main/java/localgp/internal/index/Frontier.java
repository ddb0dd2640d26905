package localgp.internal.index;

import static localgp.internal.simd.Loops.BLOCK;

import java.util.Arrays;
import java.util.function.IntConsumer;

/**
 * Reports, once each, the rows that come within a radius of any of a growing set of centres. For
 * one thread.
 *
 * <p>It never searches the tree again. Every child of an opened node keeps its distance to the
 * nearest centre, which a new centre can only lower. A box within the radius is opened, and a point
 * within it is reported; either is then marked NaN.
 */
public final class Frontier {
  private final KdTree tree;
  private final boolean useTree;
  private final float[][] centres;
  private final int[][] opened;
  private final float[][] reach;
  private final int[] openCount;

  /** By level: how many open nodes have seen the first {@code centresApplied} centres. */
  private final int[] current;

  private int centreCount;
  private int centresApplied;
  private double longestCentre;

  /** Without {@code useTree}, every leaf is open from the start. */
  public Frontier(KdTree tree, boolean useTree, int mostCentres) {
    this.tree = tree;
    this.useTree = useTree;
    centres = new float[mostCentres][tree.inputs()];
    opened = new int[tree.top() + 1][1];
    reach = new float[tree.top() + 1][BLOCK];
    openCount = new int[tree.top() + 1];
    current = new int[tree.top() + 1];
  }

  public void clear() {
    centreCount = 0;
    centresApplied = 0;
    longestCentre = 0;
    Arrays.fill(openCount, 0);
    Arrays.fill(current, 0);
    if (useTree) {
      open(tree.top(), 0);
    } else {
      for (int leaf = 0; leaf < tree.nodes(0); leaf++) {
        open(0, leaf);
      }
    }
  }

  public int centres() {
    return centreCount;
  }

  public void addCentre(double[] point) {
    longestCentre = Math.max(longestCentre, KdTree.round(point, centres[centreCount++]));
  }

  /**
   * Reports the positions of the new rows within the radius, and any a rounding error beyond. There
   * must be a centre.
   */
  public void expand(double radius, IntConsumer sink) {
    float limit = tree.widen(radius * radius, longestCentre);
    for (int level = tree.top(); level >= 0; level--) {
      float[] distances = reach[level];
      for (int slot = 0; slot < openCount[level]; slot++) {
        int node = opened[level][slot];
        int within = 0;
        int first = slot < current[level] ? Math.min(centresApplied, centreCount - 1) : 0;
        for (int centre = first; centre < centreCount; centre++) {
          within = tree.lower(level, node, centres[centre], limit, distances, slot * BLOCK);
        }
        for (; within != 0; within &= within - 1) {
          int k = Integer.numberOfTrailingZeros(within);
          distances[slot * BLOCK + k] = Float.NaN;
          if (level == 0) {
            sink.accept(node * BLOCK + k);
          } else {
            open(level - 1, node * BLOCK + k);
          }
        }
      }
      current[level] = openCount[level];
    }
    centresApplied = centreCount;
  }

  private void open(int level, int node) {
    int slot = openCount[level]++;
    if (slot == opened[level].length) {
      opened[level] = Arrays.copyOf(opened[level], 2 * slot);
      reach[level] = Arrays.copyOf(reach[level], 2 * slot * BLOCK);
    }
    opened[level][slot] = node;
    Arrays.fill(reach[level], slot * BLOCK, (slot + 1) * BLOCK, Float.POSITIVE_INFINITY);
  }
}
