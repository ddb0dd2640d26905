package localgp.internal.cluster;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.ToIntFunction;
import localgp.internal.predict.Emulator;
import localgp.internal.predict.LocalPredictor;
import org.apache.spark.TaskContext;

/**
 * Turns a stream of rows into a stream of predictions in the same order, with bounded memory.
 * Within a batch it visits the locations in spatial order, which keeps the design in the caches.
 *
 * @param <I> a row; it must stay valid after the next is read
 * @param <O> what is made of a row and its prediction
 */
public final class SpatialBatch<I, O> implements Iterator<O> {
  private static final int MOST_ROWS = 16_384;
  private static final long MOST_BYTES = 16 << 20;
  private static final int ROWS_PER_REPORT = 16;

  private final Emulator emulator;
  private final LocalPredictor predictor;
  private final Iterator<I> rows;
  private final Steps<I, O> steps;
  private final Search<I> search;
  private Iterator<O> ready = Collections.emptyIterator();

  private interface Search<I> {
    void run(LocalPredictor predictor, I row, double[] location);
  }

  /**
   * How to treat the rows.
   *
   * @param location a row's inputs, NaN where missing
   * @param bytes roughly the memory of a row and its result
   * @param result called while the predictor holds the row's prediction
   * @param progress told of rows as they are finished
   */
  public record Steps<I, O>(
      Function<I, double[]> location,
      ToIntFunction<I> bytes,
      BiFunction<I, LocalPredictor, O> result,
      IntConsumer progress) {}

  public SpatialBatch(Emulator emulator, Iterator<I> rows, Steps<I, O> steps) {
    this(emulator, rows, steps, (predictor, row, location) -> predictor.predict(location));
  }

  /** Predicts rows of the design, each from the others. */
  public static <O> SpatialBatch<Integer, O> leavingOut(
      Emulator emulator, Iterator<Integer> rows, Steps<Integer, O> steps) {
    return new SpatialBatch<>(
        emulator, rows, steps, (predictor, row, location) -> predictor.predictLeavingOut(row));
  }

  private SpatialBatch(Emulator emulator, Iterator<I> rows, Steps<I, O> steps, Search<I> search) {
    this.search = search;
    this.emulator = emulator;
    this.predictor = emulator.newPredictor();
    this.rows = rows;
    this.steps = steps;
  }

  @Override
  public boolean hasNext() {
    return ready.hasNext() || rows.hasNext();
  }

  @Override
  public O next() {
    if (!ready.hasNext()) {
      ready = predict(nextBatch()).iterator();
    }
    return ready.next();
  }

  private List<I> nextBatch() {
    List<I> batch = new ArrayList<>();
    for (long bytes = 0; bytes < MOST_BYTES && batch.size() < MOST_ROWS && rows.hasNext(); ) {
      I row = rows.next();
      batch.add(row);
      bytes += steps.bytes().applyAsInt(row);
    }
    return batch;
  }

  private List<O> predict(List<I> batch) {
    double[][] locations = new double[batch.size()][];
    long[] order = new long[batch.size()];
    for (int row = 0; row < order.length; row++) {
      locations[row] = steps.location().apply(batch.get(row));
      order[row] = (long) emulator.cell(locations[row]) << Integer.SIZE | row;
    }
    Arrays.sort(order);
    List<O> results = new ArrayList<>(Collections.nCopies(order.length, null));
    for (int first = 0; first < order.length; first += ROWS_PER_REPORT) {
      stopIfKilled();
      int end = Math.min(order.length, first + ROWS_PER_REPORT);
      for (int visit = first; visit < end; visit++) {
        int row = (int) order[visit];
        search.run(predictor, batch.get(row), locations[row]);
        results.set(row, steps.result().apply(batch.get(row), predictor));
      }
      steps.progress().accept(end - first);
    }
    return results;
  }

  /** Lets Spark cancel a task in the middle of a long computation. */
  public static void stopIfKilled() {
    TaskContext task = TaskContext.get();
    if (task != null) {
      task.killTaskIfInterrupted();
    }
  }
}
