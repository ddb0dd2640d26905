package localgp.internal.engine;

import localgp.internal.predict.Emulator;
import localgp.internal.search.SearchLimits;
import localgp.settings.LocalMle;
import localgp.settings.Settings;

/** What a search per location costs. */
public final class SearchCosts {
  /** Rough, as it only sets the size of tasks. */
  private static final double SECONDS_PER_OPERATION = 1e-10;

  private static final int STEPS_PER_LOCAL_ESTIMATE = 50;

  private SearchCosts() {}

  public static double secondsPerLocation(Emulator model) {
    SearchLimits limits = SearchLimits.of(model.settings(), model.design().rows());
    double size = limits.size();
    double perPair = size / 2 + model.design().inputs() + 10;
    boolean refits = model.settings().get(Settings.LOCAL_MLE) != LocalMle.OFF;
    double pairs = size * (limits.candidates() + (refits ? STEPS_PER_LOCAL_ESTIMATE * size : 0));
    return SECONDS_PER_OPERATION * pairs * perPair;
  }
}
