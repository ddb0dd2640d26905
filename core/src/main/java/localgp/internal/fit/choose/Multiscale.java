package localgp.internal.fit.choose;

import java.util.Optional;
import java.util.Set;
import localgp.internal.fit.declare.Given;
import localgp.internal.search.SearchLimits;
import localgp.settings.Method;
import localgp.settings.Setting;
import localgp.settings.Settings;
import localgp.settings.Toggle;

/** Candidates from thinner subsets too, so that dense lines or wells do not fill the pool. */
final class Multiscale implements Proposal {
  /** In a design of fewer pools of candidates than this, the nearest already reach far. */
  private static final int LEAST_POOLS = 8;

  @Override
  public Setting<?> setting() {
    return Settings.MULTISCALE;
  }

  @Override
  public Toggle wish(Given given) {
    Toggle wish = given.settings().get(Settings.MULTISCALE);
    boolean nearestOnly =
        Set.of(Method.FEATURE, Method.NEAREST).contains(given.settings().get(Settings.METHOD));
    return wish == Toggle.AUTO && nearestOnly ? Toggle.OFF : wish;
  }

  @Override
  public Optional<Change> propose(Contest contest, boolean forced) {
    boolean large =
        contest.sample().points()
            > LEAST_POOLS * SearchLimits.candidates(contest.given().settings());
    // It estimates nothing, so it cannot overfit.
    Change change =
        new Change(
            contest.fitted().with(contest.best().withMultiscale()),
            "Candidates come from several scales",
            true);
    // With many inputs, the nearest rows are spread widely however dense the design is.
    return Optional.of(change).filter(any -> forced || (large && contest.best().inputs().isMap()));
  }
}
