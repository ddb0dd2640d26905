package localgp.internal.engine;

import java.util.function.Predicate;
import java.util.function.Supplier;
import localgp.internal.cluster.TooManyRows;
import localgp.internal.command.Audience;
import localgp.internal.region.RegionSettings;
import localgp.settings.BadInputException;
import localgp.settings.Message;
import localgp.settings.Placement;
import localgp.settings.Settings;

/** Broadcasts a design if it fits, and otherwise partitions it, unless the settings say which. */
public final class DesignChoice {
  private DesignChoice() {}

  /**
   * Reads the training rows in one way or the other.
   *
   * @param broadcast refuses rows that do not fit, as soon as it knows
   * @param roomy tells whether rows that were not refused leave room for all that a fit may add
   */
  public static Training read(
      Placement wish,
      Settings settings,
      Supplier<Training> broadcast,
      Predicate<Training> roomy,
      Supplier<Training> partitioned,
      Audience audience) {
    if (wish == Placement.PARTITIONED) {
      return partitioned.get();
    }
    boolean free = wish == Placement.AUTO && RegionSettings.allowRegions(settings);
    try {
      Training whole = broadcast.get();
      if (!free || whole.count(0) <= settings.get(Settings.REGION_ROWS) || roomy.test(whole)) {
        return whole;
      }
    } catch (BadInputException refusal) {
      if (!TooManyRows.caused(refusal) || !RegionSettings.allowRegions(settings)) {
        throw refusal;
      } else if (!free) {
        throw BadInputException.of(
                "%s {design} partitioned needs no such memory.", refusal.message())
            .causedBy(refusal);
      }
    }
    audience.announce(
        Message.of(
                "The training rows are too many to broadcast, so they are partitioned (see {design}).")
            .spelled(audience.spelling()));
    return partitioned.get();
  }
}
