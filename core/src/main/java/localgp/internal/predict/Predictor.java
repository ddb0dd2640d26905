package localgp.internal.predict;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import localgp.internal.distribution.Predictive;
import localgp.internal.kernel.Parameter;
import localgp.internal.model.Embedding;
import localgp.internal.model.Horizon;
import localgp.internal.model.Observations;
import localgp.internal.model.PointNoise;
import localgp.internal.model.ProcessModel;
import localgp.internal.task.Task;
import localgp.settings.Settings;
import localgp.settings.Status;

/** Predicts batches of locations, and owns the scratch space for that. For one thread. */
public final class Predictor {
  /** One of the responses, which share the first's covariance and rows. */
  private record Response(
      Emulator model, Embedding embedding, Predictive predictive, Details details) {}

  private final List<Response> responses;
  private final DesignIndex index;
  private final Conditioner conditioner;
  private final Embedding embedding;
  private final PointNoise noise;
  private final Predicate<double[]> failures;
  private final double variance;
  private final double[] point;
  private final double[] axes;
  private final boolean meansAlone;
  private final Horizon horizon;
  private final double lastTime;
  private boolean diagnostics;
  private IntConsumer progress = finished -> Task.stopIfCancelled();

  /**
   * With {@code detailed}, it gives the quantiles, gradients and draws that the settings ask for.
   */
  Predictor(List<Emulator> models, Conditioner conditioner, boolean detailed) {
    this.conditioner = conditioner;
    responses =
        models.stream()
            .map(
                model ->
                    new Response(
                        model,
                        new Embedding(model.index().process()),
                        Predictive.of(
                            model.index().process().warp(),
                            model.settings().get(Settings.LEVEL),
                            model.settings().get(Settings.LATENT)),
                        new Details(model, detailed)))
            .toList();
    meansAlone = detailed && models.size() == 1 && models.get(0).skipsVariances();
    index = models.get(0).index();
    ProcessModel process = index.process();
    embedding = responses.get(0).embedding;
    horizon = models.get(0).calibration().horizon();
    lastTime = horizon.input() < 0 ? 0 : index.domain().greatest(horizon.input());
    noise = new PointNoise(process);
    failures = process.failures().finder();
    variance = process.values().get(Parameter.VARIANCE);
    point = new double[index.design().inputs()];
    axes = new double[embedding.covariance().width()];
  }

  /** Later predictions come with {@link Diagnostics}, or without. */
  public void diagnose(boolean wanted) {
    diagnostics = wanted;
  }

  /** The listener is told often of locations that are finished. It may throw to stop the work. */
  public void reportTo(IntConsumer listener) {
    progress = listener;
  }

  /** Predicts at the first {@code count} locations, whose inputs lie one location after another. */
  public Predictions predict(double[] locations, int count) {
    return predictEach(locations, count).get(0);
  }

  /** The same for each response. The locations must stay as they are while the results are read. */
  List<Predictions> predictEach(double[] locations, int count) {
    List<Batch> batches = placed(responses.get(0).model.asPoints(locations, count), count);
    batches.get(0).meansAlone = meansAlone;
    List<Predictions> results = finish(batches);
    if (meansAlone) {
      settleStatuses(batches.get(0), results.get(0));
    }
    return results;
  }

  /** Where a variance's upper bound is too large to be ok, the variance itself must decide. */
  private void settleStatuses(Batch batch, Predictions bounded) {
    int[] doubtful =
        IntStream.range(0, batch.count).filter(i -> bounded.status(i) != batch.status[i]).toArray();
    double[] locations =
        Arrays.stream(doubtful).mapToObj(batch::location).flatMapToDouble(Arrays::stream).toArray();
    List<Batch> exact = placed(locations, doubtful.length);
    conditioner.condition(exact, finished -> Task.stopIfCancelled());
    for (int at = 0; at < doubtful.length; at++) {
      batch.remaining[doubtful[at]] = exact.get(0).remaining[at];
    }
  }

  private List<Batch> placed(double[] locations, int count) {
    List<Batch> batches = newBatches(locations, count);
    for (int i = 0; i < count; i++) {
      System.arraycopy(locations, i * point.length, point, 0, point.length);
      place(batches.get(0), i, -1, -1, index.typicalKnownNoise());
    }
    for (int response = 1; response < batches.size(); response++) {
      placeAlike(batches.get(0), batches.get(response), responses.get(response).embedding);
    }
    return batches;
  }

  private List<Batch> newBatches(double[] locations, int count) {
    return responses.stream()
        .map(each -> new Batch(each.model, each.details, locations, count, diagnostics))
        .toList();
  }

  /** Predicts rows of the design, each without itself and its repeats. */
  public Predictions predictLeavingOut(int[] rows) {
    return predictAhead(rows, 0);
  }

  /** The same, as forecasts so far ahead. The {@link Hiding} must hide the later rows. */
  public Predictions predictAhead(int[] rows, double ahead) {
    return predictRows(rows, index::position, ahead);
  }

  /** Predicts rows of the design that this predictor's {@link Hiding} already hides. */
  public Predictions predictHidden(int[] rows) {
    return predictRows(rows, row -> -1, 0);
  }

  private Predictions predictRows(int[] rows, IntUnaryOperator leftOut, double ahead) {
    List<Batch> batches = newBatches(new double[0], rows.length);
    Arrays.fill(batches.get(0).ahead, ahead);
    for (int i = 0; i < rows.length; i++) {
      index.design().copyRow(rows[i], point);
      place(
          batches.get(0),
          i,
          rows[i],
          leftOut.applyAsInt(rows[i]),
          Observations.knownNoise(index.design(), index.process().warp(), rows[i]));
    }
    return finish(batches).get(0);
  }

  /** {@code row} is that of the design, or -1 for a new location. */
  private void place(Batch batch, int i, int row, int leftOut, double knownNoise) {
    batch.leftOut[i] = leftOut;
    if (!isComplete(point, index.process())) {
      batch.status[i] = Status.MISSING_INPUT;
      return;
    }
    batch.mean[i] = embedding.apply(row, point, axes) + index.process().warp().offset(point);
    System.arraycopy(axes, 0, batch.points, i * axes.length, axes.length);
    batch.noise[i] = noise.at(point) + (knownNoise > 0 && variance > 0 ? knownNoise / variance : 0);
    if (batch.kinds.length > 0) {
      batch.kinds[i] = index.process().kinds().of(point);
    }
    double ahead = batch.ahead.length == 0 ? 0 : Math.max(0, point[horizon.input()] - lastTime);
    if (ahead > 0) {
      // As far as forecasts were checked, a location is judged as if it lay at the last time.
      batch.ahead[i] = ahead;
      point[horizon.input()] = lastTime;
      index.process().inputs().apply(point, embedding.features());
    }
    boolean inside =
        ahead <= horizon.reach() && index.domain().contains(point, embedding.features());
    batch.status[i] =
        !inside ? Status.EXTRAPOLATED : failures.test(point) ? Status.AMONG_FAILURES : Status.OK;
  }

  /** Only the mean function differs between responses. */
  private static void placeAlike(Batch placed, Batch batch, Embedding own) {
    System.arraycopy(placed.points, 0, batch.points, 0, batch.points.length);
    System.arraycopy(placed.noise, 0, batch.noise, 0, batch.count);
    System.arraycopy(placed.status, 0, batch.status, 0, batch.count);
    System.arraycopy(
        placed.ahead, 0, batch.ahead, 0, Math.min(placed.ahead.length, batch.ahead.length));
    for (int i = 0; i < batch.count; i++) {
      batch.mean[i] = batch.status[i] == Status.MISSING_INPUT ? 0 : own.meanAt(batch.location(i));
    }
  }

  /** A negative exposure counts as a missing one. */
  static boolean isComplete(double[] location, ProcessModel process) {
    for (double value : location) {
      if (!Double.isFinite(value)) {
        return false;
      }
    }
    int exposure = process.warp().exposure();
    return exposure < 0 || location[exposure] >= 0;
  }

  private List<Predictions> finish(List<Batch> batches) {
    batches.forEach(batch -> batch.details.begin(batch));
    conditioner.condition(batches, progress);
    List<Predictions> results = new ArrayList<>();
    for (int response = 0; response < batches.size(); response++) {
      Response own = responses.get(response);
      own.details.end();
      results.add(
          new Predictions(
              batches.get(response),
              own.model.calibration(),
              own.model.processVariance(),
              own.model.settings().get(Settings.LATENT),
              own.predictive.with(own.model.calibration().shift())));
    }
    return results;
  }
}
