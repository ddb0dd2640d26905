package localgp.internal.index;

import static localgp.internal.simd.Loops.BLOCK;

import java.util.stream.IntStream;

/** Reorders points in place so that every aligned run of 2^k positions is one k-d cell. */
final class TreeOrder {
  private static final int PARALLEL_ROWS = 1 << 14;
  private static final int SPREAD_SAMPLE = 128;

  private final double[] points;
  private final int[] rows;
  private final int inputs;

  TreeOrder(double[] points, int[] rows, int inputs) {
    this.points = points;
    this.rows = rows;
    this.inputs = inputs;
  }

  void arrange(int from, int to) {
    int count = to - from;
    if (count <= BLOCK) {
      return;
    }
    int middle = from + Integer.highestOneBit(count - 1);
    select(widestInput(from, count), from, to - 1, middle);
    if (count < PARALLEL_ROWS) {
      arrange(from, middle);
      arrange(middle, to);
    } else {
      IntStream.of(from, middle).parallel().forEach(at -> arrange(at, at == from ? middle : to));
    }
  }

  /**
   * The same for points that start anywhere: each cut falls where the longest aligned runs meet.
   */
  void append(int from, int to) {
    if (to - from < 2 || from / BLOCK == (to - 1) / BLOCK) {
      return;
    }
    int middle = (to - 1) & -Integer.highestOneBit(from ^ (to - 1));
    select(widestInput(from, to - from), from, to - 1, middle);
    append(from, middle);
    arrange(middle, to);
  }

  private int widestInput(int from, int count) {
    int sample = Math.min(count, SPREAD_SAMPLE);
    int step = count / sample;
    int widest = 0;
    double widestSpread = -1;
    for (int input = 0; input < inputs; input++) {
      double origin = value(from, input);
      double sum = 0;
      double squares = 0;
      for (int i = 0; i < sample; i++) {
        double offset = value(from + i * step, input) - origin;
        sum += offset;
        squares += offset * offset;
      }
      double spread = squares - sum * sum / sample;
      if (spread > widestSpread) {
        widest = input;
        widestSpread = spread;
      }
    }
    return widest;
  }

  /** Hoare's selection. Scattered pivots keep it linear on sorted, gridded and equal values. */
  private void select(int input, int first, int last, int target) {
    int low = first;
    int high = last;
    long scatter = target;
    while (low < high) {
      scatter = scatter * 6364136223846793005L + 1442695040888963407L;
      double pivot = value(low + (int) ((scatter >>> 33) % (high - low + 1)), input);
      int left = low;
      int right = high;
      while (left <= right) {
        while (value(left, input) < pivot) {
          left++;
        }
        while (value(right, input) > pivot) {
          right--;
        }
        if (left <= right) {
          swap(left++, right--);
        }
      }
      if (right < target) {
        low = left;
      }
      if (target < left) {
        high = right;
      }
    }
  }

  private double value(int position, int input) {
    return points[position * inputs + input];
  }

  private void swap(int a, int b) {
    int row = rows[a];
    rows[a] = rows[b];
    rows[b] = row;
    for (int input = 0; input < inputs; input++) {
      double value = points[a * inputs + input];
      points[a * inputs + input] = points[b * inputs + input];
      points[b * inputs + input] = value;
    }
  }
}
