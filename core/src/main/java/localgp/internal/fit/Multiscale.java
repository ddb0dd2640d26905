package localgp.internal.fit;

import java.util.Set;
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
  public Toggle wish(Settings settings) {
    Toggle wish = settings.get(Settings.MULTISCALE);
    boolean nearestOnly =
        Set.of(Method.FEATURE, Method.NEAREST).contains(settings.get(Settings.METHOD));
    return wish == Toggle.AUTO && nearestOnly ? Toggle.OFF : wish;
  }

  @Override
  public void propose(Contest contest) {
    boolean large =
        contest.sample().points()
            > LEAST_POOLS * SearchLimits.candidates(contest.given().settings());
    // With many inputs, the nearest rows are spread widely however dense the design is.
    if (contest.forced() || (large && contest.best().isMap())) {
      contest.offerSafeguard(
          contest.best().withMultiscale(), "Candidates come from several scales");
    }
  }
}
