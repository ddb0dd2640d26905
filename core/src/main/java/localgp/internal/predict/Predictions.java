package localgp.internal.predict;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import localgp.internal.distribution.Predictive;
import localgp.internal.model.Calibration;
import localgp.settings.Settings;
import localgp.settings.Status;

/**
 * The predictions at a batch of locations, in their order and the user's units. With {@link
 * Status#MISSING_INPUT}, a location's numbers are NaN. For one thread.
 */
public final class Predictions {
  /** With more degrees of freedom, a 95% interval is within 0.5% of the normal one. */
  private static final double NEARLY_NORMAL = 60;

  private final Batch batch;
  private final Calibration calibration;
  private final double globalVariance;
  private final boolean latent;
  private final Predictive predictive;
  private int current = -1;

  Predictions(
      Batch batch,
      Calibration calibration,
      double globalVariance,
      boolean latent,
      Predictive predictive) {
    this.batch = batch;
    this.calibration = calibration;
    this.globalVariance = globalVariance;
    this.latent = latent;
    this.predictive = predictive;
  }

  public int count() {
    return batch.count;
  }

  /** The same posteriors under another calibration with the same kind of process variance. */
  public Predictions recalibrated(Calibration other) {
    return new Predictions(batch, other, globalVariance, latent, predictive.with(other.shift()));
  }

  /** A location's distribution. It is valid until that of another location is asked for. */
  public Predictive at(int i) {
    if (i != current) {
      current = i;
      double unit = unitVariance(i);
      double scale =
          batch.meansAlone
              ? 0
              : batch.factor(calibration, i) * processVariance(i, calibration.local());
      double variance = scale * (latent ? batch.remaining[i] : unit);
      double drift = latent ? predictive.drift() * scale * batch.noise[i] : 0;
      boolean missing = batch.status[i] == Status.MISSING_INPUT;
      predictive.set(
          missing ? Double.NaN : batch.mean[i] + drift,
          missing ? Double.NaN : variance,
          Math.min(tail(i), freedom(i, calibration.local())));
    }
    return predictive;
  }

  /**
   * The calibration's tails are those of new observations. A prediction averages the noise of many
   * rows, so the noise-free function keeps of their weight, 1 / freedom, only its share of the
   * variance: all in a gap or without noise, and next to none among many noisy rows.
   */
  private double tail(int i) {
    double tail = batch.own(calibration, i).tail();
    if (!latent || !(batch.noise[i] > 0)) {
      return tail;
    }
    double freedom = Math.rint(tail * unitVariance(i) / batch.remaining[i]);
    return freedom > Math.max(NEARLY_NORMAL, tail) ? Double.POSITIVE_INFINITY : freedom;
  }

  /** The quantile at the probability of this number among the settings'. */
  public double quantile(int i, int number) {
    return batch.details.quantile(number, at(i));
  }

  /**
   * The derivative of the mean by each input, or NaN for a category. The settings must ask for it.
   */
  public double[] gradient(int i) {
    return batch.status[i] == Status.MISSING_INPUT
        ? missing(batch.model.inputs())
        : Arrays.copyOf(batch.details.gradient(batch, i, at(i)), batch.model.inputs());
  }

  /** As many as the settings ask for, which must be some. */
  public double[] draws(int i) {
    return batch.status[i] == Status.MISSING_INPUT
        ? missing(batch.model.settings().get(Settings.DRAWS))
        : batch.details.draws(batch, i, at(i));
  }

  private static double[] missing(int count) {
    double[] values = new double[count];
    Arrays.fill(values, Double.NaN);
    return values;
  }

  public Status status(int i) {
    boolean unseen = batch.status[i] != Status.MISSING_INPUT && batch.isUnseen(calibration, i);
    return unseen ? Status.EXTRAPOLATED : batch.status[i];
  }

  /** Present if the predictor was asked for them, and the location has a prediction. */
  public Optional<Diagnostics> diagnostics(int i) {
    return batch.diagnostics.length == 0
        ? Optional.empty()
        : Optional.ofNullable(batch.diagnostics[i]);
  }

  /** Of a region: those from one location up to another, with its rows numbered as given. */
  public Posteriors posteriors(int from, int to, IntUnaryOperator sourceRow) {
    return new Posteriors(batch, from, to, sourceRow);
  }

  /** The posterior mean of the transformed response. */
  public double centre(int i) {
    return batch.mean[i];
  }

  /** A new observation's variance for a process variance of 1, before calibration. */
  public double unitVariance(int i) {
    return batch.remaining[i] + batch.noise[i];
  }

  /** The part of that which is noise. */
  public double unitNoise(int i) {
    return batch.noise[i];
  }

  public double processVariance(int i, boolean local) {
    return local ? batch.localVariance[i] : globalVariance;
  }

  /** Those of Student's t before calibration, or infinity for a normal prediction. */
  public double freedom(int i, boolean local) {
    return local && batch.status[i] != Status.MISSING_INPUT
        ? batch.freedom[i]
        : Double.POSITIVE_INFINITY;
  }
}
