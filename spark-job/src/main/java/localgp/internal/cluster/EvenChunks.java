package localgp.internal.cluster;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import localgp.settings.BadInputException;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.sql.types.StructType;

/** Runs one task for each chunk of a table's rows, in order, however the files were split. */
public final class EvenChunks {
  /** Chunks per core in one Spark job. It bounds the shuffle's disk, and cores seldom wait. */
  private static final int ROUNDS_PER_JOB = 64;

  private EvenChunks() {}

  /** The rows whose index is from {@code from} up to {@code to}, in any partitions. */
  public interface Source {
    Dataset<Row> rows(long from, long to);
  }

  /** What an executor does with one chunk. It may run more than once. */
  public interface Task<R extends Serializable> extends Serializable {
    R run(int chunk, Iterator<UnsafeRow> rows) throws IOException;
  }

  /** What an executor does with the rows from {@code from} up to {@code to} that it already has. */
  public interface RangeTask<R extends Serializable> extends Serializable {
    R run(long from, long to);
  }

  /** Returns the result of every chunk, in order. */
  public static <R extends Serializable> List<R> overRanges(
      JavaSparkContext spark, ChunkPlan plan, RangeTask<R> task) {
    return spark
        .parallelize(Arrays.stream(all(plan)).boxed().toList(), plan.chunks())
        .map(chunk -> new JavaSerialized<>(task.run(plan.start(chunk), plan.start(chunk + 1))))
        .collect()
        .stream()
        .map(JavaSerialized::content)
        .toList();
  }

  /** Returns the results of the given chunks, which ascend. No row passes through the driver. */
  public static <R extends Serializable> List<R> run(
      JavaSparkContext spark,
      Source source,
      int indexColumn,
      ChunkPlan plan,
      int[] chunks,
      Task<R> task) {
    List<R> results = new ArrayList<>();
    int perJob = ROUNDS_PER_JOB * cores(spark);
    for (int first = 0; first < chunks.length; first += perJob) {
      int[] wave = Arrays.copyOfRange(chunks, first, Math.min(chunks.length, first + perJob));
      Dataset<Row> rows = source.rows(plan.start(wave[0]), plan.start(wave[wave.length - 1] + 1));
      results.addAll(runWave(rows, indexColumn, new ByChunk(plan, wave), task));
    }
    return results;
  }

  /** Every chunk of the plan. */
  public static int[] all(ChunkPlan plan) {
    return IntStream.range(0, plan.chunks()).toArray();
  }

  /** The tasks that can run at once, counting executors that are asked for but not yet there. */
  public static int cores(JavaSparkContext spark) {
    int executors =
        Math.max(
            spark.getConf().getInt("spark.executor.instances", 0),
            spark.getConf().getInt("spark.dynamicAllocation.maxExecutors", 0));
    long expected = (long) executors * spark.getConf().getInt("spark.executor.cores", 1);
    return (int)
        Math.max(spark.defaultParallelism(), spark.isLocal() ? 1 : Math.min(expected, 10_000));
  }

  private static <R extends Serializable> List<R> runWave(
      Dataset<Row> rows, int indexColumn, ByChunk partitioner, Task<R> task) {
    StructType schema = rows.schema();
    ChunkPlan plan = partitioner.plan;
    JavaPairRDD<Long, byte[]> blocks =
        rows.queryExecution()
            .toRdd()
            .toJavaRDD()
            .mapPartitionsToPair(
                split -> new RowBlocks(split, schema, indexColumn, plan, partitioner::has))
            .repartitionAndSortWithinPartitions(partitioner);
    int fields = schema.size();
    List<JavaSerialized<R>> results =
        blocks
            .mapPartitionsWithIndex(
                (partition, packed) -> {
                  int chunk = partitioner.chunks[partition];
                  Iterator<UnsafeRow> unpacked = RowBlocks.unpack(packed, fields);
                  R result = task.run(chunk, new Complete(unpacked, indexColumn, plan, chunk));
                  return List.of(new JavaSerialized<>(result)).iterator();
                },
                true)
            .collect();
    blocks.rdd().cleanShuffleDependencies(false);
    return results.stream().map(JavaSerialized::content).toList();
  }

  private static final class ByChunk extends Partitioner {
    private static final long serialVersionUID = 1;

    private final ChunkPlan plan;
    private final int[] chunks;

    ByChunk(ChunkPlan plan, int[] chunks) {
      this.plan = plan;
      this.chunks = chunks;
    }

    boolean has(int chunk) {
      return Arrays.binarySearch(chunks, chunk) >= 0;
    }

    @Override
    public int numPartitions() {
      return chunks.length;
    }

    @Override
    public int getPartition(Object row) {
      return Arrays.binarySearch(chunks, plan.chunkOf((Long) row));
    }
  }

  /** Fails unless it delivers each row of its chunk once. */
  private static final class Complete implements Iterator<UnsafeRow> {
    private final Iterator<UnsafeRow> rows;
    private final int indexColumn;
    private final long end;
    private long expected;

    Complete(Iterator<UnsafeRow> rows, int indexColumn, ChunkPlan plan, int chunk) {
      this.rows = rows;
      this.indexColumn = indexColumn;
      expected = plan.start(chunk);
      end = plan.start(chunk + 1);
    }

    @Override
    public boolean hasNext() {
      require(rows.hasNext() == (expected < end));
      return expected < end;
    }

    @Override
    public UnsafeRow next() {
      UnsafeRow row = rows.next();
      require(row.getLong(indexColumn) == expected);
      expected++;
      return row;
    }

    private void require(boolean asCounted) {
      if (!asCounted) {
        throw new BadInputException(
            "The locations changed while they were read, near row "
                + expected
                + ". Run again once they are complete.");
      }
    }
  }
}
