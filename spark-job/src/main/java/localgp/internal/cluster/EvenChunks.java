package localgp.internal.cluster;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/** Runs one task for each chunk of a table's rows, in order, however the files were split. */
public final class EvenChunks {
  /** Chunks per core in one Spark job, so that cores seldom wait for a job's last task. */
  private static final int ROUNDS_PER_JOB = 64;

  /** Rows per core in one Spark job, which bounds a shuffle's disk. */
  private static final long ROWS_PER_CORE = 16_000_000;

  /** Shuffling a row costs about as much as passing over so many. */
  private static final int SKIPS_PER_SHUFFLE = 3;

  private EvenChunks() {}

  /** A table's rows, in blocks that do not cross from one chunk into another. */
  public interface Source<T> {
    /** How many rows a task must pass over before it reaches this one. */
    long skippedBefore(long row);

    /** Whether the rows are a grid's or a raster's cells, line by line. */
    default boolean isLattice() {
      return false;
    }

    /** The given chunks, each read as a partition of its own. */
    JavaRDD<Block<T>> byChunk(ChunkPlan plan, int[] chunks);

    /** The rows from {@code from} up to {@code to}, in the partitions that are quickest to read. */
    JavaRDD<Block<T>> asStored(ChunkPlan plan, long from, long to);
  }

  /** What an executor does with one chunk. It may run more than once. */
  public interface Task<T, R extends Serializable> extends Serializable {
    R run(int chunk, Iterator<T> parts) throws IOException;
  }

  /** What an executor does with the rows from {@code from} up to {@code to} that it already has. */
  public interface RangeTask<R extends Serializable> extends Serializable {
    R run(long from, long to);
  }

  /** Returns the result of every chunk, in order. */
  public static <R extends Serializable> List<R> overRanges(
      JavaSparkContext spark, ChunkPlan plan, RangeTask<R> task) {
    return collect(
        spark.parallelize(Arrays.stream(all(plan)).boxed().toList(), plan.chunks()),
        all(plan),
        (chunk, unused) -> task.run(plan.start(chunk), plan.start(chunk + 1)));
  }

  /** Every chunk of the plan. */
  public static int[] all(ChunkPlan plan) {
    return IntStream.range(0, plan.chunks()).toArray();
  }

  /** How many chunks one Spark job takes: enough for {@code leastRows} rows, if it can. */
  public static int chunksPerJob(ChunkPlan plan, int cores, long leastRows) {
    double length = Math.max(1, plan.length(0));
    double rounds =
        Math.max(
            Math.min(ROUNDS_PER_JOB, Math.ceil(ROWS_PER_CORE / length)),
            Math.ceil(leastRows / length / cores));
    return (int) Math.min(ChunkPlan.MAX_CHUNKS, rounds * cores);
  }

  /** The same where nothing is shuffled, so that no disk limits it. */
  public static int chunksPerUnshuffledJob(int cores) {
    return ROUNDS_PER_JOB * cores;
  }

  /**
   * Returns the results of the given chunks, which ascend. No row passes through the driver.
   *
   * @param work is given a partition for each chunk, and must keep them
   */
  public static <T, U, R extends Serializable> List<R> run(
      Source<T> source,
      ChunkPlan plan,
      int[] chunks,
      int perJob,
      Function<JavaRDD<Block<T>>, JavaRDD<U>> work,
      Task<U, R> task) {
    List<R> results = new ArrayList<>();
    for (int first = 0; first < chunks.length; first += perJob) {
      int[] wave = Arrays.copyOfRange(chunks, first, Math.min(chunks.length, first + perJob));
      results.addAll(collect(work.apply(read(source, plan, wave)), wave, task));
    }
    return results;
  }

  private static <T, R extends Serializable> List<R> collect(
      JavaRDD<T> parts, int[] chunks, Task<T, R> task) {
    List<JavaSerialized<R>> results =
        parts
            .mapPartitionsWithIndex(
                (at, part) -> List.of(new JavaSerialized<>(task.run(chunks[at], part))).iterator(),
                true)
            .collect();
    parts.rdd().cleanShuffleDependencies(false);
    return results.stream().map(JavaSerialized::content).toList();
  }

  /** A task reads its own chunk, unless many chunks lie deep in a file that cannot be split. */
  private static <T> JavaRDD<Block<T>> read(Source<T> source, ChunkPlan plan, int[] chunks) {
    long rows = Arrays.stream(chunks).mapToLong(plan::length).sum();
    long skipped =
        Arrays.stream(chunks).skip(1).mapToLong(plan::start).map(source::skippedBefore).sum();
    if (skipped <= SKIPS_PER_SHUFFLE * rows) {
      return source.byChunk(plan, chunks);
    }
    KeyPartitioner.Rule place = row -> Arrays.binarySearch(chunks, plan.chunkOf(row));
    return source
        .asStored(plan, plan.start(chunks[0]), plan.start(chunks[chunks.length - 1] + 1))
        .filter(block -> place.partitionOf(block.first()) >= 0)
        .mapToPair(block -> new Tuple2<>(block.first(), new JavaSerialized<>(block)))
        .repartitionAndSortWithinPartitions(new KeyPartitioner(chunks.length, place))
        .map(keyed -> keyed._2().content());
  }
}
