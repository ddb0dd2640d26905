package localgp.internal.fit;

import java.util.List;
import java.util.Optional;
import localgp.internal.fit.FisherScoring.Estimate;
import localgp.internal.kernel.Correlation;
import localgp.settings.Kernel;

/**
 * Estimates the covariance by the conditional likelihood, finding neighbours as the scales move.
 */
final class LikelihoodFit {
  private static final List<Kernel> FAMILIES =
      List.of(Kernel.EXPONENTIAL, Kernel.MATERN32, Kernel.MATERN52, Kernel.GAUSSIAN);

  /** The rows on which the first, rough scales are found. */
  private static final int PILOT_ROWS = 12_800;

  private static final int PILOT_ROUNDS = 3;

  private LikelihoodFit() {}

  /**
   * Returns nothing if every matrix is singular, as for repeated points with a given nugget of 0.
   */
  static Optional<Covariance> estimate(
      Sample sample, int rows, Covariance start, Unknowns unknowns) {
    Covariance pilot = start;
    for (int round = 0; round < PILOT_ROUNDS && unknowns.theta(); round++) {
      pilot =
          scoring(sample, Math.min(rows, PILOT_ROWS), pilot, unknowns)
              .maximise(pilot, 4, 5)
              .covariance();
    }
    FisherScoring scoring = scoring(sample, rows, pilot, unknowns);
    Estimate best = null;
    for (Kernel family : unknowns.family() ? FAMILIES : List.of(start.correlation().family())) {
      Correlation correlation = new Correlation(family, pilot.correlation().power());
      Covariance guess =
          new Covariance(correlation, pilot.theta(), pilot.nugget(), pilot.variance());
      Estimate estimate = scoring.maximise(guess, 16, 1);
      best = best == null || estimate.objective() > best.objective() ? estimate : best;
    }
    if (best != null && unknowns.theta()) {
      Covariance winner = best.covariance();
      Estimate polished = scoring(sample, rows, winner, unknowns).maximise(winner, 12, 0.1);
      best = Double.isFinite(polished.objective()) ? polished : best;
    }
    return Optional.ofNullable(best)
        .filter(estimate -> Double.isFinite(estimate.objective()))
        .map(Estimate::covariance);
  }

  private static FisherScoring scoring(Sample sample, int rows, Covariance at, Unknowns unknowns) {
    return new FisherScoring(new Neighborhoods(sample, rows, at.theta()), unknowns, false);
  }
}
