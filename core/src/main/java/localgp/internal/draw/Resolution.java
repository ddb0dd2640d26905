package localgp.internal.draw;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import localgp.internal.search.Exhaustive;
import localgp.internal.search.GreedySearch;
import localgp.internal.search.SearchLimits;
import localgp.internal.search.SearchSpace;
import localgp.settings.Settings;

/** The coarsest and the finest detail that draws must have, from a sample of the points. */
final class Resolution {
  private static final int SAMPLE = 48;

  /** Locations come closer to rows than these do to each other, and leave less unknown. */
  private static final double MARGIN = 100;

  /** A smaller variance is lost in rounding. */
  private static final double LEAST = 1e-14;

  private final SearchSpace space;
  private final int[] positions;
  private final double leastVariance;

  Resolution(SearchSpace space) {
    this.space = space;
    int points = space.tree().size();
    int count = Math.min(SAMPLE, points);
    positions = IntStream.range(0, count).map(i -> (int) ((long) i * points / count)).toArray();
    GreedySearch search =
        new GreedySearch(
            space,
            SearchLimits.of(Settings.defaults(), points),
            (design, candidates, pool) -> new Exhaustive(candidates, pool));
    double[] point = new double[space.covariance().width()];
    double[] variances = new double[count];
    for (int i = 0; i < count; i++) {
      space.copyPoint(positions[i], point);
      variances[i] = points == 1 ? 1 : search.search(point, positions[i]).variance();
    }
    Arrays.sort(variances);
    leastVariance = Math.max(LEAST, Math.min(1, variances[count / 10]) / MARGIN);
  }

  /** Far below what its neighbours usually leave of a point's variance. */
  double leastVariance() {
    return leastVariance;
  }

  /** The diagonal of the points' box on one kernel's axes. */
  double extent(int kernel) {
    int axes = space.covariance().axes(kernel);
    double squared = 0;
    for (int axis = 0; axis < axes; axis++) {
      int own = space.covariance().firstAxis(kernel) + axis;
      DoubleSummaryStatistics range =
          Arrays.stream(positions).mapToDouble(at -> space.coordinate(at, own)).summaryStatistics();
      squared += (range.getMax() - range.getMin()) * (range.getMax() - range.getMin());
    }
    return Math.sqrt(squared);
  }
}
