package localgp.settings;

import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Refuses options that cannot go together. */
final class Conflicts {
  private Conflicts() {}

  static void check(Settings settings) {
    if (settings.get(Settings.START) > settings.get(Settings.SIZE)) {
      throw BadInputException.of(
          "{start} %d is above {size} %d. Raise {size}.",
          settings.get(Settings.START), settings.get(Settings.SIZE));
    }
    if (settings.given(Settings.CANDIDATES).isPresent()
        && settings.get(Settings.CANDIDATES)
            < settings.given(Settings.SIZE).orElse(settings.get(Settings.START))) {
      throw BadInputException.of(
          "{candidates} %d cannot fill a sub-design of %d rows. Raise {candidates}, or lower {size}"
              + " and {start}.",
          settings.get(Settings.CANDIDATES),
          settings.given(Settings.SIZE).orElse(settings.get(Settings.START)));
    }
    if (settings.given(Settings.POWER).isPresent()
        && settings.get(Settings.KERNEL) != Kernel.POWER_EXPONENTIAL) {
      throw BadInputException.of("{power} needs {kernel} power-exponential.");
    }
    if (settings.get(Settings.METHOD) == Method.PATCH
        && settings.get(Settings.LOCAL_MLE) != LocalMle.OFF) {
      throw BadInputException.of(
          "{local-mle} needs a search per location, but {method} is patch. Patches have {adapt} for it.");
    }
    checkFamily(settings);
    checkTerms(settings);
    if (settings.get(Settings.MEAN_ONLY)) {
      refuseBesideTheMean(
          Settings.QUANTILES, !settings.given(Settings.QUANTILES).orElse(List.of()).isEmpty());
      refuseBesideTheMean(Settings.ABOVE, settings.given(Settings.ABOVE).isPresent());
      refuseBesideTheMean(Settings.GRADIENT, settings.get(Settings.GRADIENT));
      refuseBesideTheMean(Settings.DRAWS, settings.get(Settings.DRAWS) > 0);
    }
  }

  private static void checkFamily(Settings settings) {
    Family family = settings.get(Settings.FAMILY);
    boolean exposed = settings.given(Settings.EXPOSURE).isPresent();
    if (exposed && family != Family.AUTO && family != Family.COUNT) {
      throw BadInputException.of(
          "{exposure} is of counts, but {family} is %s. Leave out one of them.",
          Settings.FAMILY.format(family));
    }
    if (exposed || family == Family.BINARY || family == Family.COUNT) {
      refuse(
          settings,
          exposed ? Settings.EXPOSURE : Settings.FAMILY,
          "is for plain numbers",
          Settings.TRANSFORM,
          Settings.BOUNDS,
          Settings.NOISE_SD,
          Settings.CENSORED,
          Settings.SHARED_KERNEL,
          Settings.ADAPT,
          Settings.VARYING_NOISE,
          Settings.LOCAL_MLE);
    }
  }

  private static void checkTerms(Settings settings) {
    if (!settings.given(Settings.SEASON).orElse("none").equals("none")) {
      refuse(settings, Settings.SEASON, "is of one kernel", Settings.THETA);
    }
    boolean correlated = settings.get(Settings.CORRELATED);
    if (correlated) {
      refuse(
          settings,
          Settings.CORRELATED,
          "does not suit sources in one wide table",
          Settings.SOURCE,
          Settings.SHARED_KERNEL,
          Settings.NOISE_SD,
          Settings.FAMILY,
          Settings.EXPOSURE,
          Settings.CENSORED,
          Settings.BOUNDS);
    }
    if (correlated || settings.given(Settings.SOURCE).isPresent()) {
      refuse(
          settings,
          correlated ? Settings.CORRELATED : Settings.SOURCE,
          "is of one source",
          Settings.THETA,
          Settings.NUGGET,
          Settings.PROCESS_VARIANCE,
          Settings.LOCAL_MLE,
          Settings.ADAPT,
          Settings.VARYING_NOISE);
    }
  }

  /** Refuses any of the others that is given, and not as its default or as off. */
  private static void refuse(
      Settings settings, Setting<?> own, String reason, Setting<?>... others) {
    for (Setting<?> other : others) {
      Optional<?> given = settings.given(other);
      if (given.isPresent()
          && !given.equals(other.defaultValue())
          && !Set.of(Toggle.OFF, Transform.NONE, Family.GAUSSIAN).contains(given.get())) {
        throw BadInputException.of(
            "%s %s, so it cannot go with %s. Leave out one of them.", other, reason, own);
      }
    }
  }

  private static void refuseBesideTheMean(Setting<?> output, boolean wanted) {
    if (wanted) {
      throw BadInputException.of(
          "{mean-only} gives the prediction and its status alone, but %s asks for more. Leave out one of them.",
          output);
    }
  }
}
