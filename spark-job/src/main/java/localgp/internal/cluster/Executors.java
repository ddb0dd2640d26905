package localgp.internal.cluster;

import java.util.List;
import java.util.stream.StreamSupport;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.status.ExecutorSummaryWrapper;

/**
 * The JVMs that run a job's tasks.
 *
 * @param tasks how many tasks run at once in each
 * @param heap the bytes of each
 */
public record Executors(int count, int tasks, long heap) {
  static final String CORES = "spark.executor.cores";

  public static Executors of(JavaSparkContext spark) {
    SparkConf conf = spark.getConf();
    if (spark.isLocal()) {
      return new Executors(
          1, tasks(conf, spark.defaultParallelism()), Runtime.getRuntime().maxMemory());
    }
    int coresOfEach = Math.max(1, coresOfEach(spark));
    return of(conf, Math.max(1, cores(spark) / coresOfEach), coresOfEach);
  }

  static Executors of(SparkConf conf, int count, int coresOfEach) {
    return new Executors(
        count, tasks(conf, coresOfEach), conf.getSizeAsMb("spark.executor.memory", "1g") << 20);
  }

  /** The cores in all, counting executors that are asked for but not yet there. */
  public static int cores(JavaSparkContext spark) {
    int executors =
        Math.max(
            spark.getConf().getInt("spark.executor.instances", 0),
            spark.getConf().getInt("spark.dynamicAllocation.maxExecutors", 0));
    long expected = (long) executors * spark.getConf().getInt(CORES, 1);
    return (int)
        Math.max(spark.defaultParallelism(), spark.isLocal() ? 1 : Math.min(expected, 10_000));
  }

  /** A standalone executor that is given no number of cores takes all that its worker has. */
  private static int coresOfEach(JavaSparkContext spark) {
    if (spark.getConf().contains(CORES) || !spark.master().startsWith("spark://")) {
      return spark.getConf().getInt(CORES, 1);
    }
    // A task waits until there is an executor to look at.
    spark.parallelize(List.of(0), 1).count();
    return mostCoresSeen(spark);
  }

  static int mostCoresSeen(JavaSparkContext spark) {
    try {
      var executors = spark.sc().statusStore().store().view(ExecutorSummaryWrapper.class);
      return StreamSupport.stream(executors.spliterator(), false)
          .mapToInt(executor -> executor.info().totalCores())
          .max()
          .orElse(1);
    } catch (Exception e) {
      throw new IllegalStateException("Cannot list the executors. Set " + CORES + ".", e);
    }
  }

  /** How many tasks share the cores. A task may ask for a fraction of one. */
  private static int tasks(SparkConf conf, int cores) {
    return (int) Math.max(1, cores / conf.getDouble("spark.task.cpus", 1) + 1e-9);
  }

  /** The tasks that can run at once on all of them. */
  public long slots() {
    return (long) count * tasks;
  }
}
