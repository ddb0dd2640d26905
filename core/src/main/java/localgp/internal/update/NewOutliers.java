package localgp.internal.update;

import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import localgp.internal.index.NearestRows;
import localgp.internal.model.Design;
import localgp.internal.model.Embedding;
import localgp.internal.model.ProcessModel;
import localgp.internal.outlier.Extremes;
import localgp.internal.outlier.Screening;
import localgp.internal.predict.DesignIndex;
import localgp.internal.predict.Emulator;
import localgp.settings.Outliers;
import localgp.settings.Settings;

/**
 * Judges added rows as a fit judges its own, among the old rows about them. The old rows keep their
 * verdicts.
 */
final class NewOutliers {
  /** Each added row brings so many old ones, as many as it is judged by. */
  private static final int AROUND = 12;

  /** Few added rows bring more, as it takes many errors to tell what is usual. */
  private static final int LEAST_ROWS = 2_000;

  /** As in a fit, fewer rows have no tail to tell an outlier from. */
  private static final int LEAST_JUDGED = 30;

  private NewOutliers() {}

  /** The added rows to discount, numbered as in the whole design, which the process is for. */
  static List<Integer> of(Emulator old, Design whole, ProcessModel process) {
    int first = old.design().rows();
    Settings settings = old.settings();
    Outliers wish =
        settings
            .given(Settings.OUTLIERS)
            .orElse(settings.given(Settings.THETA).isPresent() ? Outliers.KEEP : Outliers.DISCOUNT);
    if (wish == Outliers.KEEP || whole.rows() < LEAST_JUDGED) {
      return IntStream.range(first, whole.rows())
          .filter(row -> !process.warp().accepts(whole.response()[row]))
          .boxed()
          .toList();
    }
    int[] rows = withNeighbors(old, whole);
    Extremes extremes = new Extremes(whole.response());
    Set<Integer> discounted = Set.copyOf(process.discounted());
    BitSet suspects = new BitSet();
    BitSet known = new BitSet();
    for (int at = 0; at < rows.length; at++) {
      boolean added = rows[at] >= first;
      suspects.set(at, added && extremes.suspects().get(rows[at]));
      known.set(at, added ? extremes.codes().get(rows[at]) : discounted.contains(rows[at]));
    }
    return Screening.of(whole.select(rows), Labels.selecting(process, rows), suspects, known)
        .stream()
        .map(at -> rows[at])
        .filter(row -> row >= first)
        .toList();
  }

  private static int[] withNeighbors(Emulator old, Design whole) {
    DesignIndex index = old.index();
    int first = old.design().rows();
    int around = Math.max(AROUND, LEAST_ROWS / (whole.rows() - first));
    NearestRows nearest = new NearestRows(index.space().tree(), true);
    Embedding embedding = new Embedding(index.process());
    double[] point = new double[whole.inputs()];
    double[] axes = new double[embedding.covariance().width()];
    BitSet positions = new BitSet();
    for (int row = first; row < whole.rows(); row++) {
      whole.copyRow(row, point);
      embedding.apply(point, axes);
      nearest.find(axes, around, -1);
      IntStream.range(0, nearest.count()).map(nearest::position).forEach(positions::set);
    }
    return IntStream.range(0, whole.rows())
        .filter(row -> row >= first || positions.get(index.position(row)))
        .toArray();
  }
}
