package localgp.internal.engine;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import localgp.internal.cluster.Block;
import localgp.internal.cluster.Executors;
import localgp.internal.cluster.Lazy;
import localgp.internal.cluster.MemoryBudget;
import localgp.internal.predict.Emulator;
import localgp.internal.predict.Emulators;

/**
 * Groups blocks into the batches that are predicted at once. The driver settles it, so every task
 * that reads the same blocks makes the same batches.
 *
 * @param bytesPerRow what a location takes while it is predicted, beside its block's own
 */
record Batching(int mostRows, long mostBytes, long bytesPerRow) implements Serializable {
  /** A location's posterior, its shares of a few patches, and its output. */
  private static final long WORKING_BYTES = 256;

  /** An input is held in its block, in its batch, and on the kernel's axes. */
  private static final long INPUT_BYTES = 3L * Double.BYTES;

  /** Such a batch mostly dies before a collection has to copy it. */
  private static final int LINE_ROWS = 1 << 15;

  private static final long BOXED_BYTES = 36;
  private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;

  static Batching of(Emulators model, List<OutputColumn> columns, Executors executors) {
    long diagnostics =
        OutputColumn.diagnose(columns)
            ? BOXED_BYTES * model.each().stream().mapToLong(Emulator::subDesignRows).sum()
            : 0;
    return new Batching(
        model.batchRows(),
        MemoryBudget.batchBytes(executors),
        WORKING_BYTES
            + INPUT_BYTES * model.leader().design().inputs()
            + diagnostics
            + model.furtherBytesPerLocation());
  }

  /** For a lattice's locations, whose neighbours in a batch are neighbours in space. */
  Batching alongLines() {
    return new Batching(Math.min(mostRows, LINE_ROWS), mostBytes, bytesPerRow);
  }

  /** The rows of a full batch, if its blocks hold little of their own. */
  long rows() {
    return Math.max(1, Math.min(mostRows, mostBytes / bytesPerRow));
  }

  /** Consecutive blocks. */
  record Batch<T>(List<Block<T>> blocks, int rows) {
    double[] inputs() {
      return joined(Block::inputs);
    }

    double[] responses() {
      return joined(Block::responses);
    }

    /** Of all its locations, to tell whether they read the same a second time. */
    long hash() {
      long hash = rows;
      for (double[] values : List.of(inputs(), responses())) {
        for (double value : values) {
          hash = (hash ^ Double.doubleToLongBits(value)) * GOLDEN_RATIO;
          hash ^= hash >>> Integer.SIZE;
        }
      }
      return hash;
    }

    private double[] joined(Function<Block<T>, double[]> part) {
      double[] all = new double[blocks.stream().map(part).mapToInt(some -> some.length).sum()];
      int at = 0;
      for (Block<T> block : blocks) {
        double[] some = part.apply(block);
        System.arraycopy(some, 0, all, at, some.length);
        at += some.length;
      }
      return all;
    }
  }

  <T> Iterator<Batch<T>> cut(Iterator<Block<T>> blocks) {
    Lazy<Block<T>> rest = Lazy.map(blocks, Function.identity());
    return new Lazy<>(() -> rest.hasNext() ? next(rest) : null);
  }

  private <T> Batch<T> next(Lazy<Block<T>> rest) {
    List<Block<T>> batch = new ArrayList<>();
    int rows = 0;
    long bytes = 0;
    while (rest.hasNext()) {
      Block<T> block = rest.peek();
      bytes += block.bytes() + bytesPerRow * block.rows();
      if (rows > 0 && (rows + block.rows() > mostRows || bytes > mostBytes)) {
        break;
      }
      batch.add(rest.next());
      rows += block.rows();
    }
    return new Batch<>(batch, rows);
  }
}
