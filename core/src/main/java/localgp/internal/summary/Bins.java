package localgp.internal.summary;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;

/** Bins of equal width. */
public record Bins(double low, double high, int count) {
  /** So many over the values' range, or one about their only value. */
  static Bins over(double[] values, int count) {
    DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
    double margin = Math.max(0.5, Math.abs(range.getMin()) / 100);
    return range.getMin() < range.getMax()
        ? new Bins(range.getMin(), range.getMax(), count)
        : new Bins(range.getMin() - margin, range.getMin() + margin, 1);
  }

  int of(double value) {
    return Math.min(count - 1, (int) ((value - low) / (high - low) * count));
  }
}
