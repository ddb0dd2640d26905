package localgp.internal.fit.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import localgp.internal.model.Repeats;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;

/**
 * Finds strong cycles along one input. The responses of each series, less their line, are summed
 * into even bins and Fourier transformed, and the series' powers are added, so their phases may
 * differ. A cycle is a peak that holds a fair share of the variance, and stands clear of the
 * frequencies about it.
 */
public final class Periodogram {
  /** A year, a week and a day in days; a year in months and in weeks; a day and a week in hours. */
  private static final List<Double> CALENDAR =
      List.of(365.2425, 7.0, 1.0, 12.0, 52.1775, 24.0, 168.0);

  /** A period is one of those if the two drift apart by less than this share of a cycle in all. */
  private static final double DRIFT = 0.15;

  private static final int LEAST_VALUES = 24;
  private static final int LEAST_BINS = 1 << 12;
  private static final int MOST_BINS = 1 << 17;
  private static final int MOST_CYCLES = 3;

  /** Frequencies are so many to a cycle over the whole range. */
  private static final int STEPS = 8;

  private static final double LEAST_SHARE = 0.05;

  /** A peak has this many times the power of any frequency that is 1.25 to 3.25 cycles away. */
  private static final double CLEAR = 6;

  /** A kernel on the circle takes in so many harmonics by itself. */
  private static final int HARMONICS = 6;

  private final double span;

  /** By frequency, the share of the variance that a sine wave explains. */
  private final double[] shares;

  private Periodogram(double span, double[] shares) {
    this.span = span;
    this.shares = shares;
  }

  /** The periods, the longest first. Each series lists its rows. */
  public static List<Double> periods(
      double[] times, double[] values, List<int[]> series, int inputs) {
    // Many inputs or series share the time that one may take.
    int mostBins = Math.max(LEAST_BINS, MOST_BINS / Integer.highestOneBit(inputs * series.size()));
    int distinct = Repeats.number(Repeats.firstRows(times));
    DoubleSummaryStatistics range = Arrays.stream(times).summaryStatistics();
    double span = range.getMax() - range.getMin();
    if (distinct < LEAST_VALUES || !Double.isFinite(span)) {
      return List.of();
    }
    int bins = Math.min(mostBins, 4 * Integer.highestOneBit(distinct));
    double[] shares = new double[STEPS * Math.min(bins / 4, 2 * distinct / 5)];
    double squares = 0;
    for (int[] rows : series) {
      SimpleRegression line = new SimpleRegression();
      Arrays.stream(rows).forEach(row -> line.addData(times[row] - range.getMin(), values[row]));
      if (Double.isFinite(line.getSlope())) {
        double[][] parts = new double[2][STEPS * bins];
        for (int row : rows) {
          double time = times[row] - range.getMin();
          parts[0][(int) Math.round(time / span * bins)] += values[row] - line.predict(time);
        }
        FastFourierTransformer.transformInPlace(
            parts, DftNormalization.STANDARD, TransformType.FORWARD);
        Arrays.setAll(
            shares,
            k ->
                shares[k]
                    + 2 * (parts[0][k] * parts[0][k] + parts[1][k] * parts[1][k]) / rows.length);
        squares += line.getSumSquaredErrors();
      }
    }
    double total = squares;
    Arrays.setAll(shares, k -> shares[k] / total);
    // Noise alone gives each frequency 2 / n of a series' variance, and the highest some ten times
    // that.
    double least =
        LEAST_SHARE
            + 2.0 * (series.size() + 12) / series.stream().mapToInt(rows -> rows.length).sum();
    return new Periodogram(span, shares).peaks(least);
  }

  private List<Double> peaks(double leastShare) {
    List<Double> periods = new ArrayList<>();
    for (int k = 2 * STEPS - 1; k < shares.length - 1 && periods.size() < MOST_CYCLES; k++) {
      if (shares[k] > leastShare && isPeak(k)) {
        double bend = 2 * shares[k] - shares[k - 1] - shares[k + 1];
        double cycles = (k + (shares[k + 1] - shares[k - 1]) / (2 * bend)) / STEPS;
        Optional<Double> known =
            CALENDAR.stream()
                .filter(period -> Math.abs(span / period - cycles) < DRIFT)
                .findFirst();
        // Two swings may be chance, unless their period is that of a year or the like.
        if ((known.isPresent() || cycles > 3)
            && periods.stream().noneMatch(period -> isHarmonic(cycles, span / period))) {
          periods.add(known.orElse(span / cycles));
        }
      }
    }
    return periods;
  }

  private boolean isPeak(int k) {
    return IntStream.rangeClosed(
            Math.max(0, k - 13 * STEPS / 4), Math.min(shares.length - 1, k + 13 * STEPS / 4))
        .allMatch(
            other ->
                other == k
                    || shares[k]
                        > shares[other] * (4 * Math.abs(other - k) < 5 * STEPS ? 1 : CLEAR));
  }

  private static boolean isHarmonic(double cycles, double slower) {
    double multiple = Math.rint(cycles / slower);
    return multiple <= HARMONICS && Math.abs(cycles - multiple * slower) < 1;
  }
}
