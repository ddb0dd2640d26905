package localgp.internal.holdout;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.ForkJoinTask;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import localgp.internal.distribution.ErrorDistribution;
import localgp.internal.distribution.Warp;
import localgp.internal.predict.Emulator;
import localgp.internal.predict.Predictions;

/**
 * How a predictor did on one training row that it could not see.
 *
 * @param unit the group or block that it was hidden with, or -1 if it stood alone
 * @param error the observation less the prediction, in the user's units; 0 where both lie beyond a
 *     limit
 * @param centre the posterior mean of the transformed response
 * @param distance how far an interval about the centre must reach to hold the observation
 * @param unitNoise the part of the unit variance that is noise
 */
public record HeldOut(
    int row,
    int unit,
    double observed,
    double error,
    double centre,
    double distance,
    double unitVariance,
    double unitNoise,
    double globalVariance,
    double localVariance,
    double localFreedom,
    double weight) {

  public double variance(boolean local) {
    return local ? localVariance : globalVariance;
  }

  double freedom(boolean local) {
    return local ? localFreedom : Double.POSITIVE_INFINITY;
  }

  /** The same errors, counted in another way. */
  public HeldOut counted(int otherUnit, double otherWeight) {
    return new HeldOut(
        row,
        otherUnit,
        observed,
        error,
        centre,
        distance,
        unitVariance,
        unitNoise,
        globalVariance,
        localVariance,
        localFreedom,
        otherWeight);
  }

  /**
   * Predicts rows on all the cores, a stretch of them each. No result depends on the company that
   * it is predicted in.
   */
  public static List<HeldOut> of(
      Emulator model, int[] rows, IntUnaryOperator unitOf, Function<int[], Predictions> predict) {
    int cores =
        ForkJoinTask.inForkJoinPool()
            ? ForkJoinTask.getPool().getParallelism()
            : Runtime.getRuntime().availableProcessors();
    int parts = Math.min(cores, rows.length);
    return IntStream.range(0, parts)
        .parallel()
        .mapToObj(
            part ->
                Arrays.copyOfRange(
                    rows, part * rows.length / parts, (part + 1) * rows.length / parts))
        .map(some -> results(model, some, unitOf, predict.apply(some)))
        .flatMap(List::stream)
        .toList();
  }

  private static List<HeldOut> results(
      Emulator model, int[] rows, IntUnaryOperator unitOf, Predictions predictions) {
    Warp warp = model.parameters().process().warp();
    List<HeldOut> results = new ArrayList<>();
    for (int i = 0; i < rows.length; i++) {
      double observed = model.design().response()[rows[i]];
      double unit = predictions.unitVariance(i);
      double variance = unit * predictions.processVariance(i, false);
      double error = observed - predictions.at(i).mean();
      double side = model.design().side(rows[i]);
      results.add(
          new HeldOut(
              rows[i],
              unitOf.applyAsInt(rows[i]),
              observed,
              side * error < 0 ? 0 : error,
              predictions.centre(i),
              warp.link().isPresent()
                  ? Math.abs(error)
                      * Math.sqrt(variance / (predictions.at(i).variance() + Double.MIN_NORMAL))
                  : side == 0
                      ? warp.distance(observed, predictions.centre(i))
                      : imputed(
                          side * (warp.forward(observed) - predictions.centre(i)),
                          Math.sqrt(variance),
                          rows[i]),
              unit,
              predictions.unitNoise(i),
              variance,
              unit * predictions.processVariance(i, true),
              predictions.freedom(i, true),
              1));
    }
    return results;
  }

  /**
   * The size of a normal error that is known only to exceed {@code least}, drawn by the row's own
   * lot.
   */
  private static double imputed(double least, double deviation, int row) {
    double tail =
        ErrorDistribution.normalBelow(-least / deviation) * new SplittableRandom(row).nextDouble();
    double error = -deviation * ErrorDistribution.quantile(tail, Double.POSITIVE_INFINITY);
    return Math.abs(Double.isFinite(error) ? error : least);
  }

  /** The standard error of the mean of values about 0, one for each row. A unit counts once. */
  static double standardError(List<HeldOut> rows, IntToDoubleFunction value) {
    Map<Integer, Double> sums = new TreeMap<>();
    for (int i = 0; i < rows.size(); i++) {
      sums.merge(rows.get(i).unit < 0 ? ~i : rows.get(i).unit, value.applyAsDouble(i), Double::sum);
    }
    return Math.sqrt(sums.values().stream().mapToDouble(sum -> sum * sum).sum()) / rows.size();
  }
}
