package localgp.internal.holdout;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntPredicate;
import localgp.internal.model.Calibration;
import localgp.internal.model.Parameters;
import localgp.internal.model.PatchPlan;
import localgp.internal.predict.Emulator;
import localgp.settings.LocalMle;
import localgp.settings.Method;
import localgp.settings.ProcessVariance;
import localgp.settings.Settings;

/** Calibrates the very predictor that ships, on its own index, from rows that it could not see. */
public final class Calibrator {
  private final Groups groups;
  private final Function<Emulator, Situations> heldOut;

  private final BiFunction<Emulator, Calibration, Calibration> completion;

  /** {@code heldOut} predicts the held-out rows with a model whose calibration is the unit one. */
  public Calibrator(Groups groups, Function<Emulator, Situations> heldOut) {
    this(groups, heldOut, (model, calibration) -> calibration);
  }

  /** With a last step, which adds to such a model's calibration that of sources and forecasts. */
  Calibrator(
      Groups groups,
      Function<Emulator, Situations> heldOut,
      BiFunction<Emulator, Calibration, Calibration> completion) {
    this.completion = completion;
    this.groups = groups;
    this.heldOut = heldOut;
  }

  private static Emulator calibrated(Emulator model, Calibration calibration) {
    Parameters parameters = model.parameters();
    PatchPlan plan = parameters.patches();
    return model.with(
        model.method() == Method.PATCH && plan != null
            ? parameters.withPatches(plan.with(calibration), parameters.patchesPreferred())
            : parameters.withSearch(calibration));
  }

  private Situations situations(Emulator model, boolean local) {
    return heldOut.apply(calibrated(model, Calibration.unit(local)));
  }

  /** The model with its method calibrated. */
  public Emulator calibrate(Emulator model) {
    Optional<Boolean> given =
        model.settings().given(Settings.PROCESS_VARIANCE).map(ProcessVariance.LOCAL::equals);
    PatchPlan plan = model.parameters().patches();
    // An adapted patch has another covariance, to which the global variance does not belong.
    boolean adapted = model.method() == Method.PATCH && plan != null && plan.adapted();
    Situations situations = situations(model, given.orElse(true));
    boolean local = given.orElseGet(() -> adapted || situations.localIsBetter());
    // A local estimate of theta depends on which variance goes with it.
    boolean again =
        !local && given.isEmpty() && model.settings().get(Settings.LOCAL_MLE) != LocalMle.OFF;
    Calibration usual = (again ? situations(model, false) : situations).calibration(local);
    return calibrated(model, completion.apply(calibrated(model, Calibration.unit(local)), usual));
  }

  /** The model's calibration as it would be if only some rows were held out, for each choice. */
  List<Calibration> calibrationsFrom(Emulator model, List<IntPredicate> choices) {
    boolean local = model.calibration().local();
    Situations situations = situations(model, local);
    Calibration own = model.calibration();
    return choices.stream()
        .map(rows -> situations.only(rows).calibration(local).with(own.ofSources(), own.horizon()))
        .toList();
  }

  /** The groups that rows are held out with. */
  public Groups groups() {
    return groups;
  }
}
