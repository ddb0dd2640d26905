package localgp.internal.predict;

import static localgp.internal.simd.Simd.LOOPS;

import java.util.List;
import localgp.internal.distribution.Predictive;
import localgp.internal.draw.ErrorSampler;
import localgp.internal.draw.PriorField;
import localgp.internal.draw.Tails;
import localgp.internal.draw.Variates;
import localgp.internal.patch.Patch;
import localgp.settings.Settings;
import localgp.settings.Transform;
import org.jspecify.annotations.Nullable;

/**
 * Joint draws in the user's units. The {@link ErrorSampler} gives each location a standard normal
 * error, correlated with the others' as their real errors are. The draw is the value that has this
 * rank in the location's own calibrated distribution. For one thread.
 */
final class Draws {
  /** A smaller variance is rounding, by which errors must not be divided. */
  private static final double LEAST_VARIANCE = 1e-15;

  private final Emulator model;
  private final int count;
  private final boolean latent;
  private final boolean logarithmic;
  private final boolean outcomes;
  private final PriorField field;
  private final ErrorSampler sampler;

  /**
   * The batch's points, until a sub-design needs the prior there. A blend of regions never does.
   */
  private double @Nullable [] waiting;

  private double[][] commonPrior = {};

  Draws(Emulator model) {
    this.model = model;
    count = model.settings().get(Settings.DRAWS);
    latent = model.settings().get(Settings.LATENT);
    logarithmic = model.index().process().warp().transform() == Transform.LOG;
    outcomes = model.index().process().warp().link().isPresent();
    field = model.drawing().field();
    sampler =
        new ErrorSampler(
            model.index().space(), field, model.subDesignRows(), model.drawing().keptBytes());
  }

  void begin(Batch batch) {
    waiting = batch.points;
  }

  void end() {
    waiting = null;
    commonPrior = new double[0][];
  }

  /** Gives shares of one sub-design their errors. It is a cell's, or with -1 one location's. */
  void add(Patch patch, int cell, List<Share> shares, Batch batch) {
    if (waiting != null) {
      commonPrior = sampler.commonPrior(waiting);
      waiting = null;
    }
    sampler.draw(
        cell < 0
            ? sampler.prepare(patch)
            : model.drawing().patches().get(cell, key -> sampler.prepare(patch)).join(),
        batch.points,
        commonPrior,
        shares.stream().mapToInt(share -> share.location).toArray(),
        (number, errors, variance) -> {
          shares.get(number).errors = errors;
          shares.get(number).errorDeviation = Math.sqrt(Math.max(variance, LEAST_VARIANCE));
        });
  }

  double[] at(Batch batch, int i, Predictive distribution) {
    double[] draws = standardErrors(batch.shares(i));
    long key = noiseKey(batch.location(i));
    if (!latent && batch.noise[i] > 0) {
      addNoise(draws, batch.noise[i] / (batch.remaining[i] + batch.noise[i]), new Variates(key));
    }
    Variates luck = new Variates(Variates.key(key, 0));
    Tails tails = Tails.of(distribution.freedom());
    double taming = logarithmic ? tails.tamingFor(distribution.deviation()) : 0;
    for (int draw = 0; draw < count; draw++) {
      draws[draw] =
          distribution.draw(
              logarithmic ? tails.tamedError(draws[draw], taming) : tails.error(draws[draw]),
              outcomes ? luck.normal() : 0);
    }
    return draws;
  }

  /**
   * The blend of the shares' errors, with a variance of 1. Were they perfectly correlated, its
   * deviation would be the blend of theirs. How far it falls short shows in the first draws.
   */
  private double[] standardErrors(List<Share> shares) {
    double[] blend = new double[Math.max(count, PriorField.LEAST_DRAWS)];
    double deviation = 0;
    double apart = 0;
    for (Share share : shares) {
      LOOPS.combine(blend, 1, share.errors, share.weight, 0, blend.length);
      deviation += share.weight * share.errorDeviation;
      apart += share.weight / share.errorDeviation * squares(share.errors);
    }
    if (shares.size() > 1 && apart > 0) {
      deviation = Math.sqrt(deviation * squares(blend) / apart);
    }
    double[] errors = new double[count];
    for (int draw = 0; draw < count && deviation > 0; draw++) {
      errors[draw] = blend[draw] / deviation;
    }
    return errors;
  }

  private static double squares(double[] errors) {
    return LOOPS.dot(errors, errors, PriorField.LEAST_DRAWS);
  }

  /** A location's noise follows from its inputs, since nothing else is the same in every run. */
  private long noiseKey(double[] location) {
    long key = field.key(PriorField.Use.LOCATION_NOISE, 0);
    for (double value : location) {
      key = Variates.key(key, Double.doubleToLongBits(value + 0.0));
    }
    return key;
  }

  private static void addNoise(double[] errors, double share, Variates random) {
    double signal = Math.sqrt(1 - share);
    double noise = Math.sqrt(share);
    for (int draw = 0; draw < errors.length; draw++) {
      errors[draw] = signal * errors[draw] + noise * random.normal();
    }
  }
}
