package localgp.internal.fit.choose;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import localgp.internal.fit.declare.Given;
import localgp.internal.fit.estimate.Folding;
import localgp.internal.fit.estimate.Likelihood;
import localgp.internal.fit.estimate.Unknowns.Freedom;
import localgp.internal.kernel.Parameter;
import localgp.internal.model.ProcessModel;
import localgp.settings.LocalMle;
import localgp.settings.Setting;
import localgp.settings.Settings;
import localgp.settings.Toggle;

/**
 * Lets the kernel's axes turn: rotated anisotropy, or the few directions that matter among many.
 */
final class LinearMap implements Proposal {
  private static final int MOST_FEATURES = 64;

  /** A direction matters if its lengthscale is within this factor of the shortest. */
  private static final double MATTERS = 30;

  @Override
  public Setting<?> setting() {
    return Settings.LINEAR_MAP;
  }

  @Override
  public Toggle wish(Given given) {
    Toggle wish = given.settings().get(Settings.LINEAR_MAP);
    // A local estimate has a theta for each input, which turned axes would mix.
    boolean perInput = given.settings().get(Settings.LOCAL_MLE) == LocalMle.SEPARABLE;
    return perInput && wish == Toggle.AUTO ? Toggle.OFF : wish;
  }

  @Override
  public Optional<Change> propose(Contest contest, boolean forced) {
    int features = contest.best().inputs().features();
    if (features < 2
        || (!forced
            && (features > MOST_FEATURES
                || OutOfReach.of(contest.sample().design(), contest.best().inputs())))) {
      return Optional.empty();
    }
    Likelihood likelihood = contest.likelihood();
    return contest
        .promising(List.of(Folding.withDirections(contest.best(), 0)), Freedom.DIRECTIONS, forced)
        .map(
            start ->
                likelihood.withBestFamily(
                    likelihood.settled(start, Freedom.DIRECTIONS).process(), 0))
        .flatMap(start -> contest.estimated(start, Freedom.DIRECTIONS, forced, LinearMap::words));
  }

  private static String words(ProcessModel turned) {
    List<Double> theta = turned.values().list(Parameter.THETA, 0);
    long matter = theta.stream().filter(value -> value < MATTERS * MATTERS * theta.get(0)).count();
    int inputs = turned.inputs().activeInputs().size();
    return matter < inputs && inputs > 2
        ? String.format(
            Locale.ROOT,
            "The response varies mainly along %d direction%s among the %d inputs",
            matter,
            matter == 1 ? "" : "s",
            inputs)
        : "The lengthscales lie along rotated axes";
  }
}
