package localgp.internal.holdout;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import localgp.internal.input.Encoding;
import localgp.internal.input.Linear;
import localgp.internal.model.Calibration;
import localgp.internal.model.Design;
import localgp.internal.model.Horizon;
import localgp.internal.model.ProcessModel;
import localgp.internal.predict.DesignIndex;
import localgp.internal.predict.Emulator;
import localgp.internal.search.Hiding;

/**
 * Calibrates forecasts by making some within the training rows. Each fold has an origin in the
 * later half of the record, and hides all that came after it. Its rows are predicted up to a
 * quarter of the record ahead, in bands that each reach a few times as far as the last.
 */
final class Forecasts {
  private static final double EARLIEST = 0.5;
  private static final double LATEST = 0.9;
  private static final double FURTHEST = 0.25;
  private static final int BANDS = 3;
  private static final int ROWS_PER_BAND = 320;

  /** A shorter record has too few times to forecast from. */
  private static final int LEAST_TIMES = 16;

  private Forecasts() {}

  /** The input of a season, or else the one that varies within sites. */
  static OptionalInt time(Design design, ProcessModel process, Groups groups) {
    if (!process.seasons().isEmpty()) {
      return OptionalInt.of(process.seasons().get(0).input());
    }
    List<Encoding> varying =
        groups.siteInputs().isEmpty()
            ? List.of()
            : process.inputs().encodings().stream()
                .filter(own -> !groups.fix(design.column(own.inputs().get(0))))
                .toList();
    return varying.size() == 1 && varying.get(0) instanceof Linear linear
        ? OptionalInt.of(linear.input())
        : OptionalInt.empty();
  }

  /** The model's own calibration is the unit one, and {@code usual} is what it will have. */
  static Horizon of(Emulator model, int input, int[] order, Calibration usual) {
    double[] times = model.design().column(input);
    double[] distinct =
        Arrays.stream(order).mapToDouble(row -> times[row]).sorted().distinct().toArray();
    if (distinct.length < LEAST_TIMES || !usual.measured()) {
      return Horizon.NONE;
    }
    double furthest = FURTHEST * (distinct[distinct.length - 1] - distinct[0]);
    double[] origins = new double[Cut.FOLDS];
    Arrays.setAll(
        origins,
        fold ->
            distinct[
                (int)
                    (distinct.length * (EARLIEST + (LATEST - EARLIEST) * fold / (Cut.FOLDS - 1)))]);
    List<Double> aheads = new ArrayList<>();
    List<Double> factors = new ArrayList<>();
    double reach = 0;
    double seen = 0;
    // The nearest band ends at about three steps of the record.
    double growth = StrictMath.pow(Math.max(1, FURTHEST * distinct.length / 3), 1.0 / (BANDS - 1));
    for (int band = BANDS - 1; band >= 0; band--) {
      double far = furthest / StrictMath.pow(growth, band);
      List<HeldOut> rows = predicted(model, times, origins, order, reach, far);
      if (rows.size() >= Intervals.LEAST_ROWS) {
        aheads.add((reach + far) / 2);
        factors.add(
            model
                .index()
                .process()
                .warp()
                .link()
                .map(link -> LikeliestFactor.of(rows, link))
                .orElseGet(
                    () -> Intervals.factor(rows, Calibration.none(usual.local()), usual.tail())));
        seen = Math.max(seen, rows.stream().mapToDouble(HeldOut::unitVariance).max().orElseThrow());
        reach = far;
      }
    }
    return aheads.isEmpty()
        ? Horizon.NONE
        : new Horizon(input, aheads, factors, reach, Intervals.REACH * seen);
  }

  /** Some rows that lie over {@code near} and at most {@code far} after an origin. */
  private static List<HeldOut> predicted(
      Emulator model, double[] times, double[] origins, int[] order, double near, double far) {
    DesignIndex index = model.index();
    return IntStream.range(0, origins.length)
        .parallel()
        .mapToObj(
            fold -> {
              double origin = origins[fold];
              int[] rows =
                  IntStream.range(0, order.length)
                      .map(
                          at -> order[(at + fold * (order.length / origins.length)) % order.length])
                      .filter(row -> times[row] - origin > near && times[row] - origin <= far)
                      .limit(ROWS_PER_BAND / origins.length)
                      .toArray();
              Hiding later = Hiding.mask(position -> times[index.row(position)] > origin);
              return HeldOut.of(
                  model, rows, row -> fold, some -> model.newPredictor(later).predictHidden(some));
            })
        .flatMap(List::stream)
        .filter(row -> row.unitVariance() > 0)
        .toList();
  }
}
