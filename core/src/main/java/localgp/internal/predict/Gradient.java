package localgp.internal.predict;

import java.util.Arrays;
import java.util.List;
import localgp.internal.distribution.Predictive;
import localgp.internal.model.Calibration;
import localgp.internal.model.Embedding;
import localgp.internal.model.NoiseField;
import localgp.internal.model.ProcessModel;
import localgp.internal.patch.Patch;
import localgp.internal.patch.PatchSlopes;
import localgp.settings.Settings;
import localgp.settings.Transform;

/**
 * The derivative of a prediction by the user's inputs. For one thread.
 *
 * <p>With weights w on its {@link Share}s, a location has the centre m = sum w m_s, the remaining
 * variance R = sum w r_s, the noise N = sum w n_s, and Q = sum w v_s (r_s + n_s), where v_s is the
 * local process variance. Under a transform the prediction depends on all four, and the chain rule
 * runs back through each.
 */
final class Gradient {
  private final Emulator model;
  private final boolean latent;
  private final boolean transformed;
  private final Embedding embedding;
  private final NoiseField.Evaluator noiseField;
  private final int[] categories;

  /** The prediction's derivatives by m, R, N and Q. */
  private record Rates(double centre, double remaining, double noise, double scaled) {}

  Gradient(Emulator model) {
    this.model = model;
    ProcessModel process = model.index().process();
    latent = model.settings().get(Settings.LATENT);
    transformed =
        process.warp().transform() != Transform.NONE
            || process.warp().link().isPresent()
            || model.calibration().shift().active();
    embedding = new Embedding(process);
    noiseField = process.noise().evaluator();
    categories =
        model.settings().given(Settings.CATEGORIES).stream()
            .flatMap(names -> Arrays.stream(names.split(",", -1)))
            .mapToInt(model.design().names()::indexOf)
            .filter(input -> input >= 0)
            .toArray();
  }

  /** Gives shares of one sub-design their slopes. */
  void add(Patch patch, List<Share> shares, Batch batch) {
    PatchSlopes slopes = new PatchSlopes(patch, model.index()::residual);
    for (Share share : shares) {
      slopes.moveTo(batch.points, share.location * batch.width);
      share.meanSlopes = slopes.ofMean();
      if (transformed) {
        share.remainingSlopes = slopes.ofRemaining();
      }
    }
  }

  /** By input, with NaN for a category. */
  double[] at(Batch batch, int i, Predictive distribution) {
    Rates rates = rates(batch, i, distribution.meanSlopes());
    List<Share> shares = batch.shares(i);
    double globalNoise =
        batch.noise[i]
            / shares.stream().mapToDouble(share -> share.weight * share.noiseFactor).sum();
    double global = model.processVariance();
    double[] byAxis = new double[batch.width];
    double byGlobalNoise = 0;
    for (Share share : shares) {
      double noise = share.noiseFactor * globalNoise;
      double unit = share.remaining + noise;
      double variance = model.calibration().blend(share.estimate, global, share.remaining);
      double varianceSlope =
          model.calibration().blendSlope(share.estimate, global, share.remaining);
      addTo(
          byAxis,
          share.weightSlopes,
          rates.centre * share.mean
              + rates.remaining * share.remaining
              + rates.noise * noise
              + rates.scaled * variance * unit);
      addTo(byAxis, share.meanSlopes, share.weight * rates.centre);
      addTo(
          byAxis,
          share.remainingSlopes,
          share.weight * (rates.remaining + rates.scaled * (variance + varianceSlope * unit)));
      addTo(
          byAxis,
          share.estimateSlopes,
          share.weight * rates.scaled * unit * model.calibration().blend(1, 0, share.remaining));
      byGlobalNoise += share.weight * share.noiseFactor * (rates.noise + rates.scaled * variance);
    }
    double[] point = batch.location(i);
    double[] gradient = new double[point.length];
    embedding.pullBack(point, byAxis, rates.centre, gradient);
    if (transformed) {
      noiseField.addSlopes(point, byGlobalNoise * model.parameters().nugget(), gradient);
    }
    int exposure = model.index().process().warp().exposure();
    if (exposure >= 0) {
      gradient[exposure] += rates.centre / point[exposure];
    }
    for (int input : categories) {
      gradient[input] = Double.NaN;
    }
    return gradient;
  }

  /** The variance is c(U) P S, with U = R + N, P = Q / U or the global one, and S = R or U. */
  private Rates rates(Batch batch, int i, Predictive.MeanSlopes slopes) {
    double unit = batch.remaining[i] + batch.noise[i];
    if (slopes.byVariance() == 0 || unit == 0) {
      return new Rates(slopes.byCentre(), 0, 0, 0);
    }
    Calibration calibration = batch.own(model.calibration(), i);
    double factor = slopes.byVariance() * batch.factor(model.calibration(), i);
    double process = calibration.local() ? batch.localVariance[i] : model.processVariance();
    double share = latent ? batch.remaining[i] : unit;
    double byScaled = calibration.local() ? factor * share / unit : 0;
    double byUnit =
        process * (slopes.byVariance() * calibration.factorSlopeAt(unit) * share - byScaled);
    return new Rates(
        slopes.byCentre(),
        byUnit + factor * process,
        byUnit + (latent ? 0 : factor * process),
        byScaled);
  }

  private static void addTo(double[] sum, double[] slopes, double multiple) {
    for (int axis = 0; axis < slopes.length; axis++) {
      sum[axis] += multiple * slopes[axis];
    }
  }
}
