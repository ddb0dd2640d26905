package localgp.internal.bridge;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import localgp.internal.predict.Emulator;
import localgp.internal.predict.Emulators;
import localgp.internal.predict.Predictions;
import localgp.internal.predict.Predictors;
import localgp.settings.Settings;

/**
 * Predicts at columns of locations on several threads. With patches, the locations are taken cell
 * by cell, so that each patch is built once even if the cache cannot hold them all.
 */
final class Sweep {
  /** The most memory that one thread's gradients, draws and further responses take. */
  private static final long BATCH_BYTES = 32L << 20;

  /**
   * Enough to fill a patch's strips, and few enough that a batch stays in the processor's cache.
   */
  private static final int MOST_ROWS = 1 << 14;

  /** Threads that take so many turns finish at about the same time. */
  private static final int TURNS = 8;

  private final Emulators model;
  private final double[][] columns;
  private final int rows;
  private final int threads;
  private final int batchRows;
  private final int[] widths;
  private final List<Quantity.Writer> writers;
  private final double[][] results;

  /** The locations are {@code columns[input][row]}. */
  Sweep(Emulators model, double[][] columns, List<Quantity> wanted, int threads) {
    this.model = model;
    this.columns = columns;
    rows = columns[0].length;
    this.threads = Math.min(threads, rows);
    long fitting = BATCH_BYTES / (1 + model.furtherBytesPerLocation());
    batchRows = 1 + (int) Math.min(Math.min(MOST_ROWS, fitting), rows / (TURNS * threads));
    Settings settings = model.leader().settings();
    widths = wanted.stream().mapToInt(each -> each.width(settings, columns.length)).toArray();
    writers = wanted.stream().map(each -> each.writer(settings, columns.length)).toList();
    results =
        Arrays.stream(widths)
            .mapToObj(width -> new double[Math.multiplyExact(rows, width * model.each().size())])
            .toArray(double[][]::new);
  }

  /** An array for each quantity, which goes by row, then response, then the quantity's numbers. */
  double[][] run() {
    int[] order = order();
    inBatches(
        () -> {
          Predictors predictors = model.newPredictors(true);
          return first -> {
            int count = Math.min(batchRows, rows - first);
            double[] locations = locations(count, i -> order[first + i]);
            List<Predictions> batches = predictors.predict(locations, count);
            for (int response = 0; response < batches.size(); response++) {
              keep(batches.get(response), response, order, first);
            }
          };
        });
    return results;
  }

  /**
   * Each thread gets a worker of its own, and gives it the first row of one batch after another.
   */
  private void inBatches(Supplier<IntConsumer> workers) {
    AtomicInteger next = new AtomicInteger();
    IntStream.range(0, threads)
        .parallel()
        .forEach(
            thread -> {
              IntConsumer worker = workers.get();
              for (int first = next.getAndAdd(batchRows);
                  first < rows;
                  first = next.getAndAdd(batchRows)) {
                worker.accept(first);
              }
            });
  }

  private int[] order() {
    Emulator leader = model.leader();
    if (leader.cells().isEmpty() || rows <= threads) {
      return IntStream.range(0, rows).toArray();
    }
    int[] cells = new int[rows];
    inBatches(
        () ->
            first -> {
              int count = Math.min(batchRows, rows - first);
              int[] found = leader.cellsOf(locations(count, i -> first + i), count);
              System.arraycopy(found, 0, cells, first, count);
            });
    int[] next = new int[leader.cells().orElseThrow().count() + 1];
    for (int cell : cells) {
      next[cell + 1]++;
    }
    for (int cell = 1; cell < next.length; cell++) {
      next[cell] += next[cell - 1];
    }
    int[] order = new int[rows];
    for (int row = 0; row < rows; row++) {
      order[next[cells[row]]++] = row;
    }
    return order;
  }

  private double[] locations(int count, IntUnaryOperator rowOf) {
    double[] flat = new double[count * columns.length];
    for (int input = 0; input < columns.length; input++) {
      for (int i = 0; i < count; i++) {
        flat[i * columns.length + input] = columns[input][rowOf.applyAsInt(i)];
      }
    }
    return flat;
  }

  private void keep(Predictions batch, int response, int[] order, int first) {
    for (int i = 0; i < batch.count(); i++) {
      int place = order[first + i] * model.each().size() + response;
      for (int quantity = 0; quantity < widths.length; quantity++) {
        writers.get(quantity).write(batch, i, results[quantity], place * widths[quantity]);
      }
    }
  }
}
