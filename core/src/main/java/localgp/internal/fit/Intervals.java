package localgp.internal.fit;

import java.util.ArrayList;
import java.util.List;
import localgp.internal.model.Calibration;
import localgp.internal.predict.Emulator;
import localgp.internal.score.Scores;
import localgp.internal.score.StandardErrors;
import localgp.settings.Settings;

/**
 * Calibrates the variances on held-out rows, so that 95% intervals cover 95% of them. The rows are
 * predicted from all the others, and across ever wider gaps: without their nearest rows.
 */
final class Intervals {
  private static final double LEVEL = 0.95;
  private static final int ROWS = 1_600;
  private static final int ROWS_PER_GAP = 600;

  /** The nearest rows that are hidden, as long as that is a small share of all. */
  private static final List<Integer> GAPS = List.of(0, 16, 256, 4_096);

  private static final int ROWS_PER_HIDDEN_ROW = 4;
  private static final int MOST_SIZE = 200;
  private static final int MOST_CANDIDATES = 2_000;

  /** Fewer rows cannot show a 95% quantile. */
  private static final int LEAST_ROWS = 20;

  /** A gap whose unit variance is not this many times the last knot's joins that knot. */
  private static final double KNOT_SPACING = 1.5;

  /** The local variance is noisier, so it must score clearly better to be chosen. */
  private static final double CLEAR_GAIN = 0.015;

  private final List<List<HeldOut>> knots = new ArrayList<>();

  Intervals(Sample sample, Covariance covariance, Settings given) {
    Settings settings = Refinement.searchWithin(given, MOST_SIZE, MOST_CANDIDATES);
    Emulator model = HeldOut.model(sample.subset(sample.rows()), covariance, settings);
    for (int gap : GAPS.stream().filter(g -> g * ROWS_PER_HIDDEN_ROW < sample.rows()).toList()) {
      List<HeldOut> rows =
          HeldOut.predict(model, gap == 0 ? ROWS : ROWS_PER_GAP, gap).stream()
              .filter(row -> row.unitVariance() > 0)
              .toList();
      if (rows.size() < LEAST_ROWS) {
        break;
      }
      if (knots.isEmpty() || median(rows) > KNOT_SPACING * median(knots.get(knots.size() - 1))) {
        knots.add(new ArrayList<>(rows));
      } else if (knots.size() > 1) {
        knots.get(knots.size() - 1).addAll(rows);
      }
    }
  }

  /** Whether the local process variance has the better interval score, once both are calibrated. */
  boolean localIsBetter() {
    double gain = 0;
    double total = 0;
    for (List<HeldOut> rows : knots) {
      gain += rows.size() * StrictMath.log(intervalScore(rows, false) / intervalScore(rows, true));
      total += rows.size();
    }
    return gain / total > CLEAR_GAIN;
  }

  Calibration calibration(boolean local) {
    List<Double> unitVariances = knots.stream().map(Intervals::median).toList();
    List<Double> factors =
        new ArrayList<>(knots.stream().map(rows -> factor(rows, local, Calibration.NONE)).toList());
    if (!factors.stream().allMatch(factor -> factor > 0 && Double.isFinite(factor))) {
      return Calibration.NONE;
    }
    // Rows of the full data reach up to the next knots, and their coverage matters most.
    for (int pass = 0; pass < 3 && knots.size() > 1; pass++) {
      Calibration current = new Calibration(unitVariances, factors);
      factors.set(0, factors.get(0) * factor(knots.get(0), local, current));
    }
    return new Calibration(unitVariances, factors);
  }

  private static double median(List<HeldOut> rows) {
    return rows.stream().mapToDouble(HeldOut::unitVariance).sorted().toArray()[rows.size() / 2];
  }

  /** The further factor on the variances at which the rows' coverage is right. */
  private static double factor(List<HeldOut> rows, boolean local, Calibration applied) {
    StandardErrors errors = new StandardErrors(LEVEL);
    double[] needed =
        rows.stream()
            .mapToDouble(
                row -> {
                  double error = row.error() / errors.halfWidth(row.freedom(local));
                  return error == 0
                      ? 0
                      : error
                          * error
                          / (row.variance(local) * applied.factorAt(row.unitVariance()));
                })
            .sorted()
            .toArray();
    return needed[(int) Math.ceil(LEVEL * (needed.length + 1)) - 1];
  }

  private static double intervalScore(List<HeldOut> rows, boolean local) {
    double factor = factor(rows, local, Calibration.NONE);
    Scores scores = new Scores(LEVEL);
    rows.forEach(
        row -> scores.add(row.error(), 0, factor * row.variance(local), row.freedom(local)));
    return scores.intervalScore();
  }
}
