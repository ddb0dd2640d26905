package localgp.internal.holdout;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;

/**
 * Draws rows with more chance where they are hard to predict. In real data a few rough places make
 * most of the error, and an even sample of them would leave each choice to luck. A drawn row is
 * weighted by the inverse of its chance (Horvitz and Thompson, 1952), so means stay unbiased.
 */
public final class Importance {
  /** How hard a row is shows in its error from so many nearest others. */
  public static final int NEIGHBORS = 10;

  /** Items with their weights, which are 1 on average. */
  @SuppressWarnings("ArrayRecordComponent") // Draws are never compared.
  public record Draw(int[] items, double[] weights) {
    public static Draw evenly(int[] items) {
      return new Draw(items, DoubleStream.generate(() -> 1).limit(items.length).toArray());
    }
  }

  private Importance() {}

  /**
   * For each row, a size that is 1 on average: half of it even, and half by the row's error. Empty
   * if there are no errors.
   */
  public static double[] sizes(List<HeldOut> rows) {
    double[] errors = rows.stream().mapToDouble(row -> Math.abs(row.error())).toArray();
    double absolute = Arrays.stream(errors).sum() / errors.length;
    double squared = Arrays.stream(errors).map(error -> error * error).sum() / errors.length;
    return squared > 0 && Double.isFinite(squared)
        ? Arrays.stream(errors)
            .map(error -> 0.5 + 0.15 * error / absolute + 0.35 * error * error / squared)
            .toArray()
        : new double[0];
  }

  /** About {@code count} of the items, each with a chance in step with its size. */
  public static Draw draw(int[] items, IntToDoubleFunction size, int count, long seed) {
    if (count >= items.length) {
      return Draw.evenly(items);
    }
    double perSize = count / Arrays.stream(items).mapToDouble(size).sum();
    SplittableRandom random = new SplittableRandom(seed);
    int[] drawn =
        Arrays.stream(items)
            .filter(item -> random.nextDouble() < perSize * size.applyAsDouble(item))
            .toArray();
    double share = (double) count / items.length;
    return new Draw(
        drawn,
        Arrays.stream(drawn)
            .mapToDouble(item -> share / Math.min(1, perSize * size.applyAsDouble(item)))
            .toArray());
  }
}
