package localgp.internal.engine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;
import java.util.stream.StreamSupport;
import localgp.internal.predict.LocalPredictor;
import localgp.settings.Status;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.jspecify.annotations.Nullable;

/**
 * Turns a stream of rows into a stream of predictions in the same order, a bounded batch at a time.
 *
 * @param <R> a row; it must stay valid after the next is read
 */
public final class Predictions<R> implements Iterator<Predictions.Result<R>> {
  private static final int MOST_ROWS = 16_384;
  private static final long MOST_BYTES = 16 << 20;
  private static final int ROWS_PER_REPORT = 16;

  /** About what a value takes once it is boxed and held in a row. */
  private static final int BOXED_BYTES = 24;

  private final IndexedModel model;
  private final LocalPredictor predictor;
  private final List<OutputColumn> columns;
  private final Iterator<R> rows;
  private final Reader<R> reader;
  private final IntConsumer progress;
  private Iterator<Result<R>> ready = Collections.emptyIterator();

  /**
   * How to read the rows.
   *
   * @param location a row's inputs, NaN where missing
   * @param bytes roughly the memory of a row
   * @param leftOut for rows of the design: which one a row is, so that only the others predict it
   */
  public record Reader<R>(
      Function<R, double[]> location, ToIntFunction<R> bytes, @Nullable ToIntFunction<R> leftOut) {}

  /** A row, and its value in each column. */
  public record Result<R>(R row, Status status, List<@Nullable Object> values) {
    /** A row of so many values of its own, and then these. */
    public Row after(int own, IntFunction<@Nullable Object> ownValue) {
      @Nullable Object[] cells = new Object[own + values.size()];
      Arrays.setAll(cells, at -> at < own ? ownValue.apply(at) : values.get(at - own));
      return RowFactory.create(cells);
    }
  }

  /** {@code progress} is told of rows as they are finished. */
  public Predictions(
      IndexedModel model,
      List<OutputColumn> columns,
      Iterator<R> rows,
      Reader<R> reader,
      IntConsumer progress) {
    this.model = model;
    this.predictor = model.emulator().newPredictor();
    this.columns = columns;
    this.rows = rows;
    this.reader = reader;
    this.progress = progress;
  }

  @Override
  public boolean hasNext() {
    return ready.hasNext() || rows.hasNext();
  }

  @Override
  public Result<R> next() {
    if (!ready.hasNext()) {
      ready = predict(nextBatch()).iterator();
    }
    return ready.next();
  }

  /** What is made of each result, as it is asked for. */
  public <T> Iterator<T> map(Function<Result<R>, T> making) {
    var results = Spliterators.spliteratorUnknownSize(this, Spliterator.ORDERED);
    return StreamSupport.stream(results, false).map(making).iterator();
  }

  private List<R> nextBatch() {
    long resultBytes = BOXED_BYTES * columns.stream().mapToLong(OutputColumn::length).sum();
    List<R> batch = new ArrayList<>();
    for (long bytes = 0; bytes < MOST_BYTES && batch.size() < MOST_ROWS && rows.hasNext(); ) {
      R row = rows.next();
      batch.add(row);
      bytes += reader.bytes().applyAsInt(row) + resultBytes;
    }
    return batch;
  }

  /** Visits the locations in spatial order, which keeps the design in the caches. */
  private List<Result<R>> predict(List<R> batch) {
    double[][] locations = batch.stream().map(reader.location()).toArray(double[][]::new);
    long[] order = new long[batch.size()];
    Arrays.setAll(order, at -> (long) model.emulator().cell(locations[at]) << Integer.SIZE | at);
    Arrays.sort(order);
    List<Result<R>> results = new ArrayList<>(Collections.nCopies(order.length, null));
    for (int first = 0; first < order.length; first += ROWS_PER_REPORT) {
      if (TaskContext.get() != null) {
        TaskContext.get().killTaskIfInterrupted();
      }
      int end = Math.min(order.length, first + ROWS_PER_REPORT);
      for (int visit = first; visit < end; visit++) {
        int at = (int) order[visit];
        results.set(at, predict(batch.get(at), locations[at]));
      }
      progress.accept(end - first);
    }
    return results;
  }

  private Result<R> predict(R row, double[] location) {
    if (reader.leftOut() == null) {
      predictor.predict(location);
    } else {
      predictor.predictLeavingOut(reader.leftOut().applyAsInt(row));
    }
    boolean missing = predictor.status() == Status.MISSING_INPUT;
    List<@Nullable Object> values = new ArrayList<>(columns.size());
    for (OutputColumn column : columns) {
      values.add(
          missing && column.nullable() ? null : column.value().of(predictor, model.sourceRows()));
    }
    return new Result<>(row, predictor.status(), values);
  }
}
