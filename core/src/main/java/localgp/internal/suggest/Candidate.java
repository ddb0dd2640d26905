package localgp.internal.suggest;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToLongFunction;
import localgp.internal.predict.Predictions;
import localgp.internal.predict.Predictor;
import localgp.settings.Status;

/**
 * A place, and what the model says of the transformed response there.
 *
 * @param row its position in the user's table, or -1 for a place that was made up
 * @param scale the calibrated process variance there
 * @param remaining the share of that which the rows leave unexplained
 * @param noise that of a run there, as a share of it too
 */
@SuppressWarnings("ArrayRecordComponent") // Candidates are never compared.
public record Candidate(
    long row, double[] inputs, double centre, double scale, double remaining, double noise)
    implements Serializable {

  /**
   * Those locations that have every input, and do not lie among failed runs. They lie one after
   * another.
   */
  static List<Candidate> of(
      Predictor predictor, double[] locations, int count, IntToLongFunction rowOf) {
    List<Candidate> candidates = new ArrayList<>(count);
    Predictions predictions = predictor.predict(locations, count);
    for (int i = 0; i < count; i++) {
      if (predictions.status(i) != Status.MISSING_INPUT
          && predictions.status(i) != Status.AMONG_FAILURES) {
        int width = locations.length / count;
        double unit = predictions.unitVariance(i);
        double noise = predictions.unitNoise(i);
        double deviation = predictions.at(i).deviation();
        candidates.add(
            new Candidate(
                rowOf.applyAsLong(i),
                Arrays.copyOfRange(locations, i * width, (i + 1) * width),
                predictions.centre(i),
                unit > 0 ? deviation * deviation / unit : 0,
                Math.max(0, unit - noise),
                noise));
      }
    }
    return candidates;
  }

  /** The same for places that were made up. */
  static List<Candidate> of(Predictor predictor, List<double[]> places) {
    double[] flat = places.stream().flatMapToDouble(Arrays::stream).toArray();
    return of(predictor, flat, places.size(), any -> -1);
  }
}
