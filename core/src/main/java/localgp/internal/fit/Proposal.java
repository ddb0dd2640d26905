package localgp.internal.fit;

import localgp.settings.Setting;
import localgp.settings.Settings;
import localgp.settings.Toggle;

/** One kind of change that may make a process predict better. {@link Contest} judges it. */
interface Proposal {
  /** The option that governs it. */
  Setting<?> setting();

  /** Whether the settings ask for it, forbid it or leave it to the contest. */
  Toggle wish(Settings settings);

  /** Whether each change that it offers replaces the one before, rather than adding to it. */
  default boolean offersAlternatives() {
    return false;
  }

  /** Offers the contest any number of changes to its best process so far. */
  void propose(Contest contest);
}
