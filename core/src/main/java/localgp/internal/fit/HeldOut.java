package localgp.internal.fit;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import localgp.internal.model.Calibration;
import localgp.internal.model.Design;
import localgp.internal.model.Parameters;
import localgp.internal.predict.Emulator;
import localgp.internal.predict.LocalPredictor;
import localgp.settings.Settings;

/** How the real predictor does on one training row that is left out of its own search. */
record HeldOut(
    double error,
    double unitVariance,
    double globalVariance,
    double localVariance,
    double localFreedom) {
  private static final int PARTS = 8;

  double variance(boolean local) {
    return local ? localVariance : globalVariance;
  }

  double freedom(boolean local) {
    return local ? localFreedom : Double.POSITIVE_INFINITY;
  }

  /** Predicts the last rows of a subset of the {@link Sample}, on all cores. */
  static List<HeldOut> predict(Design subset, int count, Covariance covariance, Settings settings) {
    Parameters parameters =
        new Parameters(
            covariance.correlation().family(),
            covariance.correlation().power(),
            covariance.theta(),
            covariance.nugget(),
            0,
            List.of(),
            true,
            covariance.variance(),
            Calibration.NONE);
    Emulator model = Emulator.of(subset, parameters, settings.with(Settings.LATENT, false));
    HeldOut[] results = new HeldOut[Math.min(count, subset.rows())];
    IntStream.range(0, PARTS)
        .parallel()
        .forEach(
            part -> {
              LocalPredictor predictor = model.newPredictor();
              for (int i = part; i < results.length; i += PARTS) {
                int row = subset.rows() - 1 - i;
                predictor.predictLeavingOut(row);
                results[i] =
                    new HeldOut(
                        Math.abs(subset.response()[row] - predictor.mean()),
                        predictor.unitVariance(),
                        predictor.unitVariance() * covariance.variance(),
                        predictor.variance(),
                        predictor.degreesOfFreedom());
              }
            });
    return Arrays.asList(results);
  }
}
