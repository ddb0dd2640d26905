package localgp.internal.engine;

import java.io.Serializable;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import localgp.internal.cluster.Block;
import localgp.internal.cluster.ChunkPlan;
import localgp.internal.cluster.EvenChunks;
import localgp.internal.cluster.Executors;
import localgp.internal.cluster.Meter;
import localgp.internal.cluster.PerExecutor;
import localgp.internal.command.Units;
import localgp.internal.engine.Batching.Batch;
import localgp.internal.engine.PredictedRows.Result;
import localgp.internal.predict.Emulators;
import org.apache.spark.api.java.JavaSparkContext;

/** Predicts a table's locations chunk by chunk, and gathers them by patch where that is quicker. */
public final class ChunkedPrediction<T> {
  /** Fewer patches are built too quickly for another method to be worth a word. */
  private static final int NOTICED_PATCHES = 100;

  private final JavaSparkContext spark;
  private final Training.Trained trained;
  private final Emulators emulators;
  private final EvenChunks.Source<T> source;
  private final ChunkPlan plan;
  private final Consumer<String> say;

  public ChunkedPrediction(
      JavaSparkContext spark,
      Training.Trained trained,
      EvenChunks.Source<T> source,
      ChunkPlan plan,
      Consumer<String> say) {
    this.spark = spark;
    this.trained = trained;
    this.emulators = trained.indexed().emulators();
    this.source = source;
    this.plan = plan;
    this.say = say;
  }

  /** Gives the task the predictions of each of the chunks, and returns its results in order. */
  public <R extends Serializable> List<R> run(
      PerExecutor<IndexedModel> model,
      List<OutputColumn> columns,
      int[] chunks,
      Meter meter,
      EvenChunks.Task<Result<T>, R> task) {
    if (chunks.length == 0) {
      return List.of();
    } else if (!trained.saved().regions().isEmpty()) {
      return new RegionalPrediction<>(spark, trained, source, plan, say)
          .run(model, columns, chunks, meter, task);
    }
    Executors executors = Executors.of(spark);
    Optional<PatchCosts> costs = PatchCosts.of(emulators.leader(), executors);
    Batching batching = Batching.of(emulators, columns, executors);
    boolean lines =
        source.isLattice() && costs.filter(known -> known.patches() <= known.held()).isPresent();
    PredictedRows predicted =
        new PredictedRows(model, columns, lines ? batching.alongLines() : batching, meter::add);
    costs.ifPresent(known -> adviseIfFew(known, predicted));
    Optional<PatchCosts> gathered = costs.filter(known -> gathers(known, predicted, chunks));
    int cores = Executors.cores(spark);
    int perJob =
        gathered.isEmpty() && source.isLattice()
            ? EvenChunks.chunksPerUnshuffledJob(cores)
            : EvenChunks.chunksPerJob(plan, cores, gathered.map(PatchCosts::rowsPerJob).orElse(0L));
    if (gathered.isEmpty()) {
      return EvenChunks.run(
          source, plan, chunks, perJob, blocks -> blocks.mapPartitions(predicted::of), task);
    }
    int groups = gathered.get().groups(Math.min(perJob, chunks.length) * plan.length(0));
    say.accept("Gathering the locations by patch, in " + Units.count(groups, "group") + ".");
    return EvenChunks.run(source, plan, chunks, perJob, new Gathering(predicted, groups)::of, task);
  }

  /** Looks at a sample of the locations only if scattered ones would be worth gathering. */
  private boolean gathers(PatchCosts costs, PredictedRows predicted, int[] chunks) {
    Optional<Boolean> dictated =
        PatchCosts.dictated(spark.getConf().get(PatchCosts.GATHER, "auto"));
    if (dictated.isPresent()) {
      return dictated.get();
    }
    long length = Math.max(1, plan.length(0));
    long batch = Math.min(length, predicted.batching().rows());
    if (!costs.gathers(chunks.length, length, batch, (double) Math.min(batch, costs.patches()))) {
      return false;
    }
    int[] sample = IntStream.of(chunks[0], chunks[chunks.length / 2]).distinct().toArray();
    double touched =
        cells(predicted, plan, sample, 1).stream().mapToInt(BitSet::cardinality).sum()
            / (double) sample.length;
    return costs.gathers(chunks.length, length, batch, touched);
  }

  private void adviseIfFew(PatchCosts costs, PredictedRows predicted) {
    long rows = plan.rows();
    if (Math.min(rows, costs.patches()) < NOTICED_PATCHES
        || rows >= PatchCosts.SEARCHES_PER_PATCH * costs.patches()) {
      return;
    }
    int[] only = {0};
    int used = cells(predicted, ChunkPlan.of(rows, 1), only, Long.MAX_VALUE).get(0).cardinality();
    if (used >= NOTICED_PATCHES && rows < (long) PatchCosts.SEARCHES_PER_PATCH * used) {
      say.accept(
          String.format(
              "The %s lie in %s, too few in each to share its patch. --method max-distance would be"
                  + " quicker.",
              Units.count(rows, "location"), Units.count(used, "cell")));
    }
  }

  /** For each chunk, the cells that the locations of its first batches lie in. */
  private List<BitSet> cells(PredictedRows predicted, ChunkPlan cut, int[] chunks, long batches) {
    return source
        .byChunk(cut, chunks)
        .mapPartitions(
            blocks -> List.of(cells(predicted, blocks, batches).toLongArray()).iterator())
        .collect()
        .stream()
        .map(BitSet::valueOf)
        .toList();
  }

  private static <T> BitSet cells(PredictedRows predicted, Iterator<Block<T>> blocks, long most) {
    BitSet cells = new BitSet();
    Iterator<Batch<T>> batches = predicted.batching().cut(blocks);
    for (long done = 0; done < most && batches.hasNext(); done++) {
      Batch<T> batch = batches.next();
      IntStream.of(predicted.emulator().cellsOf(batch.inputs(), batch.rows())).forEach(cells::set);
    }
    return cells;
  }
}
