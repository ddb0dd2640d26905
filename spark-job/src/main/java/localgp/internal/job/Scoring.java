package localgp.internal.job;

import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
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
import localgp.internal.engine.Training;
import localgp.internal.holdout.CrossValidation;
import localgp.internal.location.Locations;
import localgp.internal.table.source.ColumnValues;
import localgp.settings.Settings;
import org.apache.spark.api.java.JavaSparkContext;

/** Scores a model on the executors. Rows that lack an input or the response do not count. */
record Scoring(PerExecutor<IndexedModel> model, double level, ChunkPlan plan, Meter meter)
    implements Serializable {
  private static final List<OutputColumn> SCORED =
      List.of(OutputColumn.MEAN, OutputColumn.LOWER, OutputColumn.UPPER, OutputColumn.CRPS);

  /** By response. {@code trained} is the driver's own copy of the model. */
  List<Scores> onTestSet(
      Context context, Training.Trained trained, List<String> responses, Locations test) {
    List<OutputColumn> columns = OutputColumn.forEach(responses, Settings.defaults(), SCORED);
    int count = responses.size();
    List<Scores[]> chunks =
        new ChunkedPrediction<>(context.tasks(), trained, test, plan, context.console()::say)
            .run(model, columns, EvenChunks.all(plan), meter, (chunk, results) -> score(results));
    return IntStream.range(0, count)
        .mapToObj(response -> merged(chunks.stream().map(chunk -> chunk[response]).toList()))
        .toList();
  }

  /** Each training row of one response is predicted from the others. */
  Scores leavingOut(JavaSparkContext spark, int response, PerExecutor<CrossValidation> validation) {
    return merged(
        EvenChunks.overRanges(
            spark,
            plan,
            (from, to) ->
                validation
                    .value()
                    .score(
                        model.value().emulators().each().get(response),
                        (int) from,
                        (int) to,
                        PredictedRows.stoppable(meter::add))));
  }

  private static Scores merged(List<Scores> chunks) {
    return chunks.stream().reduce(Scores::merge).orElseThrow();
  }

  private Scores[] score(Iterator<? extends Result<?>> results) {
    Scores[] scores =
        model.value().emulators().each().stream()
            .map(own -> new Scores(level, own.index().process().warp()))
            .toArray(Scores[]::new);
    results.forEachRemaining(
        result ->
            IntStream.range(0, scores.length).forEach(response -> add(result, response, scores)));
    return scores;
  }

  private static void add(Result<?> result, int response, Scores[] scores) {
    int first = response * SCORED.size();
    ColumnValues mean = result.values().get(first);
    ColumnValues lower = result.values().get(first + 1);
    ColumnValues upper = result.values().get(first + 2);
    ColumnValues crps = result.values().get(first + 3);
    for (int row = 0; row < result.block().rows(); row++) {
      double observed = result.block().responses()[row * scores.length + response];
      if (Double.isFinite(observed) && !mean.isNull(row)) {
        scores[response].add(
            observed,
            mean.getDouble(row),
            lower.getDouble(row),
            upper.getDouble(row),
            crps.getDouble(row));
      }
    }
  }
}
