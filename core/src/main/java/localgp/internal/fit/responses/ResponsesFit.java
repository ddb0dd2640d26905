package localgp.internal.fit.responses;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import localgp.internal.fit.Fitter;
import localgp.internal.model.Design;
import localgp.internal.model.Parameters;
import localgp.internal.predict.Emulators;
import localgp.settings.BadInputException;
import localgp.settings.LocalMle;
import localgp.settings.Setting;
import localgp.settings.Settings;
import localgp.settings.Toggle;

/**
 * Fits or opens the responses of one model: each by itself, with a {@link SharedKernel}, or {@link
 * Correlated}.
 */
public final class ResponsesFit {
  private final List<Design> designs;
  private final List<String> names;
  private final Settings settings;

  /** Each design has the same inputs, and the rows in which its named response has a value. */
  public ResponsesFit(List<Design> designs, List<String> names, Settings settings) {
    check(designs.size(), settings);
    this.designs = designs;
    this.names = names;
    this.settings = settings;
  }

  /** Refuses settings that so many responses cannot have. */
  public static void check(int responses, Settings settings) {
    settings.check();
    Emulators.requireWithinLimits(responses, settings);
    if (!settings.get(Settings.SHARED_KERNEL)) {
      return;
    }
    if (settings.given(Settings.SOURCE).isPresent()) {
      throw BadInputException.of(
          "{source} gives each response a covariance of its own, so it cannot go with {shared-kernel}. Leave one out.");
    }
    Setting<?> own =
        settings.get(Settings.ADAPT) == Toggle.ON
            ? Settings.ADAPT
            : settings.get(Settings.LOCAL_MLE) != LocalMle.OFF
                ? Settings.LOCAL_MLE
                : settings.given(Settings.NOISE_SD).isPresent() ? Settings.NOISE_SD : null;
    if (own != null) {
      throw BadInputException.of(
          "%s gives each response a covariance of its own, so it cannot go with {shared-kernel}. Leave one out.",
          own);
    }
  }

  public Emulators fit() {
    if (correlated()) {
      return new Correlated(designs, names, settings).fit();
    }
    return Emulators.joined(
        shared()
            ? new SharedKernel(this).fit()
            : each(at -> Fitter.fit(designs.get(at), settings)));
  }

  /** See {@link Fitter#open}. */
  public Emulators open(List<Parameters> saved) {
    if (correlated()) {
      return new Correlated(designs, names, settings).open(saved);
    }
    return Emulators.joined(
        shared()
            ? new SharedKernel(this).open(saved)
            : each(at -> Fitter.open(designs.get(at), saved.get(at), settings)));
  }

  private boolean correlated() {
    return designs.size() > 1 && settings.get(Settings.CORRELATED);
  }

  private boolean shared() {
    return designs.size() > 1 && settings.get(Settings.SHARED_KERNEL);
  }

  List<Design> designs() {
    return designs;
  }

  Settings settings() {
    return settings;
  }

  /** Works on the responses in turn. Among several, a refusal says which it is of. */
  <T> List<T> each(IntFunction<T> work) {
    List<T> results = new ArrayList<>();
    for (int at = 0; at < designs.size(); at++) {
      try {
        results.add(work.apply(at));
      } catch (BadInputException e) {
        throw designs.size() == 1
            ? e
            : BadInputException.of("For the response '%s': %s", names.get(at), e.message())
                .causedBy(e);
      }
    }
    return results;
  }
}
