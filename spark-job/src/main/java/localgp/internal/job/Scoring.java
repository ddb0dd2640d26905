package localgp.internal.job;

import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import localgp.internal.cluster.ChunkPlan;
import localgp.internal.cluster.EvenChunks;
import localgp.internal.cluster.Meter;
import localgp.internal.cluster.PerExecutor;
import localgp.internal.distribution.Scores;
import localgp.internal.engine.IndexedModel;
import localgp.internal.engine.OutputColumn;
import localgp.internal.engine.PredictedRows;
import localgp.internal.holdout.CrossValidation;
import localgp.internal.table.Locations;
import localgp.settings.Status;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;

/** Scores a model on the executors. Rows that lack an input or the response do not count. */
record Scoring(PerExecutor<IndexedModel> model, double level, ChunkPlan plan, Meter meter)
    implements Serializable {
  List<Scores> onTestSet(JavaSparkContext spark, Locations test) {
    int index = test.schema().size();
    EvenChunks.Task<Scores> task = (chunk, rows) -> score(rows, index);
    return EvenChunks.run(spark, test::rows, index, plan, EvenChunks.all(plan), task);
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

  private Scores score(Iterator<UnsafeRow> rows, int index) {
    Scores scores = new Scores(level);
    var results =
        new PredictedRows<>(
            model.value(), List.<OutputColumn>of(), rows, PredictTask.reader(index), meter::add);
    while (results.hasNext()) {
      PredictedRows.Result<UnsafeRow> result = results.next();
      double observed = result.row().getDouble(index + 2);
      if (Double.isFinite(observed) && result.status() != Status.MISSING_INPUT) {
        scores.add(observed, result.batch().at(result.place()));
      }
    }
    return scores;
  }
}
