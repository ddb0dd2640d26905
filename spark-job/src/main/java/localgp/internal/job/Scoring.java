package localgp.internal.job;

import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import localgp.internal.cluster.ChunkPlan;
import localgp.internal.cluster.EvenChunks;
import localgp.internal.cluster.Meter;
import localgp.internal.cluster.PerExecutor;
import localgp.internal.engine.IndexedModel;
import localgp.internal.engine.OutputColumn;
import localgp.internal.engine.Predictions;
import localgp.internal.model.Design;
import localgp.internal.score.Scores;
import localgp.internal.table.Locations;
import org.apache.spark.api.java.JavaSparkContext;

/** Scores a model on the executors. Rows that lack an input or the response do not count. */
record Scoring(PerExecutor<IndexedModel> model, double level, ChunkPlan plan, Meter meter)
    implements Serializable {
  private static final List<OutputColumn> COLUMNS =
      List.of(OutputColumn.MEAN, OutputColumn.VARIANCE, OutputColumn.FREEDOM);

  List<Scores> onTestSet(JavaSparkContext spark, Locations test) {
    int index = test.schema().size();
    EvenChunks.Task<Scores> task =
        (chunk, rows) -> score(rows, PredictTask.reader(index), row -> row.getDouble(index + 2));
    return EvenChunks.run(spark, test::rows, index, plan, EvenChunks.all(plan), task);
  }

  /** Each training row is predicted from the others, with the parameters as they are. */
  List<Scores> leavingOneOut(JavaSparkContext spark) {
    return EvenChunks.overRanges(spark, plan, this::leavingOneOut);
  }

  private Scores leavingOneOut(long from, long to) {
    Design design = model.value().emulator().design();
    Predictions.Reader<Integer> reader =
        new Predictions.Reader<>(
            row ->
                IntStream.range(0, design.inputs())
                    .mapToDouble(at -> design.column(at)[row])
                    .toArray(),
            row -> Double.BYTES * design.inputs(),
            row -> row);
    return score(
        IntStream.range((int) from, (int) to).iterator(), reader, row -> design.response()[row]);
  }

  private <R> Scores score(
      Iterator<R> rows, Predictions.Reader<R> reader, ToDoubleFunction<R> response) {
    Scores scores = new Scores(level);
    for (var results = new Predictions<>(model.value(), COLUMNS, rows, reader, meter::add);
        results.hasNext(); ) {
      Predictions.Result<R> result = results.next();
      double observed = response.applyAsDouble(result.row());
      if (Double.isFinite(observed)
          && result.values().get(0) instanceof Double mean
          && result.values().get(1) instanceof Double variance
          && result.values().get(2) instanceof Double freedom) {
        scores.add(observed, mean, variance, freedom);
      }
    }
    return scores;
  }
}
