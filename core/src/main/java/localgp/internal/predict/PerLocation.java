package localgp.internal.predict;

import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import localgp.internal.model.Calibration;
import localgp.internal.search.GreedySearch;
import localgp.internal.search.SubDesign;
import localgp.settings.Settings;
import localgp.settings.Status;

/** The paper's way: each location searches for a sub-design of its own. */
final class PerLocation implements Conditioner {
  private static final int LOCATIONS_PER_REPORT = 16;

  private final DesignIndex index;
  private final GreedySearch search;
  private final LocalPosterior posterior;
  private final double[] point;

  PerLocation(DesignIndex index, GreedySearch search, Calibration calibration, Settings settings) {
    this.index = index;
    this.search = search;
    posterior = new LocalPosterior(index, calibration, settings, search.design().capacity());
    point = new double[index.space().covariance().width()];
  }

  @Override
  public void condition(Batch batch, IntConsumer progress) {
    // Neighbours in turn keep the design in the caches.
    long[] order = new long[batch.count];
    for (int i = 0; i < order.length; i++) {
      order[i] =
          (long) (order.length > 1 ? index.space().tree().leafNear(pointOf(batch, i)) : 0)
                  << Integer.SIZE
              | i;
    }
    Arrays.sort(order);
    for (int first = 0; first < order.length; first += LOCATIONS_PER_REPORT) {
      int end = Math.min(order.length, first + LOCATIONS_PER_REPORT);
      for (int visit = first; visit < end; visit++) {
        condition(batch, (int) order[visit]);
      }
      progress.accept(end - first);
    }
  }

  private double[] pointOf(Batch batch, int i) {
    System.arraycopy(batch.points, i * batch.width, point, 0, batch.width);
    return point;
  }

  private void condition(Batch batch, int i) {
    if (batch.status[i] == Status.MISSING_INPUT) {
      return;
    }
    SubDesign design = search.search(pointOf(batch, i), batch.leftOut[i]);
    posterior.condition(design, batch, i);
    if (search.singular()) {
      batch.flag(i, Status.SINGULAR);
    }
    if (batch.diagnostics.length > 0) {
      IntStream positions = IntStream.range(0, design.size()).map(design::position);
      batch.diagnostics[i] =
          Diagnostics.of(
              index,
              positions,
              search.shortlist().examined(),
              posterior.localMaps(),
              index.space().covariance().weights());
    }
  }
}
