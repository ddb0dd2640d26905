package localgp.internal.fit.choose;

import java.util.Optional;
import localgp.internal.fit.declare.Given;
import localgp.internal.fit.estimate.Ascent;
import localgp.settings.Setting;
import localgp.settings.Toggle;

/** One kind of change that may make a process predict better. {@link Contest} judges it. */
interface Proposal {
  /** The option that governs it. */
  Setting<?> setting();

  /** Whether the settings ask for it, forbid it or leave it to the contest. */
  Toggle wish(Given given);

  /** The change to the contest's best process so far, if there is one worth judging. */
  Optional<Change> propose(Contest contest, boolean forced);

  /**
   * A process that may replace the best.
   *
   * @param words what the user is told if it does
   * @param sure whether more than the held-out rows speaks for it. It is then kept unless it does
   *     plain harm, and otherwise only if it plainly helps.
   */
  record Change(Ascent.Fitted fitted, String words, boolean sure) {}
}
