package localgp.internal.job;

import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import localgp.internal.model.Design;
import localgp.internal.predict.Emulator;
import localgp.internal.predict.LocalPredictor;
import localgp.internal.score.Scores;
import localgp.internal.cluster.ChunkPlan;
import localgp.internal.cluster.EvenChunks;
import localgp.internal.cluster.Meter;
import localgp.internal.cluster.PerExecutor;
import localgp.internal.cluster.SpatialBatch;
import localgp.internal.table.Locations;
import localgp.settings.Settings;
import localgp.settings.Status;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;

/** Scores a model on the executors. Rows that lack an input or the response do not count. */
final class Scoring {
  private Scoring() {}

  /** One row's prediction beside its true response. */
  private record Outcome(
      double observed, double mean, double variance, double freedom, boolean counts) {
    static final int BYTES = 64;

    static Outcome of(double observed, LocalPredictor result) {
      boolean counts = Double.isFinite(observed) && result.status() != Status.MISSING_INPUT;
      return new Outcome(
          observed, result.mean(), result.variance(), result.degreesOfFreedom(), counts);
    }
  }

  static Scores onTestSet(
      JavaSparkContext spark, PerExecutor<Emulator> model, Locations test, ChunkPlan plan, Meter meter) {
    int index = test.schema().size();
    EvenChunks.Task<Scores> task =
        (chunk, rows) -> {
          SpatialBatch.Steps<UnsafeRow, Outcome> steps =
              new SpatialBatch.Steps<>(
                  row -> row.getArray(index + 1).toDoubleArray(),
                  row -> 2 * row.getSizeInBytes() + Outcome.BYTES,
                  (row, result) -> Outcome.of(row.getDouble(index + 2), result),
                  meter::add);
          return score(model.value(), new SpatialBatch<>(model.value(), rows, steps));
        };
    return sum(EvenChunks.run(spark, test::rows, index, plan, EvenChunks.all(plan), task));
  }

  /** Each training row is predicted from the others, with the parameters as they are. */
  static Scores leavingOneOut(
      JavaSparkContext spark, PerExecutor<Emulator> model, ChunkPlan plan, Meter meter) {
    EvenChunks.RangeTask<Scores> task =
        (from, to) -> {
          Design design = model.value().design();
          SpatialBatch.Steps<Integer, Outcome> steps =
              new SpatialBatch.Steps<>(
                  row -> location(design, row),
                  row -> Double.BYTES * design.inputs() + Outcome.BYTES,
                  (row, result) -> Outcome.of(design.response()[row], result),
                  meter::add);
          Iterator<Integer> rows = IntStream.range((int) from, (int) to).iterator();
          return score(model.value(), SpatialBatch.leavingOut(model.value(), rows, steps));
        };
    return sum(EvenChunks.overRanges(spark, plan, task));
  }

  private static double[] location(Design design, int row) {
    double[] point = new double[design.inputs()];
    design.copyRow(row, point);
    return point;
  }

  private static Scores score(Emulator emulator, Iterator<Outcome> outcomes) {
    Scores scores = new Scores(emulator.settings().get(Settings.LEVEL));
    outcomes.forEachRemaining(
        outcome -> {
          if (outcome.counts()) {
            scores.add(outcome.observed(), outcome.mean(), outcome.variance(), outcome.freedom());
          }
        });
    return scores;
  }

  private static Scores sum(List<Scores> chunks) {
    return chunks.stream().reduce(Scores::merge).orElseThrow();
  }
}
