package localgp.internal.engine;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.PrimitiveIterator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import localgp.internal.cluster.Block;
import localgp.internal.cluster.Executors;
import localgp.internal.cluster.JavaSerialized;
import localgp.internal.cluster.KeyPartitioner;
import localgp.internal.cluster.Lazy;
import localgp.internal.cluster.PerExecutor;
import localgp.internal.engine.Batching.Batch;
import localgp.internal.engine.PredictedRows.Result;
import localgp.internal.partition.Regions;
import localgp.internal.predict.Emulator;
import localgp.internal.predict.Emulators;
import localgp.internal.predict.Posteriors;
import localgp.internal.predict.Predictions;
import localgp.internal.predict.Predictors;
import localgp.internal.predict.RegionBlend;
import localgp.internal.region.Region;
import localgp.internal.table.scan.Tasks;
import localgp.internal.training.SourceRows;
import localgp.settings.BadInputException;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/**
 * Predicts from a partitioned design. As in {@link Gathering}, every batch sends a piece of its
 * inputs to each region that has weight there, and is then read a second time to meet the answers.
 * A region answers with its posteriors, which are blended and finished where the batch is.
 */
public final class RegionalRows implements Serializable {
  private static final long serialVersionUID = 1;

  private final PerExecutor<IndexedModel> model;
  private final List<OutputColumn> columns;
  private final Batching batching;
  private final PredictedRows.Listener progress;

  /** By response, the number of its first region; and last the number of them all. */
  private final int[] firsts;

  /**
   * Where a piece came from, and where it goes.
   *
   * @param batch the number of its partition, and below that the number of its batch
   * @param hash of all the batch's locations
   * @param credit the locations that it stands for in the progress
   */
  private record Origin(long batch, long hash, int response, int region, int credit)
      implements Serializable {}

  private record Answer(Origin origin, Posteriors posteriors) implements Serializable {}

  /** {@code own} is the driver's own copy of the model. */
  public RegionalRows(
      PerExecutor<IndexedModel> model,
      IndexedModel own,
      List<OutputColumn> columns,
      Executors executors,
      PredictedRows.Listener progress) {
    this.model = model;
    this.columns = columns;
    this.progress = progress;
    batching = Batching.of(own.emulators(), columns, executors);
    firsts = new int[own.cuts().size() + 1];
    Arrays.setAll(firsts, at -> at == 0 ? 0 : firsts[at - 1] + own.cuts().get(at - 1).count());
  }

  /** A partition for each region of each response. */
  public static JavaRDD<JavaSerialized<Region>> open(
      Training.Trained trained, JavaSparkContext spark) {
    List<JavaRDD<JavaSerialized<Region>>> each = new ArrayList<>();
    for (Regions regions : trained.saved().regions()) {
      regions.requireRoom(trained.indexed().emulators().each().get(each.size()), spark);
      each.add(regions.store().open(spark));
    }
    return RegionTasks.union(each);
  }

  /** Takes a pass over the blocks, and tells how many locations each region gets. */
  <T> long[] count(JavaRDD<Block<T>> blocks) {
    return Tasks.refusing(
        () ->
            blocks
                .mapPartitions(part -> List.of(count(part)).iterator())
                .reduce(
                    (some, others) -> {
                      Arrays.setAll(some, at -> some[at] + others[at]);
                      return some;
                    }));
  }

  private <T> long[] count(Iterator<Block<T>> blocks) {
    long[] counts = new long[firsts[firsts.length - 1]];
    List<RegionBlend> blends = blends(false);
    blocks.forEachRemaining(
        block -> {
          int inputs = block.inputs().length / block.rows();
          for (int response = 0; response < blends.size(); response++) {
            int first = firsts[response];
            blends
                .get(response)
                .split(block.inputs(), block.rows())
                .forEach((region, piece) -> counts[first + region] += piece.length / inputs);
          }
        });
    return counts;
  }

  private List<RegionBlend> blends(boolean finishing) {
    IndexedModel indexed = model.value();
    return IntStream.range(0, indexed.cuts().size())
        .mapToObj(
            response ->
                new RegionBlend(
                    indexed.emulators().each().get(response),
                    indexed.cuts().get(response),
                    finishing && !OutputColumn.score(columns),
                    OutputColumn.diagnose(columns)))
        .toList();
  }

  /** The results, lazily, of blocks that are yet to be counted. They must read the same twice. */
  public <T> JavaRDD<Result<T>> of(
      JavaRDD<Block<T>> blocks, JavaRDD<JavaSerialized<Region>> regions, Executors executors) {
    return of(blocks, regions, RegionTasks.unseen(regions.getNumPartitions(), executors.slots()));
  }

  /** The results, in the blocks' own partitions and order. */
  <T> JavaRDD<Result<T>> of(
      JavaRDD<Block<T>> blocks, JavaRDD<JavaSerialized<Region>> regions, RegionTasks tasks) {
    JavaRDD<Block<Origin>> pieces =
        JavaPairRDD.fromJavaRDD(
                blocks.mapPartitionsWithIndex((at, part) -> scatter(at, part, tasks), false))
            .partitionBy(new KeyPartitioner(tasks.count(), task -> (int) task))
            .map(piece -> piece._2().content());
    JavaRDD<Answer> answers =
        JavaPairRDD.fromJavaRDD(pieces.zipPartitions(tasks.spread(regions), this::answer))
            .repartitionAndSortWithinPartitions(
                new KeyPartitioner(blocks.getNumPartitions(), key -> (int) (key >> Integer.SIZE)))
            .map(answer -> answer._2().content());
    return blocks.zipPartitions(answers, this::join);
  }

  private <T> Iterator<Tuple2<Long, JavaSerialized<Block<Origin>>>> scatter(
      int partition, Iterator<Block<T>> blocks, RegionTasks tasks) {
    List<RegionBlend> blends = blends(false);
    PrimitiveIterator.OfInt numbers = IntStream.range(0, Integer.MAX_VALUE).iterator();
    return Lazy.flatMap(
        batching.cut(blocks),
        batch ->
            Lazy.map(
                pieces(batch, (long) partition << Integer.SIZE | numbers.nextInt(), blends)
                    .iterator(),
                piece -> {
                  Origin origin = piece.own();
                  int task = tasks.taskOf(firsts[origin.response] + origin.region, origin.hash);
                  if (task < 0) {
                    throw changed();
                  }
                  return new Tuple2<>((long) task, new JavaSerialized<>(piece));
                }));
  }

  private List<Block<Origin>> pieces(Batch<?> batch, long key, List<RegionBlend> blends) {
    double[] inputs = batch.inputs();
    int width = inputs.length / batch.rows();
    long hash = batch.hash();
    List<NavigableMap<Integer, double[]>> splits =
        blends.stream().map(blend -> blend.split(inputs, batch.rows())).toList();
    long all =
        splits.stream()
            .flatMap(split -> split.values().stream())
            .mapToLong(piece -> piece.length)
            .sum();
    List<Block<Origin>> pieces = new ArrayList<>();
    long sent = 0;
    for (int response = 0; response < splits.size(); response++) {
      for (Map.Entry<Integer, double[]> piece : splits.get(response).entrySet()) {
        double[] own = piece.getValue();
        long before = sent * batch.rows() / all;
        sent += own.length;
        Origin origin =
            new Origin(
                key, hash, response, piece.getKey(), (int) (sent * batch.rows() / all - before));
        pieces.add(new Block<>(0, own.length / width, own, new double[0], origin, 0));
      }
    }
    if (pieces.isEmpty()) {
      progress.accept(batch.rows());
    }
    return pieces;
  }

  private Iterator<Tuple2<Long, JavaSerialized<Answer>>> answer(
      Iterator<Block<Origin>> arriving, Iterator<JavaSerialized<Region>> held) {
    Lazy<Block<Origin>> pieces = Lazy.map(arriving, piece -> piece);
    if (!pieces.hasNext()) {
      return Collections.emptyIterator();
    }
    Region region = held.next().content();
    Emulator sample = model.value().emulators().each().get(pieces.peek().own().response);
    Predictors predictor =
        new Emulators(List.of(region.emulator(sample))).newPredictors(!OutputColumn.score(columns));
    predictor.reportTo(PredictedRows.stoppable(finished -> {}));
    predictor.diagnose(OutputColumn.diagnose(columns));
    return Lazy.flatMap(
        batching.cut(pieces),
        batch -> {
          Predictions predictions = predictor.predict(batch.inputs(), batch.rows()).get(0);
          int[] done = {0};
          return Lazy.map(
              batch.blocks().iterator(),
              piece -> {
                int from = done[0];
                done[0] += piece.rows();
                progress.accept(piece.own().credit);
                Posteriors posteriors =
                    predictions.posteriors(from, done[0], row -> (int) region.sourceRows()[row]);
                return new Tuple2<>(
                    piece.own().batch, new JavaSerialized<>(new Answer(piece.own(), posteriors)));
              });
        });
  }

  private <T> Iterator<Result<T>> join(Iterator<Block<T>> blocks, Iterator<Answer> sorted) {
    Lazy<Answer> answers = Lazy.map(sorted, answer -> answer);
    List<RegionBlend> blends = blends(true);
    // The regions have numbered their rows as the user's table does.
    List<SourceRows> numbered = Collections.nCopies(blends.size(), SourceRows.ALL);
    PrimitiveIterator.OfInt numbers = IntStream.range(0, Integer.MAX_VALUE).iterator();
    return Lazy.flatMap(
        batching.cut(blocks),
        batch -> {
          Predicted predicted =
              new Predicted(blend(batch, numbers.nextInt(), answers, blends), numbered);
          return Lazy.map(
              batch.blocks().iterator(),
              block -> new Result<>(block, predicted.read(block, columns)));
        });
  }

  private static List<Predictions> blend(
      Batch<?> batch, int number, Lazy<Answer> answers, List<RegionBlend> blends) {
    List<Map<Integer, Posteriors>> byResponse =
        Stream.<Map<Integer, Posteriors>>generate(HashMap::new).limit(blends.size()).toList();
    long hash = batch.hash();
    while (answers.hasNext() && (int) answers.peek().origin.batch == number) {
      Answer answer = answers.next();
      if (answer.origin.hash != hash) {
        throw changed();
      }
      byResponse.get(answer.origin.response).put(answer.origin.region, answer.posteriors);
    }
    double[] inputs = batch.inputs();
    return IntStream.range(0, blends.size())
        .mapToObj(at -> blends.get(at).predict(inputs, batch.rows(), byResponse.get(at)))
        .toList();
  }

  private static BadInputException changed() {
    return new BadInputException(
        "The locations changed between two readings, which a partitioned design needs. Write them"
            + " to files or checkpoint them, and run again.");
  }
}
