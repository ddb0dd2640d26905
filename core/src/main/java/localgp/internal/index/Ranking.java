package localgp.internal.index;

import java.util.Arrays;

/**
 * Sorts rows by their distance from a point, and ties by row, in about linear time and with no
 * allocation. Distances are compared to ten digits, so that rounding does not break a grid's ties.
 */
final class Ranking {
  private static final int DROPPED_BITS = 20;
  private static final int SHORT_RUN = 24;

  private final KdTree tree;
  private double[] unsorted = new double[0];
  private int[] bucketEnds = new int[0];
  private double[] distances = new double[0];
  private int[] positions = new int[0];

  Ranking(KdTree tree) {
    this.tree = tree;
  }

  /** Ranks the first {@code count} candidates, less the one at position {@code leftOut}. */
  void rank(double[] point, int[] candidates, int count, int leftOut) {
    if (distances.length < count) {
      unsorted = new double[2 * count];
      bucketEnds = new int[2 * count + 2];
      distances = new double[2 * count];
      positions = new int[2 * count];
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
    double perDistance = count / farthest;
    Arrays.fill(bucketEnds, 0, count + 2, 0);
    for (int i = 0; i < count; i++) {
      if (candidates[i] != leftOut) {
        bucketEnds[(int) (unsorted[i] * perDistance) + 1]++;
      }
    }
    int longest = 0;
    for (int bucket = 1; bucket < count + 2; bucket++) {
      longest = Math.max(longest, bucketEnds[bucket]);
      bucketEnds[bucket] += bucketEnds[bucket - 1];
    }
    for (int i = 0; i < count; i++) {
      if (candidates[i] != leftOut) {
        int at = bucketEnds[(int) (unsorted[i] * perDistance)]++;
        distances[at] = unsorted[i];
        positions[at] = candidates[i];
      }
    }
    if (longest > SHORT_RUN) {
      sortLongBuckets(count);
    }
    insertionSort(0, bucketEnds[count], 1);
  }

  int position(int rank) {
    return positions[rank];
  }

  double squaredDistance(int rank) {
    return distances[rank];
  }

  /** Shell's passes, which leave the final insertion sort little to do. */
  private void sortLongBuckets(int lastBucket) {
    for (int bucket = 0, from = 0; bucket <= lastBucket; from = bucketEnds[bucket++]) {
      for (int gap = (bucketEnds[bucket] - from) / 5 | 1; gap > 1; gap = gap * 3 / 7 | 1) {
        insertionSort(from, bucketEnds[bucket], gap);
      }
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
