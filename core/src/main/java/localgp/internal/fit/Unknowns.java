package localgp.internal.fit;

import java.util.OptionalDouble;
import localgp.settings.Kernel;
import localgp.settings.ProcessVariance;
import localgp.settings.Settings;

/** Which parts of the covariance the user left open. */
record Unknowns(
    boolean family, boolean power, boolean theta, boolean nugget, OptionalDouble givenVariance) {

  static Unknowns of(Settings settings) {
    Kernel kernel = settings.get(Settings.KERNEL);
    return new Unknowns(
        kernel == Kernel.AUTO,
        kernel == Kernel.POWER_EXPONENTIAL && settings.given(Settings.POWER).isEmpty(),
        settings.given(Settings.THETA).isEmpty(),
        settings.given(Settings.NUGGET).isEmpty(),
        settings.given(Settings.PROCESS_VARIANCE).orElse(ProcessVariance.GLOBAL).value());
  }

  /** Whether anything is open but the process variance. */
  boolean anyInCorrelation() {
    return family || power || theta || nugget;
  }
}
