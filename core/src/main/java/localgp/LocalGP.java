package localgp;

import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import localgp.internal.fit.Fitter;
import localgp.internal.model.Design;
import localgp.internal.predict.Emulator;
import localgp.internal.predict.LocalPredictor;
import localgp.settings.BadInputException;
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
  private final Queue<LocalPredictor> idle = new ConcurrentLinkedQueue<>();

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
    Design design = Design.ofRows(inputs, response);
    return new LocalGP(Emulator.of(design, Fitter.fit(design, settings), settings));
  }

  /**
   * Searches for the location's sub-design, and predicts from it.
   *
   * @throws BadInputException if the location has the wrong number of inputs
   */
  public Prediction predict(double... location) {
    LocalPredictor predictor = Objects.requireNonNullElseGet(idle.poll(), emulator::newPredictor);
    predictor.predict(location);
    Prediction prediction = new Prediction(predictor);
    idle.add(predictor);
    return prediction;
  }

  /** The kernel family, given or chosen. */
  public Kernel kernel() {
    return emulator.parameters().kernel();
  }

  /** One squared lengthscale per input, in the inputs' units. */
  public List<Double> theta() {
    return emulator.parameters().theta();
  }

  /** The noise variance as a share of the process variance. */
  public double nugget() {
    return emulator.parameters().nugget();
  }
}
