package localgp.internal.holdout;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import localgp.internal.distribution.Warp;
import localgp.internal.predict.Emulator;
import localgp.internal.predict.Predictions;
import localgp.internal.search.Hiding;

/**
 * How a predictor did on one training row that it could not see.
 *
 * @param error the observation less the prediction, in the user's units
 * @param centre the posterior mean of the transformed response
 * @param distance how far an interval about the centre must reach to hold the observation
 * @param unitNoise the part of the unit variance that is noise
 */
public record HeldOut(
    int row,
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
  private static final int PARTS = 4;

  public double variance(boolean local) {
    return local ? localVariance : globalVariance;
  }

  double freedom(boolean local) {
    return local ? localFreedom : Double.POSITIVE_INFINITY;
  }

  /** The rows with the weights of an {@link Importance} draw. */
  public static List<HeldOut> weighted(List<HeldOut> rows, double[] weights) {
    return IntStream.range(0, weights.length)
        .mapToObj(i -> rows.get(i).weighted(weights[i]))
        .toList();
  }

  private HeldOut weighted(double other) {
    return new HeldOut(
        row,
        observed,
        error,
        centre,
        distance,
        unitVariance,
        unitNoise,
        globalVariance,
        localVariance,
        localFreedom,
        other);
  }

  /** Predicts rows on all cores by a search per location: each without its group and a gap. */
  public static List<HeldOut> leavingOut(Emulator model, int[] rows, Groups groups, int gap) {
    return IntStream.range(0, PARTS)
        .parallel()
        .mapToObj(
            part ->
                Arrays.copyOfRange(
                    rows, part * rows.length / PARTS, (part + 1) * rows.length / PARTS))
        .map(
            some ->
                of(
                    model,
                    some,
                    model.newPredictor(groups.hiding(model.index(), gap)).predictLeavingOut(some)))
        .flatMap(List::stream)
        .toList();
  }

  /** Predicts the rows of some trials on all cores, by any method. */
  public static List<HeldOut> in(Emulator model, List<Trial> trials) {
    return trials.parallelStream()
        .filter(trial -> trial.rows().length > 0)
        .map(
            trial ->
                weighted(
                    of(
                        model,
                        trial.rows(),
                        model
                            .newPredictor(Hiding.mask(trial.hidden()))
                            .predictHidden(trial.rows())),
                    trial.weights()))
        .flatMap(List::stream)
        .toList();
  }

  private static List<HeldOut> of(Emulator model, int[] rows, Predictions predictions) {
    Warp warp = model.parameters().process().warp();
    List<HeldOut> results = new ArrayList<>();
    for (int i = 0; i < rows.length; i++) {
      double observed = model.design().response()[rows[i]];
      double unit = predictions.unitVariance(i);
      results.add(
          new HeldOut(
              rows[i],
              observed,
              observed - predictions.at(i).mean(),
              predictions.centre(i),
              warp.distance(observed, predictions.centre(i)),
              unit,
              predictions.unitNoise(i),
              unit * predictions.processVariance(i, false),
              unit * predictions.processVariance(i, true),
              predictions.freedom(i, true),
              1));
    }
    return results;
  }
}
