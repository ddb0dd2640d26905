package localgp.internal.fit;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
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

  private LikelihoodFit() {}

  /** Returns an estimate for each family that is in question, the most likely first. */
  static List<Covariance> estimates(Sample sample, int rows, Covariance start, Unknowns unknowns) {
    Covariance pilot = start;
    for (int round = 0; round < 3 && unknowns.theta(); round++) {
      pilot =
          scoring(sample, Math.min(rows, PILOT_ROWS), pilot, unknowns)
              .maximise(pilot, 5, 2)
              .covariance();
    }
    FisherScoring scoring = scoring(sample, rows, pilot, unknowns);
    List<Estimate> estimates = new ArrayList<>();
    for (Kernel family : unknowns.family() ? FAMILIES : List.of(start.correlation().family())) {
      Correlation correlation = new Correlation(family, pilot.correlation().power());
      Covariance guess = new Covariance(correlation, pilot.theta(), pilot.nugget(), 1);
      estimates.add(scoring.maximise(guess, 20, 0.5));
      if (Boolean.getBoolean("v"))
        System.out.println(
            "  "
                + estimates.get(estimates.size() - 1).objective()
                + " "
                + estimates.get(estimates.size() - 1).covariance());
    }
    estimates.sort(Comparator.comparingDouble(Estimate::objective).reversed());
    List<Covariance> result =
        new ArrayList<>(estimates.stream().map(Estimate::covariance).toList());
    if (unknowns.theta()) {
      Covariance best = result.get(0);
      result.set(0, scoring(sample, rows, best, unknowns).maximise(best, 12, 0.05).covariance());
    }
    return result;
  }

  private static FisherScoring scoring(Sample sample, int rows, Covariance at, Unknowns unknowns) {
    return new FisherScoring(new Neighborhoods(sample, rows, at.theta()), unknowns);
  }
}
