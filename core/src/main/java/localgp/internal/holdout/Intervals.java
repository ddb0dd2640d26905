package localgp.internal.holdout;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import localgp.internal.distribution.ErrorDistribution;
import localgp.internal.distribution.Link;
import localgp.internal.distribution.Scores;
import localgp.internal.model.Calibration;

/**
 * Finds a {@link Calibration} from held-out rows, so that 95% intervals cover 95% of them. Each
 * situation, such as a width of gap, gives one knot.
 */
final class Intervals {
  static final double LEVEL = 0.95;

  /** Fewer rows cannot show a 95% quantile. */
  static final int LEAST_ROWS = 20;

  /** A gap whose unit variance is not this many times the last knot's joins that knot. */
  private static final double KNOT_SPACING = 1.5;

  /** The local variance is noisier, so it must score clearly better to be chosen. */
  private static final double CLEAR_GAIN = 0.015;

  private static final List<Double> TAILS = List.of(3.0, 4.0, 5.0, 7.0, 10.0, 20.0);

  /** Heavy tails must raise the log likelihood of the errors by this much. */
  private static final double CLEAR_TAILS = 4;

  /** A unit variance this many times the largest that was seen is extrapolation. */
  static final double REACH = 2;

  private final List<List<HeldOut>> knots = new ArrayList<>();

  /** The knot of the situation whose coverage matters most. */
  private int usual;

  /**
   * Sorts the rows into knots.
   *
   * @param situations the usual one, then ever wider gaps
   * @param inGroups rows that kept the company of their group, if there are groups
   */
  Intervals(List<List<HeldOut>> situations, List<HeldOut> inGroups) {
    for (List<HeldOut> situation : situations) {
      List<HeldOut> rows = usable(situation);
      if (rows.size() < LEAST_ROWS) {
        break;
      }
      if (knots.isEmpty() || median(rows) > KNOT_SPACING * median(knots.get(knots.size() - 1))) {
        knots.add(new ArrayList<>(rows));
      } else if (knots.size() > 1) {
        knots.get(knots.size() - 1).addAll(rows);
      }
    }
    List<HeldOut> easy = usable(inGroups);
    if (!knots.isEmpty()
        && easy.size() >= LEAST_ROWS
        && KNOT_SPACING * median(easy) < median(knots.get(0))) {
      knots.add(0, easy);
      usual = 1;
    }
  }

  private static List<HeldOut> usable(List<HeldOut> rows) {
    return rows.stream().filter(row -> row.unitVariance() > 0).toList();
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

  /**
   * With {@code shaped}, it also has the errors' tails and the reach of what was seen, and the
   * usual rows' factor is raised by the {@code optimism}.
   */
  Calibration calibration(boolean local, boolean shaped, double optimism) {
    double tail = shaped && !knots.isEmpty() ? tail(local) : Double.POSITIVE_INFINITY;
    Calibration none = Calibration.none(local);
    List<Double> unitVariances = knots.stream().map(Intervals::median).toList();
    List<Double> factors =
        new ArrayList<>(knots.stream().map(rows -> factor(rows, none, tail)).toList());
    if (knots.isEmpty()
        || !factors.stream().allMatch(factor -> factor > 0 && Double.isFinite(factor))) {
      return none;
    }
    // The usual rows reach up to the next knots, whose factors would move their coverage.
    for (int pass = 0; pass < 3 && knots.size() > 1; pass++) {
      Calibration current = Calibration.of(local, unitVariances, factors);
      factors.set(usual, factors.get(usual) * factor(knots.get(usual), current, tail));
    }
    for (int knot = 0; shaped && knot < knots.size(); knot++) {
      factors.set(
          knot,
          Math.max(factors.get(knot), leastFactor(knots.get(knot), none, tail))
              * (knot == usual ? optimism : 1));
    }
    return new Calibration(
        local, unitVariances, factors, tail, shaped ? reach() : Double.POSITIVE_INFINITY);
  }

  private double reach() {
    return REACH
        * knots.stream()
            .flatMap(List::stream)
            .mapToDouble(HeldOut::unitVariance)
            .max()
            .orElse(Double.POSITIVE_INFINITY);
  }

  /**
   * For whole outcomes, whose intervals hold more than their level: see {@link LikeliestFactor}.
   */
  Calibration calibration(Link link) {
    return new Calibration(
        false,
        knots.stream().map(Intervals::median).toList(),
        knots.stream().map(rows -> LikeliestFactor.of(rows, link)).toList(),
        Double.POSITIVE_INFINITY,
        reach());
  }

  /** The degrees of freedom under which the usual errors are most likely, at their 95% scale. */
  private double tail(boolean local) {
    List<HeldOut> rows = knots.get(usual);
    double best = Double.POSITIVE_INFINITY;
    double most = logLikelihood(rows, local, best) + CLEAR_TAILS;
    for (double tail : TAILS) {
      double value = logLikelihood(rows, local, tail);
      best = value > most ? tail : best;
      most = Math.max(most, value);
    }
    return best;
  }

  private static double logLikelihood(List<HeldOut> rows, boolean local, double tail) {
    double factor = factor(rows, Calibration.none(local), tail);
    return rows.stream()
        .filter(row -> row.distance() > 0)
        .mapToDouble(
            row ->
                ErrorDistribution.logDensity(
                    row.distance(),
                    Math.sqrt(factor * row.variance(local)),
                    Math.min(tail, row.freedom(local))))
        .sum();
  }

  private static double median(List<HeldOut> rows) {
    return rows.stream().mapToDouble(HeldOut::unitVariance).sorted().toArray()[rows.size() / 2];
  }

  /**
   * Intervals are narrowed only on evidence, since a few sites or gaps can be easy by chance: not
   * at all if the coverage is within two standard errors of the level, and otherwise to one above
   * it. The rows of a group count as one draw.
   */
  private static double leastFactor(List<HeldOut> rows, Calibration applied, double tail) {
    double[] needed = needed(rows, applied, tail);
    double usualFactor = quantile(needed, LEVEL);
    double error =
        HeldOut.standardError(rows, i -> (needed[i] > usualFactor ? 1 : 0) - (1 - LEVEL));
    return quantile(needed, LEVEL + 2 * error) >= 1 ? 1 : quantile(needed, LEVEL + error);
  }

  /** The further factor on the variances at which the rows' coverage is right. */
  static double factor(List<HeldOut> rows, Calibration applied, double tail) {
    return quantile(needed(rows, applied, tail), LEVEL);
  }

  private static double quantile(double[] values, double level) {
    return Arrays.stream(values)
        .sorted()
        .toArray()[Math.min(values.length, (int) Math.ceil(level * (values.length + 1))) - 1];
  }

  /** For each row, the further factor at which its interval would just hold it. */
  private static double[] needed(List<HeldOut> rows, Calibration applied, double tail) {
    ErrorDistribution errors = new ErrorDistribution(LEVEL);
    boolean local = applied.local();
    return rows.stream()
        .mapToDouble(
            row -> {
              double error = row.distance() / errors.halfWidth(Math.min(tail, row.freedom(local)));
              return error == 0
                  ? 0
                  : error * error / (row.variance(local) * applied.factorAt(row.unitVariance()));
            })
        .toArray();
  }

  private static double intervalScore(List<HeldOut> rows, boolean local) {
    double factor = factor(rows, Calibration.none(local), Double.POSITIVE_INFINITY);
    Scores scores = new Scores(LEVEL);
    rows.forEach(
        row -> scores.add(row.distance(), 0, factor * row.variance(local), row.freedom(local)));
    return scores.intervalScore();
  }
}
