package localgp.internal.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import localgp.internal.cluster.Block;
import localgp.internal.cluster.ChunkPlan;
import localgp.internal.cluster.EvenChunks;
import localgp.internal.cluster.Executors;
import localgp.internal.cluster.Meter;
import localgp.internal.cluster.PerExecutor;
import localgp.internal.predict.Emulator;
import localgp.internal.predict.Emulators;
import localgp.internal.suggest.Sieve;
import localgp.internal.suggest.Suggester;
import org.apache.spark.api.java.JavaSparkContext;

/** Suggests runs among a table's rows. The executors score them, and the driver sees only a few. */
public final class Suggesting {
  private Suggesting() {}

  public static <T> List<Suggester.Run> among(
      Suggester suggester,
      EvenChunks.Source<T> candidates,
      ChunkPlan plan,
      JavaSparkContext spark,
      Meter meter) {
    Batching batching =
        Batching.of(new Emulators(List.of(suggester.model())), List.of(), Executors.of(spark));
    try (PerExecutor<Emulator> model = PerExecutor.untilClosed(spark, suggester.model());
        PerExecutor<Sieve> sieve = PerExecutor.untilClosed(spark, suggester.sieve())) {
      EvenChunks.Task<Block<T>, Sieve.Sifted> task =
          (chunk, blocks) -> {
            Sieve.Pass pass =
                sieve.value().pass(model.value(), plan.rows(), PredictedRows.stoppable(meter::add));
            batching
                .cut(blocks)
                .forEachRemaining(
                    batch -> pass.add(batch.inputs(), batch.rows(), batch.blocks().get(0).first()));
            return pass.result();
          };
      int perJob = EvenChunks.chunksPerJob(plan, Executors.cores(spark), 0);
      List<Sieve.Sifted> sifted = List.of();
      // Each job's results are sifted again before the next, so the driver holds few of them.
      for (int first = 0; first < plan.chunks(); first += perJob) {
        int[] chunks = IntStream.range(first, Math.min(plan.chunks(), first + perJob)).toArray();
        List<Sieve.Sifted> parts = new ArrayList<>(sifted);
        parts.addAll(EvenChunks.run(candidates, plan, chunks, perJob, blocks -> blocks, task));
        sifted = List.of(suggester.sieve().join(parts));
      }
      return suggester.among(sifted.get(0));
    }
  }
}
