package localgp.internal.fit;

import java.util.List;
import java.util.Optional;
import localgp.internal.holdout.Calibrator;
import localgp.internal.holdout.Groups;
import localgp.internal.input.InputMap;
import localgp.internal.model.Calibration;
import localgp.internal.model.Design;
import localgp.internal.model.Parameters;
import localgp.internal.model.ProcessModel;
import localgp.internal.predict.DesignIndex;
import localgp.internal.predict.Emulator;
import localgp.settings.Method;
import localgp.settings.Settings;
import localgp.settings.Toggle;
import org.jspecify.annotations.Nullable;

/**
 * Estimates whatever the settings leave open, and keeps what they give. The same data, settings and
 * seed give the same model, on any number of cores.
 */
public final class Fitter {
  /** Fewer distinct points tell nothing about the covariance, and the neutral guess stands. */
  static final int LEAST_POINTS = 4;

  private final Design design;
  private final Given given;
  private int @Nullable [] order;
  private @Nullable Groups groups;

  private Fitter(Design design, Settings settings) {
    settings.check();
    this.design = design;
    given = new Given(settings);
  }

  /** Fits a model, and indexes the design once for both its calibration and its predictions. */
  public static Emulator fit(Design design, Settings settings) {
    Fitter fitter = new Fitter(design, settings);
    Parameters parameters = fitter.estimate();
    boolean calibrate = !fitter.given.uncalibrated() && parameters.processVariance() > 0;
    return fitter.complete(
        parameters,
        calibrate ? Optional.empty() : Optional.of(Calibration.none(fitter.given.localVariance())));
  }

  /**
   * Indexes the design of a saved model. If the settings ask for patches and it has none, or the
   * reverse, that method is prepared and calibrated now.
   */
  public static Emulator open(Design design, Parameters parameters, Settings settings) {
    boolean ready =
        parameters.method(settings) == Method.PATCH
            ? MethodChoice.suits(parameters.patches(), settings)
            : parameters.search() != null;
    if (ready) {
      return new Emulator(new DesignIndex(design, parameters.process()), parameters, settings);
    }
    Calibration own = parameters.calibration();
    return new Fitter(design, settings)
        .complete(parameters, own.measured() ? Optional.empty() : Optional.of(own));
  }

  /** Whether the method can use a covariance that is more than one kernel. */
  static boolean allowsSums(Settings settings) {
    return settings.get(Settings.METHOD) != Method.FEATURE;
  }

  private Parameters estimate() {
    if (GivenThetaFit.appliesTo(given.settings())) {
      return GivenThetaFit.fit(design, given, this::order);
    }
    DeclaredInputs declared = new DeclaredInputs(design, given.settings());
    return AutomaticFit.fit(design, given, order(), declared, groups(declared.inputs()));
  }

  /**
   * Indexes the design and prepares the method, with a fixed calibration or else a measured one.
   */
  private Emulator complete(Parameters parameters, Optional<Calibration> fixed) {
    Settings settings = given.settings();
    DesignIndex index = new DesignIndex(design, parameters.process());
    boolean fresh = parameters.search() == null && parameters.patches() == null;
    Method method = fresh ? Parameters.methodAskedFor(settings) : parameters.method(settings);
    boolean patches = method == Method.PATCH || method == Method.AUTO;
    if (fixed.isPresent() && !patches) {
      return new Emulator(index, parameters.withSearch(fixed.get()), settings);
    }
    Calibrator calibrator = calibrator(parameters.process());
    MethodChoice choice = new MethodChoice(index, parameters, given, calibrator);
    if (!patches) {
      return calibrator.calibrate(new Emulator(index, parameters, settings), List.of());
    }
    return fixed.map(choice::plain).orElseGet(() -> choice.choose(method == Method.AUTO));
  }

  /** What calibrated a model, and can do so again on other rows. */
  public static Calibrator calibratorOf(Emulator model) {
    return new Fitter(model.design(), model.settings()).calibrator(model.parameters().process());
  }

  private Calibrator calibrator(ProcessModel process) {
    return new Calibrator(
        Shuffle.without(order(), process.discounted()),
        process.classic() ? Groups.NONE : groups(process.inputs()));
  }

  private int[] order() {
    order = order == null ? Shuffle.of(design, given.settings().get(Settings.SEED)) : order;
    return order;
  }

  private Groups groups(InputMap inputs) {
    if (groups == null) {
      groups =
          given.settings().get(Settings.GROUPS) == Toggle.OFF
              ? Groups.NONE
              : Groups.recognise(design, inputs);
    }
    return groups;
  }
}
