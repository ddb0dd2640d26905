package localgp.internal.job;

import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import localgp.internal.cluster.ChunkPlan;
import localgp.internal.cluster.EvenChunks;
import localgp.internal.cluster.Meter;
import localgp.internal.cluster.PerExecutor;
import localgp.internal.command.Context;
import localgp.internal.distribution.Scores;
import localgp.internal.engine.ChunkedPrediction;
import localgp.internal.engine.IndexedModel;
import localgp.internal.engine.OutputColumn;
import localgp.internal.engine.PredictedRows;
import localgp.internal.engine.PredictedRows.Result;
import localgp.internal.holdout.CrossValidation;
import localgp.internal.predict.Emulator;
import localgp.internal.table.Locations;
import localgp.internal.table.source.ColumnValues;
import org.apache.spark.api.java.JavaSparkContext;

/** Scores a model on the executors. Rows that lack an input or the response do not count. */
record Scoring(PerExecutor<IndexedModel> model, double level, ChunkPlan plan, Meter meter)
    implements Serializable {
  private static final List<OutputColumn> SCORED =
      List.of(OutputColumn.MEAN, OutputColumn.LOWER, OutputColumn.UPPER, OutputColumn.CRPS);

  /** {@code emulator} is the driver's own copy of the model. */
  List<Scores> onTestSet(Context context, Emulator emulator, Locations test) {
    return new ChunkedPrediction<>(context.tasks(), emulator, test, plan, context.console()::say)
        .run(model, SCORED, EvenChunks.all(plan), meter, (chunk, results) -> score(results));
  }

  /** Each training row is predicted from the others. */
  List<Scores> leavingOut(JavaSparkContext spark, PerExecutor<CrossValidation> validation) {
    return EvenChunks.overRanges(
        spark,
        plan,
        (from, to) ->
            validation
                .value()
                .score(
                    model.value().emulator(),
                    (int) from,
                    (int) to,
                    PredictedRows.stoppable(meter::add)));
  }

  private Scores score(Iterator<? extends Result<?>> results) {
    Scores scores = new Scores(level);
    results.forEachRemaining(result -> add(result, scores));
    return scores;
  }

  private static void add(Result<?> result, Scores scores) {
    ColumnValues mean = result.values().get(0);
    ColumnValues lower = result.values().get(1);
    ColumnValues upper = result.values().get(2);
    ColumnValues crps = result.values().get(3);
    for (int row = 0; row < result.block().rows(); row++) {
      double observed = result.block().responses()[row];
      if (Double.isFinite(observed) && !mean.isNull(row)) {
        scores.add(
            observed,
            mean.getDouble(row),
            lower.getDouble(row),
            upper.getDouble(row),
            crps.getDouble(row));
      }
    }
  }
}
