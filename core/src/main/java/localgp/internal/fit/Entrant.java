package localgp.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import localgp.internal.holdout.HeldOut;
import localgp.internal.holdout.Importance;
import localgp.internal.model.Calibration;
import localgp.internal.model.Design;
import localgp.internal.model.Parameters;
import localgp.internal.model.ProcessModel;
import localgp.internal.predict.DesignIndex;
import localgp.internal.predict.Emulator;
import localgp.settings.Settings;
import org.jspecify.annotations.Nullable;

/** One process in the {@link Contest}, with how it predicts the rows that are held out. */
final class Entrant {
  private static final int ROWS = 1_800;
  private static final int MORE_ROWS = 3 * ROWS;
  private static final int GAP_ROWS = 500;
  private static final int GAP = 256;
  private static final int WIDE_GAP = 4_096;

  private final Sample sample;
  private final double[] importance;
  private final Emulator model;
  private final List<HeldOut> usual;
  private final Map<Integer, HeldOut> predicted = new HashMap<>();
  private @Nullable List<HeldOut> inGaps;
  private @Nullable List<HeldOut> moreUsual;

  /** {@code importance} is that of the sample's first points, or empty. */
  Entrant(Sample sample, ProcessModel process, Settings search, double[] importance) {
    this.sample = sample;
    this.importance = importance;
    Design design = sample.design();
    Parameters parameters =
        Parameters.of(design, process, List.of()).withSearch(Calibration.unit(true));
    model = new Emulator(new DesignIndex(design, process), parameters, search);
    usual = predict(importance.length == 0 ? Importance.Draw.evenly(rows(ROWS)) : draw(ROWS));
  }

  /** Rows that are predicted without their group. */
  List<HeldOut> usual() {
    return usual;
  }

  /** Those and twice as many more, where the sample has them to spare. */
  List<HeldOut> moreUsual() {
    if (moreUsual == null) {
      moreUsual = importance.length == 0 ? usual : predict(draw(MORE_ROWS));
    }
    return moreUsual;
  }

  /** Rows in the middle of gaps. There are none unless the sample is a map without groups. */
  List<HeldOut> inGaps() {
    if (inGaps == null) {
      inGaps = new ArrayList<>();
      int gap = Math.min(GAP, sample.points() / 64);
      if (model.index().process().isMap() && !sample.groups().any() && gap >= 16) {
        inGaps.addAll(HeldOut.leavingOut(model, rows(GAP_ROWS), sample.groups(), gap));
        if (sample.points() > 10 * WIDE_GAP) {
          inGaps.addAll(HeldOut.leavingOut(model, rows(GAP_ROWS / 3), sample.groups(), WIDE_GAP));
        }
      }
    }
    return inGaps;
  }

  private List<HeldOut> predict(Importance.Draw rows) {
    int[] fresh = Arrays.stream(rows.items()).filter(row -> !predicted.containsKey(row)).toArray();
    HeldOut.leavingOut(model, fresh, sample.groups(), 0)
        .forEach(row -> predicted.put(row.row(), row));
    return HeldOut.weighted(
        Arrays.stream(rows.items()).mapToObj(predicted::get).toList(), rows.weights());
  }

  /** From the odd points, as the likelihood's terms predict the even ones. */
  private Importance.Draw draw(int count) {
    Importance.Draw points =
        Importance.draw(
            IntStream.range(0, importance.length / 2).map(i -> 2 * i + 1).toArray(),
            point -> importance[point],
            count,
            0);
    return new Importance.Draw(
        Arrays.stream(points.items()).map(sample::firstRow).toArray(), points.weights());
  }

  /** From a stretch of the sample that few of the likelihood's terms predict. */
  private int[] rows(int count) {
    int rows = sample.design().rows();
    int wanted = (int) (count * Math.max(0.5, Math.min(1, sample.points() / 8_000.0)));
    return IntStream.range(0, Math.min(wanted, rows)).map(i -> (rows / 2 + i) % rows).toArray();
  }
}
