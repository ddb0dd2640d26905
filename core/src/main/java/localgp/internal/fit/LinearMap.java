package localgp.internal.fit;

import java.util.List;
import localgp.internal.holdout.Groups;
import localgp.internal.kernel.Parameter;
import localgp.internal.model.ProcessModel;
import localgp.settings.LocalMle;
import localgp.settings.Setting;
import localgp.settings.Settings;
import localgp.settings.Toggle;

/**
 * Lets the kernels' axes turn: rotated anisotropy, or the few directions that matter among many.
 */
final class LinearMap implements Proposal {
  private static final int MOST_FEATURES = 64;

  /** Among fewer sites, some direction always makes their offsets look smooth. */
  private static final int LEAST_SITES = 200;

  private final boolean amongSites;

  /**
   * It acts only if the rows lie in sites, or only if they do not. Axes that turn too early would
   * imitate the sites' lasting offsets, which a second kernel models better.
   */
  LinearMap(boolean amongSites) {
    this.amongSites = amongSites;
  }

  /** A direction matters if its lengthscale is within this factor of the shortest. */
  private static final double MATTERS = 30;

  @Override
  public Setting<?> setting() {
    return Settings.LINEAR_MAP;
  }

  @Override
  public Toggle wish(Settings settings) {
    // A local estimate has a theta for each input, which turned axes would mix.
    boolean perInput = settings.get(Settings.LOCAL_MLE) == LocalMle.SEPARABLE;
    return perInput && settings.get(Settings.LINEAR_MAP) == Toggle.AUTO
        ? Toggle.OFF
        : settings.get(Settings.LINEAR_MAP);
  }

  @Override
  public void propose(Contest contest) {
    ProcessModel turned = contest.best();
    int features = turned.inputs().features();
    Groups groups = contest.sample().groups();
    boolean fewSites = amongSites && groups.count() < LEAST_SITES && !contest.forced();
    if (groups.siteInputs().isEmpty() == amongSites
        || fewSites
        || features < 2
        || (features > MOST_FEATURES && !contest.forced())
        || contest.given().theta()) {
      return;
    }
    for (int kernel = 0; kernel < turned.values().kernels(); kernel++) {
      turned = Folding.withDirections(turned, kernel);
    }
    contest
        .promising(List.of(turned), Unknowns.Freedom.DIRECTIONS)
        .ifPresent(start -> offer(contest, start));
  }

  private static void offer(Contest contest, ProcessModel start) {
    LikelihoodFit likelihood = contest.likelihood();
    ProcessModel turned = likelihood.refit(start, Unknowns.Freedom.DIRECTIONS);
    ProcessModel other = likelihood.withBestFamily(turned, 0, Unknowns.Freedom.AXES);
    if (!other.values().families().equals(turned.values().families())) {
      turned = likelihood.refit(other, Unknowns.Freedom.DIRECTIONS);
    }
    List<Double> theta = turned.values().list(Parameter.THETA, 0);
    long matter = theta.stream().filter(value -> value < MATTERS * MATTERS * theta.get(0)).count();
    int inputs = turned.inputs().activeInputs().size();
    contest.offer(
        turned,
        matter < inputs && inputs > 2
            ? "The response varies mainly along "
                + matter
                + (matter == 1 ? " direction" : " directions")
                + " among the "
                + inputs
                + " inputs"
            : "The lengthscales lie along rotated axes");
  }
}
