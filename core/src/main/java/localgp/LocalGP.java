package localgp;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import localgp.internal.fit.Fitter;
import localgp.internal.model.Design;
import localgp.internal.predict.Emulator;
import localgp.internal.predict.Predictions;
import localgp.internal.predict.Predictor;
import localgp.settings.Kernel;
import localgp.settings.Settings;

/**
 * A fitted model. It is immutable, and any number of threads may predict with it at once.
 *
 * <pre>{@code
 * LocalGP model = LocalGP.fit(x, y, Settings.defaults());
 * Prediction prediction = model.predict(0.2, 0.3);
 * }</pre>
 */
public final class LocalGP {
  private final Emulator emulator;

  /** Predictors not in use. Unlike thread locals, they go when the model goes. */
  private final Queue<Predictor> idle = new ConcurrentLinkedQueue<>();

  private LocalGP(Emulator emulator) {
    this.emulator = emulator;
  }

  /**
   * Estimates whatever the settings leave open, and indexes the rows. The arrays are copied.
   *
   * @param inputs {@code inputs[row][input]}, in any units
   * @param response one value per row
   * @throws BadInputException if a value is not finite, or the shapes or settings disagree
   */
  public static LocalGP fit(double[][] inputs, double[] response, Settings settings) {
    return fit(Design.ofRows(inputs, response), settings);
  }

  /**
   * The same, with names for the columns of {@code inputs}, which are otherwise x1, x2 and so on.
   * Settings such as {@link Settings#PERIODIC} use them, and longitude and latitude are recognised
   * by them. A column that {@link Settings#NOISE_SD} names is no input, and locations leave it out.
   */
  public static LocalGP fit(
      List<String> names, double[][] inputs, double[] response, Settings settings) {
    return fit(Design.ofRows(inputs, response).named(names), settings);
  }

  private static LocalGP fit(Design design, Settings settings) {
    return new LocalGP(
        Fitter.fit(
            settings.given(Settings.NOISE_SD).map(design::withNoiseColumn).orElse(design),
            settings));
  }

  /**
   * Predicts at one location.
   *
   * @throws BadInputException if the location has the wrong number of inputs
   */
  public Prediction predict(double... location) {
    return predictAll(new double[][] {location}).get(0);
  }

  /**
   * Predicts at {@code locations[row][input]}, on this thread. The numbers are those of {@link
   * #predict}, but patches give them many times faster.
   *
   * @throws BadInputException if a location has the wrong number of inputs
   */
  public List<Prediction> predictAll(double[][] locations) {
    Predictor predictor = Objects.requireNonNullElseGet(idle.poll(), emulator::newPredictor);
    int inputs = emulator.design().inputs();
    List<Prediction> all = new ArrayList<>(locations.length);
    while (all.size() < locations.length) {
      int count = Math.min(emulator.batchRows(), locations.length - all.size());
      double[] flat = new double[count * inputs];
      for (int i = 0; i < count; i++) {
        System.arraycopy(emulator.checked(locations[all.size() + i]), 0, flat, i * inputs, inputs);
      }
      Predictions batch = predictor.predict(flat, count);
      for (int i = 0; i < count; i++) {
        all.add(new Prediction(batch.at(i), batch.status(i)));
      }
    }
    idle.add(predictor);
    return Collections.unmodifiableList(all);
  }

  /** What the fit chose or noticed, each in a sentence. */
  public List<String> findings() {
    return emulator.parameters().findings().stream()
        .map(finding -> finding.message().toString())
        .toList();
  }

  /** The training rows that were taken for outliers, counted from 0. */
  public List<Integer> discountedRows() {
    return emulator.parameters().process().discounted();
  }

  /** The kernel family, given or chosen. Of a sum of two kernels, it is the first's. */
  public Kernel kernel() {
    return emulator.parameters().kernel();
  }

  /** The squared lengthscale along each input, in its units; 1e100 where distance ignores it. */
  public List<Double> theta() {
    return emulator.parameters().theta();
  }

  /** The noise variance as a share of the process variance. */
  public double nugget() {
    return emulator.parameters().nugget();
  }
}
