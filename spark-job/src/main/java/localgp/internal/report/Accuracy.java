package localgp.internal.report;

import static localgp.internal.report.RowPlaces.LOWER;
import static localgp.internal.report.RowPlaces.PREDICTION;
import static localgp.internal.report.RowPlaces.UPPER;
import static localgp.internal.report.RowPlaces.VARIANCE;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import localgp.internal.distribution.ErrorDistribution;
import localgp.internal.distribution.Scores;

/** The predictions against the true response: scores, their joint density and calibration. */
final class Accuracy implements Aggregate<Accuracy> {
  private static final long serialVersionUID = 1;
  private static final double[] LEVELS = {0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.99};
  private static final int DENSITY_BINS = 80;
  private static final int DEVIATION_BINS = 16;

  private final int observed;
  private final int mostFreedom;
  private final ErrorDistribution written;
  private final Scores scores;
  private final ErrorDistribution[] intervals;
  private final long[] covered = new long[LEVELS.length];
  private final Cells density;
  private final Cells byDeviation;

  /**
   * An empty sum.
   *
   * @param observed the place of the true response in a row
   * @param level that of the intervals in the rows
   * @param mostFreedom the size of a full sub-design under Student's t; 0 for normal predictions
   */
  Accuracy(Ranges ranges, int observed, double level, int mostFreedom) {
    this.observed = observed;
    this.mostFreedom = mostFreedom;
    written = new ErrorDistribution(level);
    scores = new Scores(level);
    intervals =
        Arrays.stream(LEVELS).mapToObj(ErrorDistribution::new).toArray(ErrorDistribution[]::new);
    Range both = new Range();
    both.merge(ranges.of(observed));
    both.merge(ranges.of(PREDICTION));
    Axis response = Axis.between(both.low(), both.high(), DENSITY_BINS);
    density = new Cells(response, response, 0);
    Range logs = ranges.logDeviation();
    Axis deviation =
        logs.varies() ? Axis.between(logs.low(), logs.high(), DEVIATION_BINS) : Axis.NONE;
    byDeviation = new Cells(deviation, Axis.NONE, 2);
  }

  @Override
  public void add(double[] row) {
    if (!Double.isFinite(row[observed])) {
      return;
    }
    double error = Math.abs(row[observed] - row[PREDICTION]);
    double deviation = Math.sqrt(row[VARIANCE]);
    double freedom = freedom((row[UPPER] - row[LOWER]) / 2 / deviation);
    scores.add(row[observed], row[PREDICTION], row[VARIANCE], freedom);
    for (int at = 0; at < LEVELS.length; at++) {
      covered[at] += error <= deviation * intervals[at].halfWidth(freedom) ? 1 : 0;
    }
    density.add(row[PREDICTION], row[observed]);
    if (deviation > 0) {
      byDeviation.add(Ranges.logDeviation(row), 0, row[VARIANCE], error * error);
    }
  }

  /** A search may stop early, so a row's degrees of freedom are read off its interval. */
  private double freedom(double halfWidth) {
    double best = Double.POSITIVE_INFINITY;
    double miss = Math.abs(written.halfWidth(best) - halfWidth);
    for (int freedom = mostFreedom; freedom > 2 && miss > 1e-9; freedom--) {
      double gap = Math.abs(written.halfWidth(freedom) - halfWidth);
      if (gap < miss) {
        best = freedom;
        miss = gap;
      }
    }
    return best;
  }

  @Override
  public void merge(Accuracy other) {
    scores.merge(other.scores);
    Arrays.setAll(covered, at -> covered[at] + other.covered[at]);
    density.merge(other.density);
    byDeviation.merge(other.byDeviation);
  }

  void describe(ObjectNode json, String response) {
    json.put("rows", scores.rows()).put("rmse", scores.rmse()).put("mae", scores.mae());
    json.put("crps", scores.crps()).put("interval_score", scores.intervalScore());
    json.put("coverage", scores.coverage());
    ArrayNode curve = json.putArray("calibration");
    for (int at = 0; at < LEVELS.length; at++) {
      curve.addArray().add(LEVELS[at]).add((double) covered[at] / scores.rows());
    }
    density.describe(json.putObject("density"), "predicted " + response, "observed " + response);
    ObjectNode groups = json.putObject("groups");
    byDeviation.describe(groups, "", "");
    byDeviation.writeMeans(groups.putArray("deviation"), 0, Math::sqrt);
    byDeviation.writeMeans(groups.putArray("error"), 1, Math::sqrt);
  }
}
