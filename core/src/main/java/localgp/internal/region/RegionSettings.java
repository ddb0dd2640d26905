package localgp.internal.region;

import java.util.Optional;
import java.util.stream.Stream;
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
    return needsAllRows(settings).isEmpty();
  }

  /** A scarce source's rows count from far away. */
  private static Optional<String> needsAllRows(Settings settings) {
    return Stream.of(
            settings.get(Settings.METHOD) == Method.FEATURE ? "{method} feature" : "",
            settings.get(Settings.CANDIDATES) == Settings.ALL_ROWS ? "{candidates} all" : "",
            settings.given(Settings.SOURCE).isPresent() ? "{source}" : "",
            settings.get(Settings.CORRELATED) ? "{correlated}" : "")
        .filter(option -> !option.isEmpty())
        .findFirst();
  }

  /** Refuses those that do not. */
  public static void check(Settings settings) {
    if (!allowRegions(settings)) {
      throw BadInputException.of(
          "%s needs all the training rows in one JVM, so it cannot go with a partitioned design."
              + " Leave it out, or fit with {design} broadcast.",
          Message.of(needsAllRows(settings).orElseThrow()));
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
