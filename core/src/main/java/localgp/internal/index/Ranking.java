package localgp.internal.index;

import java.util.Arrays;

/**
 * Sorts rows by their distance from a point, and ties by row, with no allocation: into buckets at
 * once, and within a bucket when it is asked for. Distances are compared to ten digits, so that
 * rounding does not break a grid's ties.
 */
final class Ranking {
  private static final int DROPPED_BITS = 20;

  private final KdTree tree;
  private double[] unsorted = new double[0];
  private int[] bucketEnds = new int[0];
  private double[] distances = new double[0];
  private int[] positions = new int[0];
  private boolean[] sorted = new boolean[0];
  private double perDistance;

  Ranking(KdTree tree) {
    this.tree = tree;
  }

  /** Ranks the first {@code count} candidates, less the one at position {@code leftOut}. */
  void rank(double[] point, int[] candidates, int count, int leftOut) {
    if (distances.length < count || bucketEnds.length == 0) {
      unsorted = new double[2 * count];
      bucketEnds = new int[2 * count + 2];
      distances = new double[2 * count];
      positions = new int[2 * count];
      sorted = new boolean[2 * count + 1];
    }
    double farthest = Double.MIN_NORMAL * count;
    for (int i = 0; i < count; i++) {
      long bits = Double.doubleToRawLongBits(tree.squaredDistance(candidates[i], point));
      double distance =
          Double.longBitsToDouble((bits + (1L << (DROPPED_BITS - 1))) & (-1L << DROPPED_BITS));
      unsorted[i] = distance;
      if (distance > farthest) {
        farthest = distance;
      }
    }
    perDistance = count / farthest;
    Arrays.fill(bucketEnds, 0, count + 2, 0);
    for (int i = 0; i < count; i++) {
      if (candidates[i] != leftOut) {
        bucketEnds[(int) (unsorted[i] * perDistance) + 1]++;
      }
    }
    for (int bucket = 1; bucket < count + 2; bucket++) {
      bucketEnds[bucket] += bucketEnds[bucket - 1];
    }
    for (int i = 0; i < count; i++) {
      if (candidates[i] != leftOut) {
        int at = bucketEnds[(int) (unsorted[i] * perDistance)]++;
        distances[at] = unsorted[i];
        positions[at] = candidates[i];
      }
    }
    Arrays.fill(sorted, 0, count + 1, false);
  }

  int position(int rank) {
    sortBucketOf(rank);
    return positions[rank];
  }

  double squaredDistance(int rank) {
    sortBucketOf(rank);
    return distances[rank];
  }

  /** A position of about that rank. Ranks already asked for keep their positions. */
  int positionNear(int rank) {
    return positions[rank];
  }

  /** Shell's sort: a bucket usually has a row or two, but may have them all. */
  void sortBucketOf(int rank) {
    int bucket = (int) (distances[rank] * perDistance);
    if (!sorted[bucket]) {
      sorted[bucket] = true;
      int from = bucket == 0 ? 0 : bucketEnds[bucket - 1];
      for (int gap = (bucketEnds[bucket] - from) / 5 | 1; gap > 1; gap = gap * 3 / 7 | 1) {
        insertionSort(from, bucketEnds[bucket], gap);
      }
      insertionSort(from, bucketEnds[bucket], 1);
    }
  }

  private void insertionSort(int from, int to, int gap) {
    for (int i = from + gap; i < to; i++) {
      double distance = distances[i];
      int position = positions[i];
      int at = i;
      for (; at - gap >= from && comesBefore(distance, position, at - gap); at -= gap) {
        distances[at] = distances[at - gap];
        positions[at] = positions[at - gap];
      }
      distances[at] = distance;
      positions[at] = position;
    }
  }

  private boolean comesBefore(double distance, int position, int rank) {
    return distance < distances[rank]
        || (distance == distances[rank] && tree.row(position) < tree.row(positions[rank]));
  }
}
