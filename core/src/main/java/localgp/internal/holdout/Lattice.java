package localgp.internal.holdout;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;
import localgp.internal.input.Category;
import localgp.internal.input.InputMap;
import localgp.internal.model.Design;

/**
 * Recognises a design that has every combination of its inputs' levels. Any new location lies
 * between levels, so each fold hides whole levels of one input, though never its first or last.
 */
final class Lattice {
  private Lattice() {}

  static Optional<Cut> cut(Design design, InputMap inputs, int points) {
    Map<Integer, double[]> levels = new TreeMap<>();
    double combinations = 1;
    for (int input : inputs.activeInputs()) {
      long most = (long) (points / combinations) + 1;
      levels.put(
          input,
          Arrays.stream(design.column(input))
              .map(x -> x + 0.0)
              .distinct()
              .limit(most)
              .sorted()
              .toArray());
      combinations *= levels.get(input).length;
      if (combinations > points) {
        return Optional.empty();
      }
    }
    inputs.encodings().stream()
        .filter(Category.class::isInstance)
        .forEach(category -> levels.remove(category.inputs().get(0)));
    levels.values().removeIf(values -> values.length < 3);
    return levels.size() < 2 ? Optional.empty() : Optional.of(cut(design, levels));
  }

  private static Cut cut(Design design, Map<Integer, double[]> levels) {
    List<Integer> inputs = List.copyOf(levels.keySet());
    int[] unitOf = new int[design.rows()];
    byte[] hiddenIn = new byte[unitOf.length];
    byte[] predictedIn = new byte[unitOf.length];
    Arrays.fill(predictedIn, (byte) -1);
    SplittableRandom random = new SplittableRandom(0);
    Map<Integer, Integer> units = new HashMap<>();
    for (int fold = 0; fold < Cut.FOLDS; fold++) {
      int turn = fold % inputs.size();
      double[] values = Objects.requireNonNull(levels.get(inputs.get(turn)));
      double[] column = design.column(inputs.get(turn));
      int apart = Math.min(Cut.FOLDS, values.length - 2);
      for (int row = 0; row < column.length; row++) {
        int level = Arrays.binarySearch(values, column[row] + 0.0);
        if (level > 0
            && level < values.length - 1
            && level % apart == fold / inputs.size() % apart) {
          hiddenIn[row] |= (byte) (1 << fold);
          // Each of the folds that hide a row is equally likely to predict it.
          if (random.nextInt(Integer.bitCount(Byte.toUnsignedInt(hiddenIn[row]))) == 0) {
            predictedIn[row] = (byte) fold;
            unitOf[row] = units.computeIfAbsent(level * inputs.size() + turn, key -> units.size());
          }
        }
      }
    }
    return new Cut(unitOf, hiddenIn, predictedIn, units.size());
  }
}
