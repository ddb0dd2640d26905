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
import java.util.stream.IntStream;
import java.util.stream.StreamSupport;
import localgp.internal.predict.Predictions;
import localgp.internal.predict.Predictor;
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
public final class PredictedRows<R> implements Iterator<PredictedRows.Result<R>> {

  private static final long MOST_BYTES = 16 << 20;

  /** About what a value takes once it is boxed and held in a row. */
  private static final int BOXED_BYTES = 24;

  private final IndexedModel model;
  private final Predictor predictor;
  private final List<OutputColumn> columns;
  private final Iterator<R> rows;
  private final Reader<R> reader;
  private Iterator<Result<R>> ready = Collections.emptyIterator();

  /**
   * How to read the rows.
   *
   * @param location a row's inputs, NaN where missing
   * @param bytes roughly the memory of a row
   */
  public record Reader<R>(Function<R, double[]> location, ToIntFunction<R> bytes) {}

  /** A row, its place in a batch of predictions, and its value in each column. */
  public record Result<R>(R row, Predictions batch, int place, List<@Nullable Object> values) {
    public Status status() {
      return batch.status(place);
    }

    /** A row of so many values of its own, and then these. */
    public Row after(int own, IntFunction<@Nullable Object> ownValue) {
      @Nullable Object[] cells = new Object[own + values.size()];
      Arrays.setAll(cells, at -> at < own ? ownValue.apply(at) : values.get(at - own));
      return RowFactory.create(cells);
    }
  }

  /** {@code progress} is told of rows as they are finished. */
  public PredictedRows(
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
    predictor.reportTo(stoppable(progress));
    predictor.diagnose(columns.stream().anyMatch(OutputColumn::isDiagnostic));
  }

  /** Also lets Spark cancel the task in the middle of a long computation. */
  public static IntConsumer stoppable(IntConsumer progress) {
    return finished -> {
      if (TaskContext.get() != null) {
        TaskContext.get().killTaskIfInterrupted();
      }
      progress.accept(finished);
    };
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
    for (long bytes = 0;
        bytes < MOST_BYTES && batch.size() < model.emulator().batchRows() && rows.hasNext(); ) {
      R row = rows.next();
      batch.add(row);
      bytes += reader.bytes().applyAsInt(row) + resultBytes;
    }
    return batch;
  }

  private List<Result<R>> predict(List<R> batch) {
    double[] locations =
        batch.stream().map(reader.location()).flatMapToDouble(Arrays::stream).toArray();
    Predictions predictions = predictor.predict(locations, batch.size());
    return IntStream.range(0, batch.size())
        .mapToObj(i -> result(batch.get(i), predictions, i))
        .toList();
  }

  private Result<R> result(R row, Predictions predictions, int i) {
    boolean missing = predictions.status(i) == Status.MISSING_INPUT;
    List<@Nullable Object> values = new ArrayList<>(columns.size());
    for (OutputColumn column : columns) {
      values.add(
          missing && column.nullable()
              ? null
              : column.value().of(predictions, i, model.sourceRows()));
    }
    return new Result<>(row, predictions, i, values);
  }
}
