package localgp.internal.holdout;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import localgp.internal.kernel.Parameter;
import localgp.internal.kernel.Values;
import localgp.internal.model.Calibration;
import localgp.internal.model.Origin;
import localgp.internal.model.ProcessModel;
import localgp.internal.predict.DesignIndex;

/**
 * All the held-out rows of one predictor, and the calibration that they give.
 *
 * @param usualThenGaps the rows without their group, and then across ever wider gaps
 * @param inGroups rows that kept the company of their group, if there are groups
 */
public record Situations(
    List<List<HeldOut>> usualThenGaps, List<HeldOut> inGroups, Groups groups, DesignIndex index) {
  /** About so many of the covariance's numbers are decided by whole groups. */
  private static final int FITTED_TO_GROUPS = 4;

  Situations only(IntPredicate wanted) {
    UnaryOperator<List<HeldOut>> filter =
        rows -> rows.stream().filter(row -> wanted.test(row.row())).toList();
    return new Situations(
        usualThenGaps.stream().map(filter).toList(), filter.apply(inGroups), groups, index);
  }

  boolean localIsBetter() {
    // Most stand-ins lie close to what was expected of them, and so understate a local variance.
    // And one source's rows say little of another's.
    if (index.design().standIns().isPresent() || index.process().source().isPresent()) {
      return false;
    }
    return isPiled()
        ? piled().intervalScore(calibration(true)) < piled().intervalScore(calibration(false))
        : intervals().localIsBetter();
  }

  /**
   * Whether rows pile up on a bound, which changes the intervals too much to judge them without it.
   */
  boolean isPiled() {
    return index.process().origin() == Origin.AUTOMATIC && piled().applies();
  }

  Calibration calibration(boolean local) {
    return calibration(local, index.points());
  }

  /** For rows of which the fit had so many points. */
  Calibration calibration(boolean local, int points) {
    ProcessModel process = index.process();
    if (process.warp().link().isPresent()) {
      return intervals().calibration(process.warp().link().get());
    }
    Calibration plain = intervals().calibration(local, !process.classic(), optimism(points));
    return process.classic() ? plain : piled().refit(plain);
  }

  private PiledRows piled() {
    List<HeldOut> all =
        Stream.concat(usualThenGaps.stream().flatMap(List::stream), inGroups.stream()).toList();
    return new PiledRows(index.process().warp(), all, usualThenGaps.get(0));
  }

  private Intervals intervals() {
    return new Intervals(usualThenGaps, inGroups);
  }

  /**
   * The held-out rows also helped to fit the covariance. With k numbers fitted to n groups or
   * points, new ones' squared errors are larger by (n + k) / (n - k) (Akaike, 1969).
   */
  private double optimism(int points) {
    int fitted = groups.any() ? FITTED_TO_GROUPS : furtherNumbers();
    double count =
        Math.max(
            groups.any() && index.process().origin() != Origin.AUTOMATIC
                ? groups.count()
                : groups.worth(usualThenGaps.get(0), points),
            3.0 * fitted);
    return (count + fitted) / (count - fitted);
  }

  /** Those of rotations and further kernels. A theta for each input flatters too little to show. */
  private int furtherNumbers() {
    Values values = index.process().values();
    int count = 0;
    int axes = index.process().inputs().features();
    for (int kernel = 0; kernel < values.kernels(); kernel++) {
      count += kernel > 0 ? 1 + values.list(Parameter.THETA, kernel).size() : 0;
      count += values.has(Parameter.DIRECTIONS, kernel) ? axes * (axes - 1) / 2 : 0;
    }
    return count;
  }
}
