package localgp.internal.engine;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import localgp.internal.cluster.ChunkPlan;
import localgp.internal.cluster.EvenChunks;
import localgp.internal.cluster.Executors;
import localgp.internal.cluster.JavaSerialized;
import localgp.internal.cluster.Meter;
import localgp.internal.cluster.PerExecutor;
import localgp.internal.command.Units;
import localgp.internal.engine.PredictedRows.Result;
import localgp.internal.predict.Emulator;
import localgp.internal.predict.Emulators;
import localgp.internal.region.Region;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;

/** Predicts a table's locations chunk by chunk from a partitioned design. */
record RegionalPrediction<T>(
    JavaSparkContext spark,
    Training.Trained trained,
    EvenChunks.Source<T> source,
    ChunkPlan plan,
    Consumer<String> say) {
  /** A location's posterior, on its way back from a region. */
  private static final int POSTERIOR_BYTES = 5 * Double.BYTES + 1;

  /** Chunks of searches take a minute each, and a lost driver loses all those of a Spark job. */
  private static final int SEARCH_ROUNDS = 16;

  /** See {@link ChunkedPrediction#run}. */
  <R extends Serializable> List<R> run(
      PerExecutor<IndexedModel> model,
      List<OutputColumn> columns,
      int[] chunks,
      Meter meter,
      EvenChunks.Task<Result<T>, R> task) {
    Executors executors = Executors.of(spark);
    RegionalRows rows = new RegionalRows(model, trained.indexed(), columns, executors, meter::add);
    JavaRDD<JavaSerialized<Region>> regions = RegionalRows.open(trained, spark);
    Emulator sample = trained.indexed().emulator();
    int perJob = chunksPerJob(rows, chunks, executors);
    double[] perTask =
        IntStream.range(0, trained.saved().regions().size())
            .mapToObj(response -> locationsPerTask(response, executors))
            .flatMapToDouble(each -> each)
            .toArray();
    return EvenChunks.run(
        source,
        plan,
        chunks,
        perJob,
        blocks -> {
          long[] counts = rows.count(blocks);
          announce(counts, sample);
          return rows.of(blocks, regions, RegionTasks.of(counts, perTask));
        },
        task);
  }

  private Optional<PatchCosts> patchCosts(int response, Executors executors) {
    Emulator sample = trained.indexed().emulators().each().get(response);
    double larger =
        (double) trained.saved().regions().get(response).rows() / sample.index().points();
    return PatchCosts.of(sample, executors).map(costs -> costs.times(larger));
  }

  /** For each of a response's regions. */
  private DoubleStream locationsPerTask(int response, Executors executors) {
    Emulator sample = trained.indexed().emulators().each().get(response);
    int regions = trained.saved().regions().get(response).count();
    double each =
        patchCosts(response, executors)
            .map(costs -> costs.locationsPerTask(regions))
            .orElseGet(() -> ChunkPlan.LONGEST_SECONDS / SearchCosts.secondsPerLocation(sample));
    return DoubleStream.generate(() -> each).limit(regions);
  }

  private int chunksPerJob(RegionalRows rows, int[] chunks, Executors executors) {
    int cores = Executors.cores(spark);
    int usual = EvenChunks.chunksPerJob(plan, cores, 0);
    Optional<PatchCosts> costs = patchCosts(0, executors);
    if (costs.isEmpty()) {
      return Math.min(usual, SEARCH_ROUNDS * cores);
    }
    return usual < chunks.length && areScattered(rows, chunks[0])
        ? EvenChunks.chunksPerJob(plan, cores, costs.get().rowsPerJob())
        : usual;
  }

  /** Whether one chunk needs most of the regions, so that every Spark job would build them all. */
  private boolean areScattered(RegionalRows rows, int chunk) {
    long[] counts = rows.count(source.byChunk(plan, new int[] {chunk}));
    return 2 * Arrays.stream(counts).filter(count -> count > 0).count() > counts.length;
  }

  private void announce(long[] counts, Emulator sample) {
    long each =
        (long) Double.BYTES * sample.design().inputs()
            + POSTERIOR_BYTES
            + new Emulators(List.of(sample)).furtherBytesPerLocation();
    say.accept(
        String.format(
            Locale.ROOT,
            "Sending locations to %,d of %s, which takes up to %s of Spark's local disk.",
            Arrays.stream(counts).filter(count -> count > 0).count(),
            Units.count(counts.length, "region"),
            Units.bytes(each * Arrays.stream(counts).sum())));
  }
}
