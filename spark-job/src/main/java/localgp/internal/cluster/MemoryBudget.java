package localgp.internal.cluster;

import localgp.internal.command.Units;
import localgp.internal.predict.Emulator;
import localgp.settings.BadInputException;
import localgp.settings.Message;
import localgp.settings.Method;
import localgp.settings.Settings;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/** Refuses a model that cannot fit the driver or the executors, before time is spent on it. */
public record MemoryBudget(long rows, int inputs, Settings settings) {
  /** What Spark needs for itself. */
  private static final long RESERVED = 300L << 20;

  /** A task's batch of rows and its output buffers. */
  private static final long PER_TASK = 64L << 20;

  /** Collectors keep about a third of the heap for young objects, and the model is an old one. */
  private static final double HEADROOM = 1.5;

  /** For rows that are counted but not yet read: refuses them if no settings could make room. */
  public static void requireReadable(long rows, int inputs) {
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
      requireLocal(spark.defaultParallelism(), heap);
    } else {
      requireCluster(spark.getConf(), heap);
    }
  }

  void requireLocal(int cores, long heap) {
    requireDriver(Math.max(building(), model() + cores * (scratch() + PER_TASK)), heap);
  }

  /** While a broadcast is made or read, its bytes are held beside the model. */
  void requireCluster(SparkConf conf, long driverHeap) {
    requireDriver(2 * model(), driverHeap);
    int tasks =
        Math.max(1, conf.getInt("spark.executor.cores", 1) / conf.getInt("spark.task.cpus", 1));
    long needed = 2 * model() + tasks * (scratch() + PER_TASK);
    long heap = conf.getSizeAsMb("spark.executor.memory", "1g") << 20;
    if (needed + RESERVED > heap) {
      throw refusal("each executor", needed, heap, "Set spark.executor.memory=%1$s");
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
                : scratch() > model() ? ", or lower {candidates} or {size}" : "");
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
