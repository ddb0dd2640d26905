package localgp.internal.holdout;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import localgp.internal.patch.Concealment;
import localgp.internal.predict.DesignIndex;
import localgp.internal.predict.Emulator;
import localgp.internal.search.Hiding;

/**
 * One way to cut the rows into folds. Whole units, such as points, sites or blocks, are dealt out
 * at random, and a fold is predicted with all its units hidden.
 */
final class Cut {
  static final int FOLDS = 8;

  // By row: its unit, a bit for each fold that hides it, and the fold that predicts it or -1.
  private final int[] units;
  private final byte[] hiddenIn;
  private final byte[] predictedIn;

  private final int count;
  private final Map<Integer, Concealment> concealments = new ConcurrentHashMap<>();

  /** Takes over the arrays, which have so many units. */
  Cut(int[] units, byte[] hiddenIn, byte[] predictedIn, int count) {
    this.units = units;
    this.hiddenIn = hiddenIn;
    this.predictedIn = predictedIn;
    this.count = count;
  }

  /** Rows with the same label are one unit. No label is negative. */
  static Cut of(int[] labels, int[] order) {
    int[] unitOfLabel = new int[Arrays.stream(labels).max().orElse(0) + 1];
    Arrays.fill(unitOfLabel, -1);
    int count = 0;
    for (int row : order) {
      unitOfLabel[labels[row]] = unitOfLabel[labels[row]] < 0 ? count++ : unitOfLabel[labels[row]];
    }
    int[] units = Arrays.stream(labels).map(label -> unitOfLabel[label]).toArray();
    byte[] folds = bytes(units.length, row -> Math.floorMod(units[row], FOLDS));
    return new Cut(units, bytes(units.length, row -> 1 << folds[row]), folds, count);
  }

  private static byte[] bytes(int rows, IntUnaryOperator value) {
    byte[] values = new byte[rows];
    IntStream.range(0, rows).forEach(row -> values[row] = (byte) value.applyAsInt(row));
    return values;
  }

  /** Hides what either hides, and predicts only the rows that both do. */
  Cut with(Cut other) {
    return new Cut(
        units,
        bytes(units.length, row -> hiddenIn[row] | other.hiddenIn[row]),
        bytes(units.length, row -> foldOf(row) == other.foldOf(row) ? foldOf(row) : -1),
        count);
  }

  /** The number of units. */
  int count() {
    return count;
  }

  /** Hides a fold from a model. Patches remember their sub-designs, so all must be of one index. */
  Hiding hiding(int fold, Emulator model) {
    DesignIndex index = model.index();
    IntPredicate hidden = position -> (hiddenIn[index.row(position)] >> fold & 1) != 0;
    return Hiding.mask(
        model.cells().isEmpty()
            ? hidden
            : concealments.computeIfAbsent(fold, key -> new Concealment(hidden)));
  }

  int unitOf(int row) {
    return units[row];
  }

  int foldOf(int row) {
    return predictedIn[row];
  }
}
