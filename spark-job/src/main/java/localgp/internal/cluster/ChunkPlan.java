package localgp.internal.cluster;

import java.io.Serializable;

/**
 * Cuts rows into runs whose lengths differ by at most one grain. A chunk is one task and one file.
 *
 * @param grain the rows that stay together, such as a line of a map
 */
public record ChunkPlan(long rows, int chunks, int grain) implements Serializable {
  public static final int MAX_CHUNKS = 1_000_000;

  /** A chunk is what a failure loses, so it should not take long. */
  public static final double LONGEST_SECONDS = 60;

  /** Bounds a file's size, however cheap its rows are. */
  private static final long MOST_ROWS = 4_000_000;

  /** Several chunks per core even out the cores' speeds, once each repays starting a task. */
  private static final int ROUNDS = 8;

  private static final double SHORTEST_SECONDS = 2;
  private static final int FEWEST_ROWS = 16;

  public ChunkPlan {
    if (rows < 0 || rows % grain != 0 || chunks < 1 || chunks > Math.max(1, rows / grain)) {
      throw new IllegalArgumentException("Cannot cut " + rows + " rows into " + chunks + " chunks");
    }
  }

  public ChunkPlan(long rows, int chunks) {
    this(rows, chunks, 1);
  }

  /** As many of these chunks as can each have whole grains of so many rows. */
  public ChunkPlan inGrains(int size) {
    return new ChunkPlan(rows, (int) Math.max(1, Math.min(chunks, rows / size)), size);
  }

  /** As many chunks as asked for, but none empty unless there are no rows. */
  public static ChunkPlan of(long rows, long chunks) {
    return new ChunkPlan(rows, (int) Math.max(1, Math.min(Math.min(rows, MAX_CHUNKS), chunks)));
  }

  /** A whole number of chunks for each core. */
  public static ChunkPlan choose(long rows, int cores, double secondsPerRow) {
    double rowsPerCore = (double) rows / cores;
    double seconds = rowsPerCore * secondsPerRow;
    if (rowsPerCore < FEWEST_ROWS && seconds < SHORTEST_SECONDS) {
      return of(rows, rows / FEWEST_ROWS);
    }
    double fewest = Math.max(seconds / LONGEST_SECONDS, rowsPerCore / MOST_ROWS);
    double rounds = Math.max(fewest, Math.min(ROUNDS, seconds / SHORTEST_SECONDS));
    return of(rows, cores * (long) Math.min(MAX_CHUNKS, Math.ceil(rounds)));
  }

  /** The first row of a chunk; for the chunk after the last, the number of rows. */
  public long start(int chunk) {
    long grains = rows / grain;
    return (chunk * (grains / chunks) + Math.min(chunk, grains % chunks)) * grain;
  }

  public long length(int chunk) {
    return start(chunk + 1) - start(chunk);
  }

  public int chunkOf(long row) {
    long shorter = rows / grain / chunks;
    long longer = rows / grain % chunks;
    long at = row / grain;
    return (int) (at < longer * (shorter + 1) ? at / (shorter + 1) : (at - longer) / shorter);
  }
}
