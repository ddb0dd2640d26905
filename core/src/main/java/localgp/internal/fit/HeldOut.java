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

  /** The model of a subset of the {@link Sample}, before its variances are scaled. */
  static Emulator model(Design subset, Covariance covariance, Settings settings) {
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
            Calibration.UNIT);
    return Emulator.of(subset, parameters, settings.with(Settings.LATENT, false));
  }

  /** Predicts the model's last rows on all cores, each without its {@code gap} nearest too. */
  static List<HeldOut> predict(Emulator model, int count, int gap) {
    Design subset = model.design();
    HeldOut[] results = new HeldOut[Math.min(count, subset.rows())];
    IntStream.range(0, PARTS)
        .parallel()
        .forEach(
            part -> {
              LocalPredictor predictor = model.newPredictor(gap);
              for (int i = part; i < results.length; i += PARTS) {
                int row = subset.rows() - 1 - i;
                predictor.predictLeavingOut(row);
                results[i] =
                    new HeldOut(
                        Math.abs(subset.response()[row] - predictor.mean()),
                        predictor.unitVariance(),
                        predictor.unitVariance() * model.parameters().processVariance(),
                        predictor.variance(),
                        predictor.degreesOfFreedom());
              }
            });
    return Arrays.asList(results);
  }
}
