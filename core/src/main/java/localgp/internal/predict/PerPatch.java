package localgp.internal.predict;

import static localgp.internal.simd.Loops.STRIP_LANES;
import static localgp.internal.simd.Simd.LOOPS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import localgp.internal.kernel.Metric;
import localgp.internal.model.Calibration;
import localgp.internal.model.PatchPlan;
import localgp.internal.patch.Cells;
import localgp.internal.patch.LocalVariance;
import localgp.internal.patch.Patch;
import localgp.internal.patch.PatchBuilder;
import localgp.internal.patch.PatchCache;
import localgp.internal.patch.PatchPosterior;
import localgp.settings.Status;
import org.apache.commons.math3.linear.RealMatrix;
import org.jspecify.annotations.Nullable;

/**
 * Locations share the sub-design of their cell, and those near a cut blend the patches on both
 * sides. Each pair of a location and a patch is a <i>share</i>. Shares are worked out patch by
 * patch, but summed in the order of their cells, so a result does not depend on its company.
 */
final class PerPatch implements Conditioner {
  private final DesignIndex index;
  private final Cells cells;
  private final Cells.Blender blender;
  private final PatchCache<Patch> cache;
  private final PatchBuilder builder;
  private final List<VarianceField> fields;

  private final double freedom;
  private final PatchPosterior posterior;

  // By share, in the order of the locations.
  private int count;
  private int[] cellOf = new int[0];
  private int[] locationOf = new int[0];
  private double[] weights = new double[0];

  private double[] remaining = new double[0];
  private double[] noise = new double[0];

  private @Nullable Diagnostics[] diagnostics = new Diagnostics[0];

  // By response and share. An estimate is of the local process variance.
  private double[][] means = {};
  private double[][] estimates = {};
  private Share[][] kept = {};

  PerPatch(
      List<Emulator> responses,
      Cells cells,
      PatchPlan plan,
      PatchCache<Patch> cache,
      @Nullable IntPredicate hidden) {
    index = responses.get(0).index();
    this.cells = cells;
    blender = cells.blender();
    this.cache = cache;
    fields = responses.stream().map(model -> new VarianceField(model, hidden)).toList();
    builder = index.patchBuilder(cells, plan, hidden);

    int size = Math.min(plan.size(), index.points());
    freedom = size > 2 ? size : Double.POSITIVE_INFINITY;
    posterior =
        new PatchPosterior(index.space().covariance().width(), size, plan.tailoring() != null);
  }

  @Override
  public void condition(List<Batch> batches, IntConsumer progress) {
    Batch batch = batches.get(0);
    findShares(batch);
    makeRoom(batches);
    long[] order = byCell();
    List<Runnable> waiting = new ArrayList<>();
    int reported = 0;
    for (int from = 0, to; from < count; from = to) {
      int cell = cellOf[(int) order[from]];
      to = from + 1;
      while (to < count && order[to] >> Integer.SIZE == cell) {
        to++;
      }
      int[] shares = Arrays.stream(order, from, to).mapToInt(key -> (int) key).toArray();
      CompletableFuture<Patch> patch = cache.get(cell, builder::build);
      if (patch.isDone()) {
        condition(patch.join(), shares, batches);
      } else {
        // Another thread is building it. Going on builds the next one meanwhile.
        waiting.add(() -> condition(patch.join(), shares, batches));
      }
      int done = (int) ((long) to * batch.count / count);
      progress.accept(done - reported);
      reported = done;
    }
    waiting.forEach(Runnable::run);
    for (int response = 0; response < batches.size(); response++) {
      blend(batches.get(response), response);
    }
    kept = new Share[0][];
    progress.accept(batch.count - reported);
  }

  private void findShares(Batch batch) {
    count = 0;
    for (int i = 0; i < batch.count; i++) {
      int location = i;
      if (batch.status[i] != Status.MISSING_INPUT) {
        blender.blend(
            batch.points, i * batch.width, (cell, weight) -> addShare(location, cell, weight));
      }
    }
  }

  private void makeRoom(List<Batch> batches) {
    if (means.length == 0 || remaining.length < count) {
      remaining = new double[cellOf.length];
      noise = new double[cellOf.length];
      means = new double[batches.size()][cellOf.length];
      estimates = new double[batches.size()][cellOf.length];
    }
    diagnostics = new Diagnostics[batches.get(0).diagnostics.length > 0 ? count : 0];
    kept =
        batches.stream()
            .map(batch -> new Share[batch.details.needsShares() ? count : 0])
            .toArray(Share[][]::new);
  }

  private void addShare(int location, int cell, double weight) {
    if (count == cellOf.length) {
      cellOf = Arrays.copyOf(cellOf, 2 * count + 16);
      locationOf = Arrays.copyOf(locationOf, cellOf.length);
      weights = Arrays.copyOf(weights, cellOf.length);
    }
    cellOf[count] = cell;
    locationOf[count] = location;
    weights[count++] = weight;
  }

  /** Each share below its cell in one key, sorted: by counting, unless the shares are few. */
  private long[] byCell() {
    long[] order = new long[count];
    if (count < cells.count()) {
      Arrays.setAll(order, share -> (long) cellOf[share] << Integer.SIZE | share);
      Arrays.sort(order);
      return order;
    }
    int[] next = new int[cells.count() + 1];
    for (int share = 0; share < count; share++) {
      next[cellOf[share] + 1]++;
    }
    for (int cell = 1; cell < next.length; cell++) {
      next[cell] += next[cell - 1];
    }
    for (int share = 0; share < count; share++) {
      order[next[cellOf[share]]++] = (long) cellOf[share] << Integer.SIZE | share;
    }
    return order;
  }

  private void condition(Patch patch, int[] shares, List<Batch> batches) {
    Batch batch = batches.get(0);
    if (batch.leftOut[locationOf[shares[0]]] < 0) {
      conditionStrips(patch, shares, batches);
      for (int response = 0; response < batches.size(); response++) {
        if (batches.get(response).details.needsShares()) {
          addDetails(patch, shares, batches.get(response), response);
        }
      }
      return;
    }
    for (int fold = 0; fold < PatchBuilder.FOLDS; fold++) {
      int wanted = fold;
      int[] ofFold =
          Arrays.stream(shares)
              .filter(share -> builder.fold(batch.leftOut[locationOf[share]]) == wanted)
              .toArray();
      if (ofFold.length > 0) {
        conditionStrips(builder.blindTo(patch, cellOf[shares[0]], fold), ofFold, batches);
      }
    }
  }

  /** The patch holds the first response. The others go through its factor here. */
  private void conditionStrips(Patch patch, int[] shares, List<Batch> batches) {
    Batch batch = batches.get(0);
    double[][] others = new double[batches.size() - 1][];
    for (int other = 0; other < others.length; other++) {
      Emulator model = batches.get(other + 1).model;
      double[] z = patch.whitened(model.index()::residual);
      others[other] = z;
      double estimate = estimate(model, LOOPS.dot(z, z, z.length), z.length);
      for (int share : shares) {
        estimates[other + 1][share] = estimate;
      }
    }
    double[] otherMeans = new double[others.length * STRIP_LANES];
    for (int first = 0; first < shares.length; first += STRIP_LANES) {
      int lanes = Math.min(STRIP_LANES, shares.length - first);
      for (int lane = 0; lane < lanes; lane++) {
        posterior.set(patch, lane, batch.points, locationOf[shares[first + lane]] * batch.width);
      }
      if (batch.meansAlone) {
        posterior.conditionMeans(patch);
      } else {
        posterior.condition(patch);
      }
      Arrays.fill(otherMeans, 0);
      posterior.addMeans(patch, others, otherMeans);
      for (int lane = 0; lane < lanes; lane++) {
        keep(patch, lane, shares[first + lane], batch);
        for (int other = 0; other < others.length; other++) {
          means[other + 1][shares[first + lane]] = otherMeans[other * STRIP_LANES + lane];
        }
      }
    }
    for (int response = 0; response < batches.size() && !batch.meansAlone; response++) {
      readField(shares, batch, response);
    }
    if (diagnostics.length > 0) {
      List<RealMatrix> maps = patch.metrics().stream().map(Metric::matrix).toList();
      Diagnostics ofPatch =
          Diagnostics.of(
              index,
              Arrays.stream(patch.positions()),
              patch.examined(),
              maps,
              patch.covariance().weights());
      Arrays.stream(shares).forEach(share -> diagnostics[share] = ofPatch);
    }
  }

  /** A saved field takes the place of the patch's own estimate. */
  private void readField(int[] shares, Batch batch, int response) {
    boolean leavesOut = batch.leftOut[locationOf[shares[0]]] >= 0;
    LocalVariance local = fields.get(response).within(cellOf[shares[0]], leavesOut);
    for (int i = 0; local != null && i < shares.length; i++) {
      estimates[response][shares[i]] = local.at(batch.points, locationOf[shares[i]] * batch.width);
    }
  }

  private void keep(Patch patch, int lane, int share, Batch batch) {
    int location = locationOf[share];
    if (batch.leftOut[location] >= 0) {
      posterior.leaveOut(patch, lane, batch.leftOut[location]);
    }
    means[0][share] = posterior.mean(lane);
    remaining[share] = posterior.remaining(lane);
    noise[share] = patch.noiseFactor() * batch.noise[location];
    estimates[0][share] = estimate(batch.model, posterior.squares(lane), posterior.size(lane));
  }

  private static double estimate(Emulator model, double squares, int size) {
    return size > 2 ? squares / (size - 2) : model.processVariance();
  }

  private void addDetails(Patch patch, int[] shares, Batch batch, int response) {
    int cell = cellOf[shares[0]];
    LocalVariance local = fields.get(response).within(cell, false);
    List<Share> made = new ArrayList<>();
    for (int at : shares) {
      Share share =
          new Share(
              locationOf[at],
              weights[at],
              means[response][at],
              remaining[at],
              patch.noiseFactor(),
              estimates[response][at]);
      if (batch.details.hasGradient()) {
        share.weightSlopes = cells.weightSlopes(cell, batch.points, share.location * batch.width);
        if (local != null) {
          share.estimateSlopes = local.slopesAt(batch.points, share.location * batch.width);
        }
      }
      kept[response][at] = share;
      made.add(share);
    }
    batch.details.add(patch, cell, made, batch);
  }

  /** The mean and the variance of a new observation are the shares' weighted means of them. */
  private void blend(Batch batch, int response) {
    Calibration calibration = batch.model.calibration();
    double globalVariance = batch.model.processVariance();
    for (int share = 0; share < count; ) {
      int i = locationOf[share];
      int heaviest = share;
      double mean = 0;
      double ownNoise = 0;
      double variance = 0;
      for (; share < count && locationOf[share] == i; share++) {
        double weight = weights[share];
        mean += weight * means[response][share];
        batch.remaining[i] += weight * remaining[share];
        ownNoise += weight * noise[share];
        variance +=
            weight
                * calibration.blend(estimates[response][share], globalVariance, remaining[share])
                * (remaining[share] + noise[share]);
        heaviest = weight > weights[heaviest] ? share : heaviest;
        if (kept[response].length > 0) {
          batch.shares(i).add(kept[response][share]);
        }
      }
      double unit = batch.remaining[i] + ownNoise;
      batch.mean[i] += mean;
      batch.noise[i] = ownNoise;
      batch.localVariance[i] = unit > 0 ? variance / unit : globalVariance;
      batch.freedom[i] = freedom;
      if (diagnostics.length > 0) {
        batch.diagnostics[i] = diagnostics[heaviest];
      }
    }
  }
}
