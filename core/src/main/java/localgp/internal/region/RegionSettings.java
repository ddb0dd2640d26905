package localgp.internal.region;

import localgp.settings.BadInputException;
import localgp.settings.Message;
import localgp.settings.Method;
import localgp.settings.Placement;
import localgp.settings.Settings;

/** The settings that a partitioned design can have. */
public final class RegionSettings {
  private RegionSettings() {}

  /** Whether they ask only for rows near a location, which its region has. */
  public static boolean allowRegions(Settings settings) {
    return settings.get(Settings.METHOD) != Method.FEATURE
        && settings.get(Settings.CANDIDATES) != Settings.ALL_ROWS;
  }

  /** Refuses those that do not. */
  public static void check(Settings settings) {
    if (!allowRegions(settings)) {
      throw BadInputException.of(
          "%s needs all the training rows in one JVM, so it cannot go with a partitioned design."
              + " Leave it out, or fit with {design} broadcast.",
          Message.of(
              settings.get(Settings.METHOD) == Method.FEATURE
                  ? "{method} feature"
                  : "{candidates} all"));
    }
  }

  /** For a caller that holds all the rows in one JVM. */
  public static void requireNotPartitioned(Settings settings) {
    if (settings.get(Settings.DESIGN) == Placement.PARTITIONED) {
      throw BadInputException.of(
          "{design} partitioned needs Spark to hold the rows. Use the command line or the Spark ML"
              + " stage, or leave it out.");
    }
  }
}
