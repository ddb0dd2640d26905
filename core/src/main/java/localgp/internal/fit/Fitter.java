package localgp.internal.fit;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import localgp.internal.fit.choose.FamilyChoice;
import localgp.internal.fit.choose.MethodChoice;
import localgp.internal.fit.choose.Methods;
import localgp.internal.fit.declare.DeclaredFamily;
import localgp.internal.fit.declare.DeclaredInputs;
import localgp.internal.fit.declare.Given;
import localgp.internal.fit.sample.Shuffle;
import localgp.internal.frozen.FrozenPatches;
import localgp.internal.frozen.GivenThetaFit;
import localgp.internal.frozen.Trials;
import localgp.internal.holdout.Calibrator;
import localgp.internal.holdout.Folds;
import localgp.internal.holdout.Groups;
import localgp.internal.input.InputMap;
import localgp.internal.model.Calibration;
import localgp.internal.model.Design;
import localgp.internal.model.Origin;
import localgp.internal.model.Parameters;
import localgp.internal.model.ProcessModel;
import localgp.internal.predict.DesignIndex;
import localgp.internal.predict.Emulator;
import localgp.settings.Family;
import localgp.settings.Method;
import localgp.settings.Settings;
import localgp.settings.Toggle;
import org.jspecify.annotations.Nullable;

/**
 * Estimates whatever the settings leave open, and keeps what they give. The same data, settings and
 * seed give the same model, on any number of cores.
 */
public final class Fitter {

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
    settings.check();
    List<Double> codes = new Given(settings).codes(design);
    Function<Family, Emulator> as =
        family -> fit(design, settings.with(Settings.FAMILY, family), codes);
    Family family = DeclaredFamily.of(design, settings, codes);
    return family == Family.AUTO
        ? FamilyChoice.of(as.apply(Family.GAUSSIAN), () -> as.apply(Family.COUNT))
        : as.apply(family);
  }

  private static Emulator fit(Design design, Settings settings, List<Double> codes) {
    Fitter fitter = new Fitter(design, settings);
    Parameters parameters = fitter.estimate(codes);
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
            ? Methods.suits(parameters.patches(), settings)
            : parameters.search() != null;
    if (ready) {
      return new Emulator(new DesignIndex(design, parameters.process()), parameters, settings);
    }
    Calibration own = parameters.calibration();
    return new Fitter(design, settings.with(Settings.FAMILY, parameters.process().warp().family()))
        .complete(parameters, own.measured() ? Optional.empty() : Optional.of(own));
  }

  private Parameters estimate(List<Double> codes) {
    if (given.isFrozen(design) && GivenThetaFit.appliesTo(given.settings())) {
      return GivenThetaFit.fit(design, given, this::order);
    }
    DeclaredInputs declared = new DeclaredInputs(design, given.settings());
    return new ProcessFit(
            design,
            given,
            declared,
            groups(declared.inputs(), given.isFrozen(design)),
            order(),
            codes)
        .fit();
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
    Methods methods = new Methods(index, parameters, settings);
    ProcessModel process = parameters.process();
    if (!patches) {
      return calibrator(process).calibrate(new Emulator(index, parameters, settings));
    } else if (fixed.isPresent()) {
      return methods.patches(fixed.get());
    }
    return process.origin() == Origin.AUTOMATIC
        ? MethodChoice.of(methods, given, folds(process), method == Method.AUTO)
        : new FrozenPatches(methods, trials(process)).choose(given);
  }

  /** What calibrated a model, and can do so again on other rows. */
  public static Calibrator calibratorOf(Emulator model) {
    ProcessModel process = model.parameters().process();
    return new Fitter(
            model.design(), model.settings().with(Settings.FAMILY, process.warp().family()))
        .calibrator(process);
  }

  private Calibrator calibrator(ProcessModel process) {
    return process.origin() == Origin.AUTOMATIC
        ? folds(process).calibrator()
        : trials(process).calibrator(List.of());
  }

  private Trials trials(ProcessModel process) {
    return new Trials(
        Shuffle.without(order(), process.discounted()),
        process.classic() ? Groups.NONE : groups(process.inputs(), true));
  }

  private Folds folds(ProcessModel process) {
    return Folds.of(
        design,
        process,
        groups(process.inputs(), false),
        Shuffle.without(order(), process.discounted()));
  }

  private int[] order() {
    order =
        order == null
            ? Shuffle.of(design, given.settings().get(Settings.SEED), given.needsStandIns(design))
            : order;
    return order;
  }

  private Groups groups(InputMap inputs, boolean frozen) {
    if (groups == null) {
      groups =
          given.settings().get(Settings.GROUPS) == Toggle.OFF
              ? Groups.NONE
              : frozen ? Trials.groups(design, inputs) : Groups.recognise(design, inputs);
    }
    return groups;
  }
}
