package localgp.internal.fit.declare;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import localgp.internal.distribution.Warp;
import localgp.internal.model.Design;
import localgp.internal.model.Finding;
import localgp.settings.BadInputException;
import localgp.settings.Family;
import localgp.settings.Setting;
import localgp.settings.Settings;
import localgp.settings.Toggle;
import org.apache.commons.math3.util.ArithmeticUtils;

/** The kind of response that the settings declare, or that the responses plainly show. */
public final class DeclaredFamily {
  /** Fewer rows may have just two values by chance, and cannot tell counts from other numbers. */
  private static final int LEAST_ROWS = 20;

  /** Above this, Poisson's noise is under a fifth of a count, and a transform serves as well. */
  private static final double SMALL_COUNT = 25;

  /** Whoever gives one of these has plain numbers in mind. */
  private static final List<Setting<?>> OF_PLAIN_NUMBERS =
      List.of(
          Settings.THETA,
          Settings.NUGGET,
          Settings.PROCESS_VARIANCE,
          Settings.TRANSFORM,
          Settings.NOISE_SD,
          Settings.SHARED_KERNEL,
          Settings.SOURCE,
          Settings.BOUNDS,
          Settings.ADAPT,
          Settings.VARYING_NOISE,
          Settings.LOCAL_MLE);

  private DeclaredFamily() {}

  /** It is {@link Family#AUTO} for what may be counts, of which only held-out rows can tell. */
  public static Family of(Design design, Settings settings, List<Double> codes) {
    Family given =
        settings.given(Settings.EXPOSURE).isPresent()
            ? Family.COUNT
            : settings.get(Settings.FAMILY);
    if (given != Family.AUTO) {
      return given;
    }
    boolean plain =
        OF_PLAIN_NUMBERS.stream()
            .anyMatch(
                setting ->
                    settings.given(setting).filter(value -> !Toggle.OFF.equals(value)).isPresent()
                        && !settings.given(setting).equals(setting.defaultValue()));
    Supplier<DoubleStream> responses =
        () ->
            Arrays.stream(design.response())
                .map(y -> y + 0.0)
                .filter(y -> codes.isEmpty() || !codes.contains(y));
    long values = responses.get().distinct().limit(3).count();
    if (plain || design.sides().isPresent() || design.rows() < LEAST_ROWS || values < 2) {
      return Family.GAUSSIAN;
    } else if (values == 2) {
      return Family.BINARY;
    }
    boolean counts =
        responses.get().allMatch(Warp.counts(-1)::accepts)
            && 4 * responses.get().filter(y -> y <= SMALL_COUNT).count() > design.rows()
            && responses.get().mapToLong(y -> (long) y).reduce(0, ArithmeticUtils::gcd) == 1;
    return counts ? Family.AUTO : Family.GAUSSIAN;
  }

  /** For settings whose family is binary or count. It refuses rows that are not of it. */
  static Warp warp(Design rows, Settings settings, List<Finding> findings) {
    if (rows.sides().isPresent()) {
      throw BadInputException.of(
          "A limit such as <0.3 is of plain numbers, so it cannot go with {family} %s.",
          Settings.FAMILY.format(settings.get(Settings.FAMILY)));
    }
    return settings.get(Settings.FAMILY) == Family.BINARY
        ? binary(rows, findings)
        : counts(rows, settings, findings);
  }

  private static Warp binary(Design rows, List<Finding> findings) {
    List<Double> values =
        Arrays.stream(rows.response())
            .map(y -> y + 0.0)
            .distinct()
            .limit(3)
            .sorted()
            .boxed()
            .toList();
    if (List.of(0.0, 1.0).containsAll(values)) {
      findings.add(
          Finding.choice(
              "The response is yes or no, so a prediction is a probability", Settings.FAMILY, 0));
      return Warp.binary(0, 1);
    } else if (values.size() != 2) {
      throw BadInputException.of(
          "{family} binary needs a response with two values, but it has %s.",
          values.size() == 1 ? "only " + values.get(0) : "more, such as " + values);
    }
    String words =
        "The response is "
            + values.get(0)
            + " or "
            + values.get(1)
            + ", so a prediction is their mean, weighted by their probabilities";
    findings.add(Finding.choice(words, Settings.FAMILY, 0));
    return Warp.binary(values.get(0), values.get(1));
  }

  private static Warp counts(Design rows, Settings settings, List<Finding> findings) {
    Optional<String> name = settings.given(Settings.EXPOSURE);
    Warp warp = Warp.counts(name.map(own -> rows.input(own, Settings.EXPOSURE)).orElse(-1));
    for (int row = 0; row < rows.rows(); row++) {
      double count = rows.response()[row];
      if (!warp.accepts(count)) {
        throw BadInputException.of(
            "A count is a whole number from 0, but the response has %s. Mend it, or leave out %s.",
            count, name.isPresent() ? Settings.EXPOSURE : Settings.FAMILY);
      }
    }
    requireExposures(rows, warp);
    findings.add(
        Finding.choice(
            "The response is a count" + name.map(own -> " in proportion to " + own).orElse(""),
            Settings.FAMILY,
            0));
    return warp;
  }

  /** Refuses a negative exposure, and a count that was made with none. */
  public static void requireExposures(Design rows, Warp warp) {
    for (int row = 0; warp.exposure() >= 0 && row < rows.rows(); row++) {
      double exposure = rows.column(warp.exposure())[row];
      if (exposure < 0 || (exposure == 0 && rows.response()[row] > 0)) {
        throw BadInputException.of(
            "A row has the count %.0f, but its {exposure} is %s. Mend that row, or remove it.",
            rows.response()[row], exposure);
      }
    }
  }
}
