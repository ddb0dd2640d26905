package localgp.internal.fit.estimate;

import static localgp.internal.simd.Simd.LOOPS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import localgp.internal.fit.sample.PooledResponses;
import localgp.internal.fit.sample.Sample;
import localgp.internal.kernel.Parameter;
import localgp.internal.model.Design;
import localgp.internal.model.NoiseField;
import localgp.internal.model.ProcessModel;
import localgp.internal.predict.DesignIndex;
import localgp.internal.predict.Emulator;
import localgp.internal.predict.Predictions;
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
public final class NoiseFit {
  private static final int MOST_POINTS = 6_000;
  private static final int MOST_CENTRES = 64;
  private static final int ROWS_PER_CENTRE = 80;

  private static final int NEIGHBORS = 20;
  private static final int STEPS = 8;

  /** The errors depend on the field, so it is fitted again to those that it gives. */
  private static final int ROUNDS = 2;

  private static final double LOG_SPREAD = 2;

  /** A squared error counts as at most so many variances, so that one row makes no loud region. */
  private static final double LARGEST_SQUARE = 12;

  /** A mean square with so many degrees of freedom, of variance {@code fixed + noise f}. */
  @SuppressWarnings("ArrayRecordComponent") // Squares are never compared.
  private record Square(
      double[] weights, double value, double freedom, double fixed, double noise) {}

  private NoiseFit() {}

  /**
   * The process with a field, if the rows are enough for one. Unless it is {@code forced}, it must
   * raise the errors' log likelihood by more than its number of centres.
   */
  public static Optional<ProcessModel> of(Sample sample, ProcessModel even, boolean forced) {
    int centres =
        Math.min(
            MOST_CENTRES, Math.min(sample.points() / 2, sample.design().rows() / ROWS_PER_CENTRE));
    if (centres < 2) {
      return Optional.empty();
    }
    ProcessModel process = even;
    NoiseField field = NoiseCentres.spreadOver(sample, process, centres);
    for (int round = 0; round < ROUNDS; round++) {
      List<Square> squares = squares(sample, process, field);
      double[] logs = fit(squares, field);
      if (round == 0
          && !forced
          && logLikelihood(squares, logs) - logLikelihood(squares, new double[centres]) < centres) {
        return Optional.empty();
      }
      field =
          new NoiseField(
              field.inputs(),
              field.scales(),
              field.centres(),
              Arrays.stream(logs).boxed().toList());
      process = process.with(field);
    }
    return Optional.of(process);
  }

  /** What the user is told of a field. */
  public static String words(ProcessModel process) {
    List<Double> logs = process.noise().logs();
    double ratio = StrictMath.exp((Collections.max(logs) - Collections.min(logs)) / 2);
    return String.format(
        Locale.ROOT, "The noise varies across the region, by a factor of up to %.1f", ratio);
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
