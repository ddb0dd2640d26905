package localgp.internal.fit;

import static localgp.internal.simd.Simd.LOOPS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import localgp.internal.kernel.Parameter;
import localgp.internal.model.Design;
import localgp.internal.model.NoiseField;
import localgp.internal.model.ProcessModel;
import localgp.internal.predict.DesignIndex;
import localgp.internal.predict.Emulator;
import localgp.internal.predict.Predictions;
import localgp.settings.Kernel;
import localgp.settings.Setting;
import localgp.settings.Settings;
import localgp.settings.Toggle;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.util.FastMath;

/**
 * Noise that varies across the region, as a {@link NoiseField}. A row's error from its neighbours
 * has the variance sigma^2 (remaining + noise f(x)), and repeats vary by sigma^2 noise f(x) alone.
 * Fisher scoring finds the logarithms of f at the centres.
 */
final class VaryingNoise implements Proposal {
  private static final int MOST_POINTS = 6_000;
  private static final int MOST_CENTRES = 64;
  private static final int ROWS_PER_CENTRE = 80;
  private static final int MOST_FEATURES = 32;
  private static final int NEIGHBORS = 20;
  private static final int STEPS = 8;

  /** The errors depend on the field, so it is fitted again to those that it gives. */
  private static final int ROUNDS = 2;

  private static final double LOG_SPREAD = 2;

  /** A squared error counts as at most so many variances, so that one row makes no loud region. */
  private static final double LARGEST_SQUARE = 12;

  /** Where noise is less of the errors' variance, they say little about it. */
  private static final double LEAST_NOISE_SHARE = 0.4;

  /** A mean square with so many degrees of freedom, of variance {@code fixed + noise f}. */
  @SuppressWarnings("ArrayRecordComponent") // Squares are never compared.
  private record Square(
      double[] weights, double value, double freedom, double fixed, double noise) {}

  @Override
  public Setting<?> setting() {
    return Settings.VARYING_NOISE;
  }

  @Override
  public Toggle wish(Settings settings) {
    Toggle wish = settings.get(Settings.VARYING_NOISE);
    boolean known =
        settings.given(Settings.NOISE_SD).isPresent()
            || settings.given(Settings.NUGGET).isPresent();
    return wish == Toggle.AUTO && known ? Toggle.OFF : wish;
  }

  @Override
  public void propose(Contest contest) {
    Sample sample = contest.sample();
    ProcessModel process = contest.best();
    int centres =
        Math.min(
            MOST_CENTRES, Math.min(sample.points() / 2, sample.design().rows() / ROWS_PER_CENTRE));
    double share =
        contest.heldOut().stream()
            .mapToDouble(row -> row.unitNoise() / row.unitVariance())
            .average()
            .orElse(0);
    if (centres < 2
        || (!contest.forced()
            && (share < LEAST_NOISE_SHARE
                || isRounding(process)
                || process.inputs().features() > MOST_FEATURES))) {
      return;
    }
    NoiseField field = NoiseCentres.spreadOver(sample, process, centres);
    for (int round = 0; round < ROUNDS; round++) {
      List<Square> squares = squares(sample, process, field);
      double[] logs = fit(squares, field);
      if (round == 0
          && !contest.forced()
          && logLikelihood(squares, logs) - logLikelihood(squares, new double[centres]) < centres) {
        return;
      }
      field =
          new NoiseField(
              field.inputs(),
              field.scales(),
              field.centres(),
              Arrays.stream(logs).boxed().toList());
      process = process.with(field);
    }
    process = contest.likelihood().refit(process, Unknowns.Freedom.SCALE);
    DoubleSummaryStatistics range =
        field.logs().stream().mapToDouble(log -> log).summaryStatistics();
    double ratio = StrictMath.exp((range.getMax() - range.getMin()) / 2);
    contest.offerIntervals(
        process,
        String.format(
            Locale.ROOT, "The noise varies across the region, by a factor of up to %.1f", ratio));
  }

  /** So small a nugget only keeps a smooth kernel's matrices invertible. */
  private static boolean isRounding(ProcessModel process) {
    return process.values().get(Parameter.NUGGET) < 1e-6
        && process.values().families().get(0) != Kernel.EXPONENTIAL;
  }

  private static List<Square> squares(Sample sample, ProcessModel process, NoiseField field) {
    Design design = sample.design();
    Emulator model = Emulator.ofNearest(new DesignIndex(design, process), NEIGHBORS);
    int[] rows =
        IntStream.range(0, Math.min(MOST_POINTS, sample.points())).map(sample::firstRow).toArray();
    Predictions predictions = model.newPredictor().predictLeavingOut(rows);
    PooledResponses pooled = sample.pooled(process.warp());
    double variance = process.values().get(Parameter.VARIANCE);
    double noise = variance * process.values().get(Parameter.NUGGET);
    NoiseField.Evaluator evaluator = field.evaluator();
    double[] point = new double[design.inputs()];
    List<Square> squares = new ArrayList<>();
    for (int i = 0; i < rows.length; i++) {
      design.copyRow(rows[i], point);
      double[] weights = evaluator.weightsAt(point).clone();
      double error = pooled.mean(i) - predictions.centre(i);
      double fixed =
          variance * (predictions.unitVariance(i) - predictions.unitNoise(i))
              + pooled.knownNoise(i);
      squares.add(new Square(weights, error * error, 1, fixed, noise / pooled.count(i)));
      if (pooled.count(i) > 1) {
        squares.add(
            new Square(
                weights,
                pooled.squares(i) / (pooled.count(i) - 1),
                pooled.count(i) - 1,
                pooled.knownNoise(i) * pooled.count(i),
                noise));
      }
    }
    return squares;
  }

  private static double[] fit(List<Square> squares, NoiseField start) {
    double[] logs = start.logs().stream().mapToDouble(log -> log).toArray();
    int n = logs.length;
    double precision = 1 / (LOG_SPREAD * LOG_SPREAD);
    for (int step = 0; step < STEPS; step++) {
      double[] gradient = Arrays.stream(logs).map(log -> -precision * log).toArray();
      double[][] information =
          MatrixUtils.createRealIdentityMatrix(n).scalarMultiply(precision).getData();
      for (Square square : squares) {
        double noise = square.noise * FastMath.exp(LOOPS.dot(square.weights, logs, n));
        double share = noise / (square.fixed + noise);
        double excess = Math.min(LARGEST_SQUARE, square.value / (square.fixed + noise)) - 1;
        LOOPS.combine(gradient, 1, square.weights, square.freedom * excess * share / 2, 0, n);
        for (int j = 0; j < n; j++) {
          if (square.weights[j] > 1e-4) {
            LOOPS.combine(
                information[j],
                1,
                square.weights,
                square.freedom * share * share / 2 * square.weights[j],
                0,
                n);
          }
        }
      }
      RealVector move =
          new LUDecomposition(MatrixUtils.createRealMatrix(information), 0)
              .getSolver()
              .solve(new ArrayRealVector(gradient));
      Arrays.setAll(logs, j -> logs[j] + Math.max(-1.5, Math.min(1.5, move.getEntry(j))));
    }
    return logs;
  }

  private static double logLikelihood(List<Square> squares, double[] logs) {
    double sum = 0;
    for (Square square : squares) {
      double variance =
          square.fixed + square.noise * FastMath.exp(LOOPS.dot(square.weights, logs, logs.length));
      sum -=
          square.freedom
              * (FastMath.log(variance) + Math.min(LARGEST_SQUARE, square.value / variance))
              / 2;
    }
    return sum;
  }
}
