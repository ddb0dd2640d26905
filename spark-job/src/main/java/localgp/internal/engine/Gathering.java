package localgp.internal.engine;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.PrimitiveIterator;
import java.util.stream.IntStream;
import localgp.internal.cluster.Block;
import localgp.internal.cluster.JavaSerialized;
import localgp.internal.cluster.KeyPartitioner;
import localgp.internal.cluster.Lazy;
import localgp.internal.engine.Batching.Batch;
import localgp.internal.engine.PredictedRows.Result;
import localgp.internal.predict.Emulator;
import localgp.internal.table.source.ColumnValues;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/**
 * Predicts scattered locations where their patches are built. The cells are cut into groups of
 * neighbours, each one task. Every batch sends a piece of its inputs to each group, and is then
 * read a second time to meet its answers. So the rows' other columns are never shuffled.
 *
 * <p>An answer is used only for a batch with the very inputs that were sent. A batch that reads
 * differently the second time, as a DataFrame's may, is predicted where it is.
 */
public record Gathering(PredictedRows predicted, int groups) implements Serializable {

  /**
   * Where a piece came from.
   *
   * @param batch the number of its partition, and below that the number of its batch
   * @param hash of all the batch's locations
   * @param places its rows in the batch, which ascend
   */
  @SuppressWarnings("ArrayRecordComponent") // Origins are never compared.
  private record Origin(long batch, long hash, int[] places) implements Serializable {}

  private record Answer(Origin origin, List<ColumnValues> values) implements Serializable {}

  /** The results, in the blocks' own partitions and order. */
  public <T> JavaRDD<Result<T>> of(JavaRDD<Block<T>> blocks) {
    JavaRDD<Answer> answers =
        JavaPairRDD.fromJavaRDD(blocks.mapPartitionsWithIndex(this::scatter, false))
            .partitionBy(new KeyPartitioner(groups, group -> (int) group))
            .map(piece -> piece._2().content())
            .mapPartitionsToPair(this::answer)
            .repartitionAndSortWithinPartitions(
                new KeyPartitioner(blocks.getNumPartitions(), key -> (int) (key >> Integer.SIZE)))
            .map(answer -> answer._2().content());
    return blocks.zipPartitions(answers, this::join);
  }

  private <T> Iterator<Tuple2<Long, JavaSerialized<Block<Origin>>>> scatter(
      int partition, Iterator<Block<T>> blocks) {
    PrimitiveIterator.OfInt numbers = IntStream.range(0, Integer.MAX_VALUE).iterator();
    return Lazy.flatMap(
        predicted.batching().cut(blocks),
        batch -> pieces(batch, (long) partition << Integer.SIZE | numbers.nextInt()));
  }

  private Iterator<Tuple2<Long, JavaSerialized<Block<Origin>>>> pieces(Batch<?> batch, long key) {
    double[] inputs = batch.inputs();
    double[] responses = batch.responses();
    long hash = batch.hash();
    int[][] places = placesByGroup(inputs, batch.rows(), Math.floorMod(hash, groups));
    return Lazy.map(
        IntStream.range(0, groups).filter(group -> places[group].length > 0).iterator(),
        group -> {
          int[] rows = places[group];
          Block<Origin> piece =
              new Block<>(
                  0,
                  rows.length,
                  select(inputs, inputs.length / batch.rows(), rows),
                  select(responses, responses.length / batch.rows(), rows),
                  new Origin(key, hash, rows),
                  (long) Integer.BYTES * rows.length);
          return new Tuple2<>((long) group, new JavaSerialized<>(piece));
        });
  }

  /** Locations with no inputs, of which there may be very many, go to the spare group. */
  private int[][] placesByGroup(double[] inputs, int rows, int spare) {
    Emulator model = predicted.emulator();
    int cells = model.cells().orElseThrow().count();
    int[] groupOf = model.cellsOf(inputs, rows);
    int[] counts = new int[groups];
    for (int row = 0; row < rows; row++) {
      boolean blank = Double.isNaN(inputs[row * (inputs.length / rows)]);
      groupOf[row] = blank ? spare : (int) ((long) groupOf[row] * groups / cells);
      counts[groupOf[row]]++;
    }
    int[][] places = Arrays.stream(counts).mapToObj(int[]::new).toArray(int[][]::new);
    for (int row = rows - 1; row >= 0; row--) {
      places[groupOf[row]][--counts[groupOf[row]]] = row;
    }
    return places;
  }

  private static double[] select(double[] values, int width, int[] rows) {
    double[] selected = new double[width * rows.length];
    for (int at = 0; at < rows.length; at++) {
      System.arraycopy(values, rows[at] * width, selected, at * width, width);
    }
    return selected;
  }

  private Iterator<Tuple2<Long, JavaSerialized<Answer>>> answer(Iterator<Block<Origin>> pieces) {
    return Lazy.map(
        predicted.of(pieces),
        result -> {
          Origin origin = result.block().own();
          return new Tuple2<>(
              origin.batch, new JavaSerialized<>(new Answer(origin, result.values())));
        });
  }

  private <T> Iterator<Result<T>> join(Iterator<Block<T>> blocks, Iterator<Answer> sorted) {
    Lazy<Answer> answers = Lazy.map(sorted, answer -> answer);
    PrimitiveIterator.OfInt numbers = IntStream.range(0, Integer.MAX_VALUE).iterator();
    return Lazy.flatMap(
        predicted.batching().cut(blocks), batch -> fill(batch, numbers.nextInt(), answers));
  }

  private <T> Iterator<Result<T>> fill(Batch<T> batch, int number, Lazy<Answer> answers) {
    List<Result<T>> results = new ArrayList<>();
    for (Block<T> block : batch.blocks()) {
      results.add(new Result<>(block, OutputColumn.blank(predicted.columns(), block.rows())));
    }
    long hash = batch.hash();
    int answered = 0;
    while (answers.hasNext() && (int) answers.peek().origin.batch == number) {
      Answer answer = answers.next();
      if (answer.origin.hash == hash) {
        copy(answer, results);
        answered += answer.origin.places.length;
      }
    }
    return answered == batch.rows() ? results.iterator() : predicted.of(batch.blocks().iterator());
  }

  private static <T> void copy(Answer answer, List<Result<T>> results) {
    int[] places = answer.origin.places;
    int block = 0;
    int start = 0;
    for (int at = 0; at < places.length; at++) {
      while (places[at] >= start + results.get(block).block().rows()) {
        start += results.get(block++).block().rows();
      }
      List<ColumnValues> values = results.get(block).values();
      for (int column = 0; column < values.size(); column++) {
        values.get(column).copy(places[at] - start, answer.values.get(column), at);
      }
    }
  }
}
