package localgp.internal.engine;

import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.function.IntConsumer;
import localgp.internal.cluster.Block;
import localgp.internal.cluster.Executors;
import localgp.internal.cluster.Lazy;
import localgp.internal.cluster.PerExecutor;
import localgp.internal.engine.Batching.Batch;
import localgp.internal.predict.Emulator;
import localgp.internal.predict.Emulators;
import localgp.internal.predict.Predictors;
import localgp.internal.table.source.ColumnValues;
import org.apache.spark.TaskContext;

/** Turns a stream of blocks into predictions in the same order, a bounded batch at a time. */
public final class PredictedRows implements Serializable {
  private static final long serialVersionUID = 1;

  private final PerExecutor<IndexedModel> model;
  private final List<OutputColumn> columns;
  private final Batching batching;
  private final Listener progress;

  /** Is told, on the executors, of rows as they are finished. */
  public interface Listener extends IntConsumer, Serializable {}

  /** A block, and its values in each output column. */
  public record Result<T>(Block<T> block, List<ColumnValues> values) implements Serializable {}

  /** {@code emulators} is the driver's own copy of the model. */
  public PredictedRows(
      PerExecutor<IndexedModel> model,
      Emulators emulators,
      List<OutputColumn> columns,
      Executors executors,
      Listener progress) {
    this(model, columns, Batching.of(emulators, columns, executors), progress);
  }

  PredictedRows(
      PerExecutor<IndexedModel> model,
      List<OutputColumn> columns,
      Batching batching,
      Listener progress) {
    this.model = model;
    this.columns = columns;
    this.batching = batching;
    this.progress = progress;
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

  /** Predicts in the calling task, as the results are asked for. */
  public <T> Iterator<Result<T>> of(Iterator<Block<T>> blocks) {
    IndexedModel indexed = model.value();
    Predictors predictor = indexed.emulators().newPredictors(!OutputColumn.score(columns));
    predictor.reportTo(stoppable(progress));
    predictor.diagnose(OutputColumn.diagnose(columns));
    return Lazy.flatMap(
        batching.cut(blocks),
        (Batch<T> batch) -> {
          Predicted predicted =
              new Predicted(predictor.predict(batch.inputs(), batch.rows()), indexed.sourceRows());
          return Lazy.map(
              batch.blocks().iterator(),
              block -> new Result<>(block, predicted.read(block, columns)));
        });
  }

  Emulator emulator() {
    return model.value().emulator();
  }

  List<OutputColumn> columns() {
    return columns;
  }

  Batching batching() {
    return batching;
  }
}
