package localgp.internal.suggest;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import localgp.internal.distribution.Warp;
import localgp.internal.index.NearestRows;
import localgp.internal.model.Embedding;
import localgp.internal.predict.DesignIndex;
import localgp.internal.predict.Emulator;
import localgp.internal.predict.Predictions;

/**
 * The process variance about a place, as the nearest rows tell it. Each is predicted without
 * itself, and its squared error over its unit variance is one estimate. A model's own local
 * variance needs more rows than a small design has about a peak or a cliff.
 *
 * <p>A row counts by its nearness, and by the share of its variance that is not noise. The model's
 * own variance takes the weight that is left, so among noisy rows it stands.
 */
final class Roughness {
  /** The model's own variance keeps at least this weight, so no place is taken for flat. */
  private static final double LEAST_TRUST = 0.1;

  private static final int NEIGHBORS = 8;

  private static final int PARTS = 16;

  private Roughness() {}

  private record Estimate(double variance, double worth) {}

  @SuppressWarnings("ArrayRecordComponent") // They are never compared.
  private record Near(int[] rows, double[] weights) {}

  /** The same candidates, with that as their scale. */
  static List<Candidate> rescaled(Emulator model, List<Candidate> candidates) {
    DesignIndex index = model.index();
    if (index.points() < 3 || index.design().standIns().isPresent()) {
      return candidates;
    }
    NearestRows nearest = Failures.good(index.space());
    Embedding embedding = new Embedding(index.process());
    double[] point = new double[embedding.covariance().width()];
    List<Near> around = new ArrayList<>();
    for (Candidate candidate : candidates) {
      embedding.apply(candidate.inputs(), point);
      nearest.find(point, NEIGHBORS, -1);
      around.add(near(nearest, index));
    }
    Map<Integer, Estimate> byRow =
        estimates(
            model,
            around.stream().flatMapToInt(near -> Arrays.stream(near.rows)).distinct().toArray());
    return IntStream.range(0, candidates.size())
        .mapToObj(at -> rescaled(candidates.get(at), around.get(at), byRow))
        .toList();
  }

  /** The weights fall as the fourth power of the distance, and add up to 1. */
  private static Near near(NearestRows nearest, DesignIndex index) {
    int[] rows = new int[nearest.count()];
    Arrays.setAll(rows, rank -> index.row(nearest.position(rank)));
    double[] weights = new double[rows.length];
    for (int rank = 0; rank < rows.length; rank++) {
      double distance = nearest.squaredDistance(rank);
      double ratio = distance > 0 ? nearest.squaredDistance(0) / distance : 1;
      weights[rank] = ratio * ratio;
    }
    double sum = Arrays.stream(weights).sum();
    return new Near(rows, Arrays.stream(weights).map(weight -> weight / sum).toArray());
  }

  private static Map<Integer, Estimate> estimates(Emulator model, int[] rows) {
    // Neighbours share their patches.
    int[] sorted =
        Arrays.stream(rows)
            .boxed()
            .sorted(Comparator.comparingInt(model.index()::position))
            .mapToInt(row -> row)
            .toArray();
    Map<Integer, Estimate> byRow = new HashMap<>();
    IntStream.range(0, PARTS)
        .parallel()
        .mapToObj(
            part ->
                Arrays.copyOfRange(
                    sorted, sorted.length * part / PARTS, sorted.length * (part + 1) / PARTS))
        .map(some -> leavingOut(model, some))
        .toList()
        .forEach(byRow::putAll);
    return byRow;
  }

  private static Map<Integer, Estimate> leavingOut(Emulator model, int[] rows) {
    Predictions left = model.newPredictor().predictLeavingOut(rows);
    Warp warp = model.index().process().warp();
    Map<Integer, Estimate> byRow = new HashMap<>();
    for (int i = 0; i < rows.length; i++) {
      double error = warp.forward(model.design().response()[rows[i]]) - left.centre(i);
      double unit = left.unitVariance(i);
      double signal = 1 - left.unitNoise(i) / unit;
      byRow.put(
          rows[i],
          unit > 0 && Double.isFinite(error)
              ? new Estimate(error * error / unit, signal * signal)
              : new Estimate(0, 0));
    }
    return byRow;
  }

  private static Candidate rescaled(Candidate at, Near near, Map<Integer, Estimate> byRow) {
    double scale = at.scale();
    for (int rank = 0; rank < near.rows.length; rank++) {
      Estimate estimate = Objects.requireNonNull(byRow.get(near.rows[rank]));
      scale +=
          (1 - LEAST_TRUST)
              * near.weights[rank]
              * estimate.worth
              * (estimate.variance - at.scale());
    }
    return new Candidate(at.row(), at.inputs(), at.centre(), scale, at.remaining(), at.noise());
  }
}
