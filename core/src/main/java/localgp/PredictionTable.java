package localgp;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import localgp.internal.distribution.Predictive;
import localgp.internal.predict.Emulator;
import localgp.internal.predict.Emulators;
import localgp.internal.predict.Predictions;
import localgp.internal.predict.Predictors;
import localgp.settings.Settings;
import localgp.settings.Status;

/**
 * What {@link Prediction} says, for many locations at once. Each array goes by location first. The
 * arrays are not copied, and are the caller's to keep or change.
 */
public final class PredictionTable {
  private static final double[] NONE = {};

  /** The most memory that a batch's gradients, draws and further responses take. */
  private static final long BATCH_BYTES = 64L << 20;

  private final double[] means;
  private final double[] variances;
  private final double[] lowers;
  private final double[] uppers;
  private final double[] probabilitiesAbove;
  private final double[][] quantiles;
  private final double[][] gradients;
  private final double[][] draws;
  private final Status[] statuses;

  private PredictionTable(int rows) {
    means = new double[rows];
    variances = new double[rows];
    lowers = new double[rows];
    uppers = new double[rows];
    probabilitiesAbove = new double[rows];
    quantiles = new double[rows][];
    gradients = new double[rows][];
    draws = new double[rows][];
    statuses = new Status[rows];
  }

  /** One for each response. */
  static List<PredictionTable> of(Emulators model, Predictors predictors, double[][] locations) {
    List<PredictionTable> tables =
        Stream.generate(() -> new PredictionTable(locations.length))
            .limit(model.each().size())
            .toList();
    int inputs = model.leader().inputs();
    int most =
        (int) Math.min(model.batchRows(), 1 + BATCH_BYTES / (1 + model.furtherBytesPerLocation()));
    for (int first = 0; first < locations.length; first += most) {
      int count = Math.min(most, locations.length - first);
      double[] flat = new double[count * inputs];
      for (int i = 0; i < count; i++) {
        for (Emulator each : model.each()) {
          each.checked(locations[first + i]);
        }
        System.arraycopy(locations[first + i], 0, flat, i * inputs, inputs);
      }
      List<Predictions> batches = predictors.predict(flat, count);
      for (int response = 0; response < tables.size(); response++) {
        tables
            .get(response)
            .fill(first, batches.get(response), model.each().get(response).settings());
      }
    }
    return tables;
  }

  private void fill(int first, Predictions batch, Settings settings) {
    int probabilities = settings.given(Settings.QUANTILES).orElse(List.of()).size();
    double above = settings.given(Settings.ABOVE).orElse(Double.NaN);
    boolean sloped = settings.get(Settings.GRADIENT);
    boolean meanOnly = settings.get(Settings.MEAN_ONLY);
    boolean drawn = settings.get(Settings.DRAWS) > 0;
    for (int i = 0, row = first; i < batch.count(); i++, row++) {
      Predictive distribution = batch.at(i);
      means[row] = distribution.mean();
      variances[row] = meanOnly ? Double.NaN : distribution.variance();
      lowers[row] = meanOnly ? Double.NaN : distribution.lower();
      uppers[row] = meanOnly ? Double.NaN : distribution.upper();
      probabilitiesAbove[row] = Double.isNaN(above) ? above : distribution.probabilityAbove(above);
      quantiles[row] = probabilities == 0 ? NONE : new double[probabilities];
      for (int number = 0; number < probabilities; number++) {
        quantiles[row][number] = batch.quantile(i, number);
      }
      gradients[row] = sloped ? batch.gradient(i) : NONE;
      draws[row] = drawn ? batch.draws(i) : NONE;
      statuses[row] = batch.status(i);
    }
  }

  public double[] means() {
    return means;
  }

  public double[] variances() {
    return variances;
  }

  public double[] lowers() {
    return lowers;
  }

  public double[] uppers() {
    return uppers;
  }

  public double[] probabilitiesAbove() {
    return probabilitiesAbove;
  }

  public double[][] quantiles() {
    return quantiles;
  }

  public double[][] gradients() {
    return gradients;
  }

  public double[][] draws() {
    return draws;
  }

  public List<Status> statuses() {
    return Arrays.asList(statuses);
  }
}
