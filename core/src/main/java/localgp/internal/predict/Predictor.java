package localgp.internal.predict;

import java.util.function.IntConsumer;
import java.util.function.IntUnaryOperator;
import localgp.internal.distribution.Predictive;
import localgp.internal.kernel.Parameter;
import localgp.internal.model.Calibration;
import localgp.internal.model.Embedding;
import localgp.internal.model.NoiseField;
import localgp.internal.model.Observations;
import localgp.internal.model.ProcessModel;
import localgp.settings.Settings;
import localgp.settings.Status;

/** Predicts batches of locations, and owns the scratch space for that. For one thread. */
public final class Predictor {
  private final DesignIndex index;
  private final Conditioner conditioner;
  private final Calibration calibration;
  private final Embedding embedding;
  private final NoiseField.Evaluator noiseField;
  private final Predictive predictive;
  private final boolean latent;
  private final double nugget;
  private final double variance;
  private final double[] point;
  private final double[] axes;
  private boolean diagnostics;
  private IntConsumer progress = finished -> {};

  Predictor(
      DesignIndex index, Conditioner conditioner, Calibration calibration, Settings settings) {
    this.index = index;
    this.conditioner = conditioner;
    this.calibration = calibration;
    ProcessModel process = index.process();
    embedding = new Embedding(process);
    noiseField = process.noise().evaluator();
    predictive = new Predictive(process.warp(), settings.get(Settings.LEVEL));
    latent = settings.get(Settings.LATENT);
    nugget = process.values().get(Parameter.NUGGET);
    variance = process.values().get(Parameter.VARIANCE);
    point = new double[index.design().inputs()];
    axes = new double[embedding.covariance().width()];
  }

  /** Later predictions come with {@link Diagnostics}, or without. */
  public void diagnose(boolean wanted) {
    diagnostics = wanted;
  }

  /** The listener is told often of locations that are finished. It may throw to stop the work. */
  public void reportTo(IntConsumer listener) {
    progress = listener;
  }

  /** Predicts at the first {@code count} locations, whose inputs lie one location after another. */
  public Predictions predict(double[] locations, int count) {
    Batch batch = new Batch(count, axes.length, diagnostics);
    for (int i = 0; i < count; i++) {
      System.arraycopy(locations, i * point.length, point, 0, point.length);
      place(batch, i, -1, index.typicalKnownNoise());
    }
    return finish(batch);
  }

  /** Predicts rows of the design, each without itself and its repeats. */
  public Predictions predictLeavingOut(int[] rows) {
    return predictRows(rows, index::position);
  }

  /** Predicts rows of the design that this predictor's {@link Hiding} already hides. */
  public Predictions predictHidden(int[] rows) {
    return predictRows(rows, row -> -1);
  }

  private Predictions predictRows(int[] rows, IntUnaryOperator leftOut) {
    Batch batch = new Batch(rows.length, axes.length, diagnostics);
    for (int i = 0; i < rows.length; i++) {
      index.design().copyRow(rows[i], point);
      place(
          batch,
          i,
          leftOut.applyAsInt(rows[i]),
          Observations.knownNoise(index.design(), index.process().warp(), rows[i]));
    }
    return finish(batch);
  }

  private void place(Batch batch, int i, int leftOut, double knownNoise) {
    batch.leftOut[i] = leftOut;
    if (!isComplete(point)) {
      batch.status[i] = Status.MISSING_INPUT;
      return;
    }
    batch.mean[i] = embedding.apply(point, axes);
    System.arraycopy(axes, 0, batch.points, i * axes.length, axes.length);
    batch.noise[i] =
        nugget * noiseField.factorAt(point)
            + (knownNoise > 0 && variance > 0 ? knownNoise / variance : 0);
    batch.status[i] =
        index.domain().contains(point, embedding.features()) ? Status.OK : Status.EXTRAPOLATED;
  }

  static boolean isComplete(double[] location) {
    for (double value : location) {
      if (!Double.isFinite(value)) {
        return false;
      }
    }
    return true;
  }

  private Predictions finish(Batch batch) {
    conditioner.condition(batch, progress);
    return new Predictions(batch, calibration, variance, latent, predictive.copy());
  }
}
