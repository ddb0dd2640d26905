package localgp;

import localgp.internal.distribution.Predictive;
import localgp.internal.predict.Emulator;
import localgp.internal.predict.Predictions;
import localgp.internal.predict.Predictor;
import localgp.internal.search.Hiding;
import localgp.settings.Status;

/** Predicts one location at a time, with its diagnostics, and holds the last result. */
public final class Pointwise {
  private final Predictor predictor;
  private Predictions last;

  public Pointwise(Emulator model) {
    this(model, Hiding.NOTHING);
  }

  public Pointwise(Emulator model, Hiding hiding) {
    predictor = model.newPredictor(hiding);
    predictor.diagnose(true);
  }

  public void predict(double[] location) {
    last = predictor.predict(location, 1);
  }

  public void predictLeavingOut(int row) {
    last = predictor.predictLeavingOut(new int[] {row});
  }

  public Predictive distribution() {
    return last.at(0);
  }

  public double mean() {
    return last.at(0).mean();
  }

  public double variance() {
    return last.at(0).variance();
  }

  public double lower() {
    return last.at(0).lower();
  }

  public double upper() {
    return last.at(0).upper();
  }

  public double unitVariance() {
    return last.unitVariance(0);
  }

  public Status status() {
    return last.status(0);
  }

  public int[] rows() {
    return last.diagnostics(0).orElseThrow().rows().stream().mapToInt(row -> row).toArray();
  }

  public int examined() {
    return last.diagnostics(0).orElseThrow().examined();
  }

  public double[] theta() {
    return last.diagnostics(0).orElseThrow().theta().stream().mapToDouble(t -> t).toArray();
  }
}
