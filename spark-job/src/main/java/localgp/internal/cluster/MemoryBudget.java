package localgp.internal.cluster;

import java.util.List;
import java.util.stream.StreamSupport;
import localgp.internal.command.Units;
import localgp.internal.predict.Emulator;
import localgp.settings.BadInputException;
import localgp.settings.Message;
import localgp.settings.Method;
import localgp.settings.Settings;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.status.ExecutorSummaryWrapper;

/** Refuses a model that cannot fit the driver or the executors, before time is spent on it. */
public record MemoryBudget(long rows, int inputs, Settings settings) {
  private static final String CORES = "spark.executor.cores";

  /** What Spark needs for itself. */
  private static final long RESERVED = 300L << 20;

  /** A task's batch of rows and its output buffers. */
  private static final long PER_TASK = 64L << 20;

  /** Collectors keep about a third of the heap for young objects, and the model is an old one. */
  private static final double HEADROOM = 1.5;

  /** For rows that are counted but not yet read: refuses them if no settings could make room. */
  public static void requireReadable(long rows, int inputs) {
    // The scaled inputs are one array.
    long limit = Integer.MAX_VALUE / inputs - 32L;
    if (rows > limit) {
      throw BadInputException.of(
          "The training data has %,d rows, but with %s a model holds at most %,d. Use fewer rows or inputs.",
          rows, Units.count(inputs, "input"), limit);
    }
    MemoryBudget least = new MemoryBudget(rows, inputs, Settings.defaults());
    least.requireDriver(least.building(), Runtime.getRuntime().maxMemory());
  }

  /** For a job that only fits, or that searches on the driver alone. */
  public void requireOnDriver() {
    requireDriver(building() + scratch(), Runtime.getRuntime().maxMemory());
  }

  /** For a job whose tasks search. */
  public void requireEverywhere(JavaSparkContext spark) {
    long heap = Runtime.getRuntime().maxMemory();
    if (spark.isLocal()) {
      requireLocal(tasks(spark.getConf(), spark.defaultParallelism()), heap);
    } else {
      requireCluster(spark.getConf(), executorCores(spark), heap);
    }
  }

  /** A standalone executor that is given no number of cores takes all that its worker has. */
  private static int executorCores(JavaSparkContext spark) {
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

  void requireLocal(int tasks, long heap) {
    requireDriver(Math.max(building(), model() + tasks * (scratch() + PER_TASK)), heap);
  }

  /** While a broadcast is made or read, its bytes are held beside the model. */
  void requireCluster(SparkConf conf, int executorCores, long driverHeap) {
    requireDriver(2 * model(), driverHeap);
    int tasks = tasks(conf, executorCores);
    long needed = 2 * model() + tasks * (scratch() + PER_TASK);
    long heap = conf.getSizeAsMb("spark.executor.memory", "1g") << 20;
    if (needed + RESERVED > heap) {
      String fewer = tasks > 1 ? ", or lower " + CORES : "";
      throw refusal(
          "each executor" + (tasks > 1 ? " of " + tasks + " tasks" : ""),
          needed,
          heap,
          "Set spark.executor.memory=%1$s" + fewer);
    }
  }

  private void requireDriver(long needed, long heap) {
    if (needed + RESERVED > heap) {
      throw refusal(
          "the driver",
          needed,
          heap,
          "Set LOCALGP_MEMORY=%1$s for scripts/localgp, or spark.driver.memory=%1$s for"
              + " spark-submit");
    }
  }

  private BadInputException refusal(String where, long needed, long heap, String remedy) {
    long gigabytes = (long) Math.ceil((HEADROOM * needed + RESERVED) / 0x1p30);
    Message lighter =
        Message.of(
            settings.get(Settings.METHOD) == Method.FEATURE
                ? ", or lower {features}"
                : scratch() > Math.max(model(), PER_TASK)
                    ? ", or lower {candidates} or {size}"
                    : "");
    return BadInputException.of(
        "A model of %s and %s needs %s on %s, which has %s. %s%s.",
        Units.count(rows, "row"),
        Units.count(inputs, "input"),
        Units.bytes(needed + RESERVED),
        where,
        Units.bytes(heap),
        String.format(remedy, gigabytes + "g"),
        lighter);
  }

  public long model() {
    return Emulator.bytesNeeded(rows, inputs, settings);
  }

  /** Fitting and indexing each hold one more copy of the inputs for a while. */
  private long building() {
    return model() + rows * inputs * Double.BYTES;
  }

  private long scratch() {
    return Emulator.scratchBytes(rows, inputs, settings);
  }
}
