package localgp.internal.cluster;

import java.util.Optional;
import java.util.function.Consumer;
import localgp.internal.command.Units;
import localgp.internal.model.Calibration;
import localgp.internal.model.Parameters;
import localgp.internal.model.PatchPlan;
import localgp.internal.patch.PatchCache;
import localgp.internal.predict.DesignIndex;
import localgp.internal.predict.Emulator;
import localgp.internal.predict.Emulators;
import localgp.settings.BadInputException;
import localgp.settings.Message;
import localgp.settings.Method;
import localgp.settings.Settings;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Refuses a model that cannot fit the driver or the executors, before time is spent on it. What
 * only some choices of the fit would take gets a warning, as the fit may not make them.
 *
 * @param features the axes that the inputs become, of which a category has one for each level
 * @param indexes how many of the responses need an index of their own
 */
public record MemoryBudget(
    long rows, int inputs, int features, Settings settings, int responses, int indexes) {
  /** What Spark needs for itself. */
  private static final long RESERVED = 300L << 20;

  /** A task's output buffers, and the least batch of rows. */
  private static final long PER_TASK = 64L << 20;

  private static final long LEAST_BATCH = 16L << 20;
  private static final long MOST_BATCH = 128L << 20;

  /** Batches grow beyond the least only within this share of the heap. */
  private static final double BATCH_SHARE = 1.0 / 16;

  /** A second kernel's tree and linear terms make a model up to so many times as large. */
  private static final int RICHEST = 3;

  /** Patches are counted at this size unless one is given. */
  private static final int USUAL_PATCH_SIZE = 300;

  /** Collectors keep about a third of the heap for young objects, and the model is an old one. */
  private static final double HEADROOM = 1.5;

  private static final String DRIVER_REMEDY =
      "Set LOCALGP_MEMORY=%1$s for scripts/localgp, or spark.driver.memory=%1$s for spark-submit";

  /** For one response, and a feature for each input. */
  public MemoryBudget(long rows, int inputs, Settings settings) {
    this(rows, inputs, inputs, settings, 1, 1);
  }

  /** For rows that are counted but not yet read: refuses them if no settings could make room. */
  public static void requireReadable(long rows, int inputs) {
    int limit = DesignIndex.mostRows(inputs);
    if (rows > limit) {
      throw TooManyRows.causing(
          BadInputException.of(
              "The training data has %,d rows, but with %s a model holds at most %,d. Use fewer rows or inputs.",
              rows, Units.count(inputs, "input"), limit));
    }
    MemoryBudget least = new MemoryBudget(rows, inputs, Settings.defaults());
    least.requireDriver(least.building(), Runtime.getRuntime().maxMemory());
  }

  /** The most rows that {@link #requireReadable} lets pass, very nearly. */
  public static long mostReadable(int inputs) {
    long rows = 1 << 20;
    double perRow = (double) new MemoryBudget(rows, inputs, Settings.defaults()).building() / rows;
    long room = Math.max(0, Runtime.getRuntime().maxMemory() - RESERVED);
    return Math.min(DesignIndex.mostRows(inputs), (long) (room / perRow));
  }

  /** How to give the driver room for so many rows. */
  public static String remedyToRead(long rows, int inputs) {
    MemoryBudget least = new MemoryBudget(rows, inputs, Settings.defaults());
    return String.format(DRIVER_REMEDY, advice(least.richest() * least.building()));
  }

  /** The memory of the locations that one task predicts at once. */
  public static long batchBytes(Executors executors) {
    long share = (long) (BATCH_SHARE * executors.heap() / executors.tasks());
    return Math.max(LEAST_BATCH, Math.min(MOST_BATCH, share));
  }

  /** For a job that only fits, or that searches on the driver alone. */
  public void requireOnDriver() {
    requireDriver(building() + scratch(), Runtime.getRuntime().maxMemory());
  }

  /** For a job whose tasks predict. */
  public void requireEverywhere(JavaSparkContext spark, Consumer<String> warn) {
    if (spark.isLocal()) {
      requireLocal(Executors.of(spark), warn);
    } else {
      requireCluster(Executors.of(spark), Runtime.getRuntime().maxMemory(), warn);
    }
  }

  /** For a budget of the largest region, of which every task may hold one, and build its index. */
  public void requireInEachTask(JavaSparkContext spark) {
    Executors executors = Executors.of(spark);
    long needed =
        executors.tasks() * (2 * building() + scratch() + PER_TASK)
            + Math.min(
                executors.tasks() * patches(executors.heap()),
                (long) (PatchCache.HEAP_SHARE * executors.heap()));
    if (needed + RESERVED > executors.heap()) {
      throw BadInputException.of(
          "The largest region has about %s with its halo. With %s at once, that needs %s on %s,"
              + " which has %s. %s, or fit with lower {region-rows}. No cut can part the repeats of"
              + " one point: if they are very many, average them, and give {noise-sd}.",
          Units.count(rows, "row"),
          Units.count(executors.tasks(), "task"),
          Units.bytes(needed + RESERVED),
          spark.isLocal() ? "the driver" : "each executor",
          Units.bytes(executors.heap()),
          String.format(
              spark.isLocal() ? DRIVER_REMEDY : "Set spark.executor.memory=%s", advice(needed)));
    }
  }

  /**
   * Whether there is room for the richest model that the fit may choose, and not only the plainest.
   *
   * @param predicting the Spark whose executors are to hold it too, if any is
   */
  public boolean holdsAnyFit(Optional<JavaSparkContext> predicting) {
    long model = richest() * model();
    return model + RESERVED <= Runtime.getRuntime().maxMemory()
        && predicting
            .filter(spark -> !spark.isLocal())
            .map(spark -> 2 * model + RESERVED <= Executors.of(spark).heap())
            .orElse(true);
  }

  void requireLocal(Executors driver, Consumer<String> warn) {
    require(driver, 1, "the driver", DRIVER_REMEDY, warn);
    requireDriver(building(), driver.heap());
  }

  /** While a broadcast is made or read, its bytes are held beside the model. */
  void requireCluster(Executors executors, long driverHeap, Consumer<String> warn) {
    requireDriver(2 * model(), driverHeap);
    int tasks = executors.tasks();
    require(
        executors,
        2,
        "each executor" + (tasks > 1 ? " of " + tasks + " tasks" : ""),
        "Set spark.executor.memory=%1$s" + (tasks > 1 ? ", or lower " + Executors.CORES : ""),
        warn);
  }

  private void require(
      Executors executors, int copies, String where, String remedy, Consumer<String> warn) {
    long heap = executors.heap();
    long least =
        copies * model()
            + executors.tasks() * (scratch() + PER_TASK)
            + Emulators.drawingBytes(responses, features, settings, executors.tasks());
    long most = most(executors, copies);
    if (settings.get(Settings.METHOD) == Method.PATCH) {
      least = Math.max(least, least - (copies - 1) * model() + patches(heap));
    }
    if (least + RESERVED > heap) {
      throw refusal(where, least, heap, String.format(remedy, advice(most)));
    } else if (most + RESERVED > heap) {
      warn.accept(
          String.format(
              "With its patches and all that a fit may add, this model could take %s on %s, which"
                  + " has %s. If memory runs out: %s.",
              Units.bytes(most + RESERVED),
              where,
              Units.bytes(heap),
              String.format(remedy, advice(most))));
    }
  }

  /** With the richest model that the settings allow. Patches come once a broadcast is read. */
  private long most(Executors executors, int copies) {
    long model = richest() * model();
    long perTask = scratch() + PER_TASK + batchBytes(executors) - LEAST_BATCH;
    return Math.max(copies * model, model + patches(executors.heap()))
        + executors.tasks() * perTask
        + Emulators.drawingBytes(responses, features, settings, executors.tasks());
  }

  private long richest() {
    boolean plain =
        settings.given(Settings.THETA).isPresent()
            || settings.get(Settings.METHOD) == Method.FEATURE;
    return plain ? 1 : RICHEST;
  }

  /** The cache takes its share of the heap, or less if that holds every patch. */
  private long patches(long heap) {
    Method method = Parameters.methodAskedFor(settings);
    if (method != Method.PATCH && method != Method.AUTO) {
      return 0;
    }
    int size = (int) Math.min(rows, settings.given(Settings.SIZE).orElse(USUAL_PATCH_SIZE));
    PatchPlan plan = new PatchPlan(size, size, false, Calibration.none(false));
    double all = indexes * Math.ceil((double) rows / plan.cellRows()) * plan.bytes(features);
    return (long) Math.min(all, PatchCache.HEAP_SHARE * heap)
        + Emulators.preparedBytes(settings, heap);
  }

  private void requireDriver(long needed, long heap) {
    if (needed + RESERVED > heap) {
      throw refusal(
          "the driver", needed, heap, String.format(DRIVER_REMEDY, advice(richest() * needed)));
    }
  }

  /** A heap with room for so many bytes. The headroom also covers a cache that grows with it. */
  private static String advice(long bytes) {
    return (long) Math.ceil((HEADROOM * bytes + RESERVED) / 0x1p30) + "g";
  }

  private BadInputException refusal(String where, long needed, long heap, String remedy) {
    Message lighter =
        Message.of(
            settings.get(Settings.METHOD) == Method.FEATURE
                ? ", or lower {features}"
                : Emulators.drawingBytes(responses, features, settings, 1)
                        > Math.max(model(), PER_TASK)
                    ? ", or lower {draws}"
                    : scratch() > Math.max(model(), PER_TASK)
                        ? ", or lower {candidates} or {size}"
                        : "");
    BadInputException refusal =
        BadInputException.of(
            "A model of %s%s and %s needs %s on %s, which has %s. %s%s.",
            Units.count(rows, "row"),
            responses > 1 ? ", " + Units.count(responses, "response") : "",
            Units.count(inputs, "input")
                + (features > inputs ? ", as " + features + " features," : ""),
            Units.bytes(needed + RESERVED),
            where,
            Units.bytes(heap),
            remedy,
            lighter);
    return rows > settings.get(Settings.REGION_ROWS) ? TooManyRows.causing(refusal) : refusal;
  }

  public long model() {
    // A response that shares an index adds its values and its residuals.
    return indexes * Emulator.bytesNeeded(rows, inputs, features, settings)
        + (responses - indexes) * rows * 2 * Double.BYTES;
  }

  /** Fitting and indexing each hold one more copy of the features for a while. */
  private long building() {
    return model() + rows * features * Double.BYTES;
  }

  private long scratch() {
    return indexes * Emulator.scratchBytes(rows, features, settings);
  }
}
