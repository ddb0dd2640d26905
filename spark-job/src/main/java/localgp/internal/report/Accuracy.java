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
import localgp.internal.distribution.Warp;
import localgp.internal.distribution.WarpedPredictive;
import localgp.internal.summary.Recovery;
import localgp.internal.summary.Recovery.Latent;
import org.jspecify.annotations.Nullable;

/** The predictions against the true response: scores, their joint density and calibration. */
final class Accuracy implements Aggregate<Accuracy> {
  private static final long serialVersionUID = 1;
  private static final double[] LEVELS = {0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.99};
  private static final int DENSITY_BINS = 80;
  private static final int DEVIATION_BINS = 16;

  private final int observed;
  private final Distribution distribution;
  private final Scores scores;
  private final ErrorDistribution[] intervals;
  private final long[] covered = new long[LEVELS.length];
  private final Cells density;
  private final Cells byDeviation;
  private transient @Nullable Recovery recovery;
  private transient @Nullable WarpedPredictive predictive;

  /** An empty sum. {@code observed} is the place of the true response in a row. */
  Accuracy(Ranges ranges, int observed, Distribution distribution) {
    this.observed = observed;
    this.distribution = distribution;
    scores = new Scores(distribution.level(), distribution.warp());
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
    double truth = row[observed];
    // The columns of a whole outcome do not tell its distribution.
    scores.add(truth, row[PREDICTION], row[LOWER], row[UPPER], isPlain() ? addPlain(row) : 0);
    double error = truth - row[PREDICTION];
    density.add(row[PREDICTION], row[observed]);
    if (row[VARIANCE] > 0) {
      byDeviation.add(Ranges.logDeviation(row), 0, row[VARIANCE], error * error);
    }
  }

  private boolean isPlain() {
    return distribution.warp().link().isEmpty();
  }

  /** Counts the intervals that hold a row, and returns its CRPS. */
  private double addPlain(double[] row) {
    if (recovery == null || predictive == null) {
      recovery = distribution.recovery();
      predictive = new WarpedPredictive(distribution.warp(), distribution.level());
    }
    double truth = row[observed];
    Latent z = recovery.of(row[PREDICTION], row[VARIANCE], row[LOWER], row[UPPER]);
    predictive.place(z.centre(), z.deviation() * z.deviation(), z.freedom());
    Warp warp = distribution.warp();
    for (int at = 0; at < LEVELS.length; at++) {
      double half = z.deviation() * intervals[at].halfWidth(z.freedom());
      boolean inside =
          warp.inverse(z.centre() - half) <= truth && truth <= warp.inverse(z.centre() + half);
      covered[at] += inside ? 1 : 0;
    }
    return predictive.crps(truth);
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
    if (isPlain()) {
      json.put("crps", scores.crps());
    }
    scores.outcomes().named().forEach(json::put);
    scores
        .outcomes()
        .reliability()
        .forEach(
            bin ->
                json.withArray("reliability").addArray().add(bin.predicted()).add(bin.observed()));
    json.put("interval_score", scores.intervalScore());
    json.put("coverage", scores.coverage());
    ArrayNode curve = json.putArray("calibration");
    for (int at = 0; isPlain() && at < LEVELS.length; at++) {
      curve.addArray().add(LEVELS[at]).add((double) covered[at] / scores.rows());
    }
    density.describe(json.putObject("density"), "predicted " + response, "observed " + response);
    ObjectNode groups = json.putObject("groups");
    byDeviation.describe(groups, "", "");
    byDeviation.writeMeans(groups.putArray("deviation"), 0, Math::sqrt);
    byDeviation.writeMeans(groups.putArray("error"), 1, Math::sqrt);
  }
}
