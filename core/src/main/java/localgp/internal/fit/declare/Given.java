package localgp.internal.fit.declare;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import localgp.internal.kernel.Parameter;
import localgp.internal.kernel.Values;
import localgp.internal.model.Design;
import localgp.internal.outlier.Codes;
import localgp.settings.BadInputException;
import localgp.settings.Family;
import localgp.settings.Kernel;
import localgp.settings.Method;
import localgp.settings.Outliers;
import localgp.settings.ProcessVariance;
import localgp.settings.Settings;

/** Which parts of the covariance the user gave. */
public record Given(Settings settings) {
  /** The families that {@link Kernel#AUTO} chooses among, from the roughest. */
  public static final List<Kernel> FAMILIES =
      List.of(Kernel.EXPONENTIAL, Kernel.MATERN32, Kernel.MATERN52, Kernel.GAUSSIAN);

  public boolean family() {
    return settings.get(Settings.KERNEL) != Kernel.AUTO;
  }

  public boolean theta() {
    return settings.given(Settings.THETA).isPresent();
  }

  public OptionalDouble variance() {
    return settings.given(Settings.PROCESS_VARIANCE).orElse(ProcessVariance.GLOBAL).value();
  }

  public boolean localVariance() {
    return settings.given(Settings.PROCESS_VARIANCE).equals(Optional.of(ProcessVariance.LOCAL));
  }

  public List<Kernel> families() {
    return family() ? List.of(settings.get(Settings.KERNEL)) : FAMILIES;
  }

  /** Whether the responses are not all plain numbers. The family must be settled. */
  public boolean needsStandIns(Design design) {
    return binary() || settings.get(Settings.FAMILY) == Family.COUNT || design.sides().isPresent();
  }

  /** Whether a release could make this fit, whose numbers must then stay. */
  public boolean isFrozen(Design design) {
    return theta() && !needsStandIns(design);
  }

  /** The responses that are taken for codes of a failure. */
  public List<Double> codes(Design design) {
    return !theta() && settings.get(Settings.OUTLIERS) == Outliers.DISCOUNT
        ? Codes.in(design)
        : List.of();
  }

  private boolean binary() {
    return settings.get(Settings.FAMILY) == Family.BINARY;
  }

  /** The nugget and the power, as far as they are to be estimated. */
  public List<Parameter> open() {
    List<Parameter> open = new ArrayList<>();
    // The noise of a yes or no is its link's, from which no further noise can be told.
    if (settings.given(Settings.NUGGET).isEmpty() && !binary()) {
      open.add(Parameter.NUGGET);
    }
    if (settings.get(Settings.KERNEL) == Kernel.POWER_EXPONENTIAL
        && settings.given(Settings.POWER).isEmpty()) {
      open.add(Parameter.POWER);
    }
    return open;
  }

  /** Whether the method can use a covariance that is more than one kernel. */
  public boolean allowsSums() {
    return settings.get(Settings.METHOD) != Method.FEATURE;
  }

  /** Whether patches may change a covariance of which the user gave no number. */
  public boolean mayAdapt() {
    return !theta()
        && settings.given(Settings.NUGGET).isEmpty()
        && (localVariance() || settings.given(Settings.PROCESS_VARIANCE).isEmpty());
  }

  /** Whether nothing is left to estimate or to calibrate. */
  public boolean everything() {
    return family() && theta() && open().isEmpty() && (localVariance() || variance().isPresent());
  }

  /** Whether the variances are to be left as the model has them. */
  public boolean uncalibrated() {
    return everything() || variance().isPresent();
  }

  /** The given family, power, nugget and variance, with neutral guesses for the others. */
  public Values start(double guessedVariance) {
    return Values.of(family() ? settings.get(Settings.KERNEL) : Kernel.MATERN32)
        .with(
            Parameter.POWER,
            settings.given(Settings.POWER).orElse(open().contains(Parameter.POWER) ? 1.5 : 2))
        .with(Parameter.NUGGET, settings.given(Settings.NUGGET).orElse(binary() ? 1e-8 : 1e-3))
        .with(Parameter.VARIANCE, variance().orElse(guessedVariance));
  }

  /** The given theta, for each of so many inputs. */
  public List<Double> thetaOf(int inputs) {
    List<Double> theta = settings.get(Settings.THETA);
    if (theta.size() != 1 && theta.size() != inputs) {
      throw BadInputException.of(
          "{theta} has %d values, but there are %d inputs. Give one value, or one per input.",
          theta.size(), inputs);
    }
    return theta.size() == 1 ? Collections.nCopies(inputs, theta.get(0)) : theta;
  }
}
