package localgp.internal.fit.declare;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import localgp.internal.distribution.Warp;
import localgp.internal.model.Design;
import localgp.internal.model.Finding;
import localgp.settings.BadInputException;
import localgp.settings.Family;
import localgp.settings.Settings;
import localgp.settings.Transform;

/** The transform and the bounds that the settings declare, or that the responses plainly show. */
public final class DeclaredResponse {
  /** Values pile up at an end of their range if it has this share of the rows, and so many. */
  private static final double PILE_SHARE = 0.05;

  private static final int PILE_ROWS = 20;

  /**
   * An end is only the outermost of equal steps, unless it has this many times the rows of any
   * inner one.
   */
  private static final long STANDS_OUT = 3;

  private DeclaredResponse() {}

  /** Of the rows that are not discounted. */
  public static Warp of(Design rows, Settings settings, List<Finding> findings) {
    if (settings.get(Settings.FAMILY) == Family.BINARY
        || settings.get(Settings.FAMILY) == Family.COUNT) {
      return DeclaredFamily.warp(rows, settings, findings);
    }
    DoubleSummaryStatistics range = Arrays.stream(rows.response()).summaryStatistics();
    // Rows pile up on a limit too, which is the very opposite of a bound.
    double[] responses =
        IntStream.range(0, rows.rows())
            .filter(row -> rows.side(row) == 0)
            .mapToDouble(row -> rows.response()[row])
            .toArray();
    Transform given = settings.get(Settings.TRANSFORM);
    Warp warp =
        bounds(responses, range, settings, findings)
            .with(given == Transform.AUTO ? Transform.NONE : given);
    if (!warp.accepts(range.getMin())) {
      throw BadInputException.of(
          "{transform} %s cannot take the response %s. Choose another, or auto.",
          Settings.TRANSFORM.format(given), range.getMin());
    }
    return warp;
  }

  private static Warp bounds(
      double[] responses,
      DoubleSummaryStatistics range,
      Settings settings,
      List<Finding> findings) {
    Optional<List<Double>> given = settings.given(Settings.BOUNDS);
    if (given.isPresent()) {
      Warp warp = new Warp(Transform.NONE, given.get().get(0), given.get().get(1));
      if (range.getMin() < warp.low() || range.getMax() > warp.high()) {
        throw BadInputException.of(
            "The responses run from %s to %s, beyond {bounds} %s. Widen them, or mend those rows.",
            range.getMin(), range.getMax(), Settings.BOUNDS.format(given.get()));
      }
      return warp;
    }
    // One source's pile says nothing of another's range.
    if (settings.given(Settings.THETA).isPresent()
        || settings.given(Settings.SOURCE).isPresent()
        || range.getMin() == range.getMax()
        || responses.length == 0) {
      return Warp.NONE;
    }
    return new Warp(
        Transform.NONE,
        pilesUp(responses, range.getMin(), "below", findings) ? range.getMin() : Warp.NONE.low(),
        pilesUp(responses, range.getMax(), "above", findings) ? range.getMax() : Warp.NONE.high());
  }

  private static boolean pilesUp(
      double[] responses, double end, String side, List<Finding> findings) {
    long count = Arrays.stream(responses).filter(y -> y == end).count();
    boolean piled =
        count >= Math.max(PILE_ROWS, PILE_SHARE * responses.length)
            && (end == 0 || count > STANDS_OUT * largestInnerPile(responses));
    if (piled) {
      String words =
          String.format(
              Locale.ROOT,
              "%.0f%% of the responses are %s and none is %s it, so no prediction is",
              100.0 * count / responses.length,
              end,
              side);
      findings.add(Finding.choice(words, Settings.BOUNDS, 0));
    }
    return piled;
  }

  private static int largestInnerPile(double[] responses) {
    double[] sorted = Arrays.stream(responses).sorted().toArray();
    int most = 0;
    for (int from = 0, to = 1; to < sorted.length; to++) {
      if (sorted[to] != sorted[from]) {
        most = from > 0 ? Math.max(most, to - from) : 0;
        from = to;
      }
    }
    return most;
  }
}
