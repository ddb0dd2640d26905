package localgp.internal.engine;

import java.util.Locale;
import java.util.Optional;
import localgp.internal.cluster.ChunkPlan;
import localgp.internal.cluster.Executors;
import localgp.internal.predict.Emulator;
import localgp.settings.BadInputException;

/**
 * What a model's patches cost on some executors, and so whether locations are worth gathering by
 * patch. It is rough, as it changes no prediction.
 *
 * @param held how many patches each executor keeps
 * @param size the rows of a patch's sub-design
 */
public record PatchCosts(long patches, long held, int size, Executors executors) {
  /** The Spark setting that overrules the choice. */
  public static final String GATHER = "spark.localgp.gather";

  /** Building a patch takes about as long as so many searches of single locations. */
  static final int SEARCHES_PER_PATCH = 10;

  /** A group also builds the neighbours that its own patches blend with. */
  private static final int OVERLAP = 3;

  private static final int GROUPS_PER_SLOT = 4;
  private static final double SHUFFLE_SECONDS_PER_ROW = 2e-6;
  private static final double SHUFFLE_START_SECONDS = 2;

  /** Of locations that are yet to be counted, gathering must promise to save each slot so much. */
  private static final double UNSEEN_SECONDS = 30;

  /** Each Spark job builds the patches again, so it should have so many locations for each. */
  private static final long ROWS_PER_PATCH = 10_000;

  /** Empty unless the model's method is patches. */
  public static Optional<PatchCosts> of(Emulator model, Executors executors) {
    return model
        .cells()
        .map(
            cells ->
                new PatchCosts(
                    cells.count(),
                    Math.max(1, model.patchesHeld(executors.heap())),
                    model.usualPatchRows(),
                    executors));
  }

  /** These being a sample's, those of a design that is so many times as large. */
  PatchCosts times(double factor) {
    return new PatchCosts((long) Math.ceil(patches * factor), held, size, executors);
  }

  /**
   * The locations that are worth a task, if each must build the patches of one of so many regions.
   */
  double locationsPerTask(int regions) {
    double building = secondsPerPatch() * patches / regions;
    return Math.max(ChunkPlan.LONGEST_SECONDS, building) / secondsPerLocation(Long.MAX_VALUE);
  }

  /** What a value of {@link #GATHER} dictates. It is empty for auto. */
  public static Optional<Boolean> dictated(String value) {
    return switch (value.strip().toLowerCase(Locale.ROOT)) {
      case "auto" -> Optional.empty();
      case "always" -> Optional.of(true);
      case "never" -> Optional.of(false);
      default ->
          throw BadInputException.of(
              "%s must be one of auto, always, never, but got '%s'.", GATHER, value);
    };
  }

  private double secondsPerPatch() {
    return 4e-7 * size * size;
  }

  /** Of one among so many locations, with its part of building each patch once. */
  public double secondsPerLocation(long locations) {
    double patchesEach = Math.min(OVERLAP, (double) patches / Math.max(1, locations));
    return 2e-10 * size * size + patchesEach * secondsPerPatch();
  }

  /**
   * Whether gathering is quicker for chunks of locations.
   *
   * @param touched how many cells the locations of one batch lie in
   */
  boolean gathers(long chunks, long rowsPerChunk, long rowsPerBatch, double touched) {
    double rows = (double) chunks * rowsPerChunk;
    // A batch finds its patches left by the one before, if the cache has room for every task's.
    boolean kept = touched * executors.tasks() <= held;
    double direct = touched * chunks * (kept ? 1 : Math.ceil((double) rowsPerChunk / rowsPerBatch));
    if (patches <= held) {
      direct = Math.min(direct, (double) patches * executors.count());
    }
    double gathered = OVERLAP * Math.min((double) patches, rows) * Math.ceil(rows / rowsPerJob());
    return (direct - gathered) * secondsPerPatch()
        > rows * SHUFFLE_SECONDS_PER_ROW + executors.slots() * SHUFFLE_START_SECONDS;
  }

  /** Whether to gather locations of which nothing is known, so they may be many and scattered. */
  public boolean gathersUnseen() {
    double saved = (executors.count() - OVERLAP) * (double) patches * secondsPerPatch();
    return patches > held || saved > executors.slots() * UNSEEN_SECONDS;
  }

  long rowsPerJob() {
    return ROWS_PER_PATCH * patches;
  }

  /** Enough groups to keep the slots busy, each task's patches cached, and no task long. */
  public int groups(long locations) {
    double cached = (double) OVERLAP * patches * executors.tasks() / held;
    double brief =
        Math.max(locations * secondsPerLocation(locations), patches * secondsPerPatch())
            / ChunkPlan.LONGEST_SECONDS;
    double busy = (double) GROUPS_PER_SLOT * executors.slots();
    return (int) Math.min((double) patches, Math.ceil(Math.max(busy, Math.max(cached, brief))));
  }
}
