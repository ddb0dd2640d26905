package localgp.internal.model;

import java.io.Serializable;
import java.util.List;
import localgp.internal.saved.Fields;

/**
 * How a variance becomes an honest one beyond the last time of the rows. The factor is linear
 * between knots, and begins at the one that the last time itself has.
 *
 * @param input that of time
 * @param aheads the knots, positive and ascending
 * @param reach how far ahead forecasts were checked; beyond it lies extrapolation
 * @param varianceReach the unit variance up to which they were
 */
public record Horizon(
    int input, List<Double> aheads, List<Double> factors, double reach, double varianceReach)
    implements Serializable {
  /** Of a model that has no time. */
  public static final Horizon NONE = new Horizon(-1, List.of(), List.of(), 0, 0);

  /** It never falls as time goes on. */
  public double factorAt(double ahead, double atLastTime) {
    double from = 0;
    double factor = atLastTime;
    for (int knot = 0; knot < aheads.size() && ahead > from; knot++) {
      double rise = Math.max(0, factors.get(knot) - factor);
      factor += rise * Math.min(1, (ahead - from) / (aheads.get(knot) - from));
      from = aheads.get(knot);
    }
    return factor;
  }

  Fields save() {
    return new Fields()
        .put("input", input)
        .put("aheads", aheads)
        .put("factors", factors)
        .put("reach", reach)
        .put("variance_reach", varianceReach);
  }

  static Horizon load(Fields saved) {
    return new Horizon(
        saved.whole("input"),
        saved.numbers("aheads"),
        saved.numbers("factors"),
        saved.number("reach"),
        saved.number("variance_reach"));
  }
}
