package localgp.internal.predict;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import localgp.internal.kernel.Metric;
import localgp.internal.patch.Patch;
import localgp.internal.search.GreedySearch;
import localgp.internal.search.SubDesign;
import localgp.settings.Status;

/** The paper's way: each location searches for a sub-design of its own. */
final class PerLocation implements Conditioner {
  private static final int LOCATIONS_PER_REPORT = 16;

  private final DesignIndex index;
  private final GreedySearch search;
  private final List<LocalPosterior> posteriors;
  private final double[] point;

  PerLocation(List<Emulator> models, GreedySearch search) {
    index = models.get(0).index();
    this.search = search;
    posteriors =
        models.stream()
            .map(model -> new LocalPosterior(model, search.design().capacity()))
            .toList();
    point = new double[index.space().covariance().width()];
  }

  @Override
  public void condition(List<Batch> batches, IntConsumer progress) {
    Batch batch = batches.get(0);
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
        condition(batches, (int) order[visit]);
      }
      progress.accept(end - first);
    }
  }

  private double[] pointOf(Batch batch, int i) {
    System.arraycopy(batch.points, i * batch.width, point, 0, batch.width);
    return point;
  }

  private void condition(List<Batch> batches, int i) {
    Batch first = batches.get(0);
    if (first.status[i] == Status.MISSING_INPUT) {
      return;
    }
    SubDesign design = search.search(pointOf(first, i), first.leftOut[i]);
    Patch patch = null;
    for (int response = 0; response < batches.size(); response++) {
      Batch batch = batches.get(response);
      LocalPosterior posterior = posteriors.get(response);
      posterior.condition(design, batch, i);
      if (search.singular()) {
        batch.flag(i, Status.SINGULAR);
      }
      if (batch.diagnostics.length > 0) {
        batch.diagnostics[i] =
            Diagnostics.of(
                index,
                positions(design),
                search.shortlist().examined(),
                posterior.localMaps(),
                index.space().covariance().weights());
      }
      if (batch.details.needsShares()) {
        // Responses that share a search have no local estimates, so one factor serves them all.
        if (patch == null) {
          patch =
              Patch.of(
                  index.space(),
                  positions(design).toArray(),
                  posterior.localMaps().stream().map(Metric::new).toList());
        }
        batch.details.add(patch, -1, batch.shares(i), batch);
      }
    }
  }

  private static IntStream positions(SubDesign design) {
    return IntStream.range(0, design.size()).map(design::position);
  }
}
