package localgp.internal.search;

import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The points that a prediction may not see, so that it can be checked against them.
 *
 * @param gap so many nearest points, as if the location lay in a gap in the data
 * @param mask these positions, from every location
 * @param groups by position, a label from 0, or -1 for none: a left-out point hides its whole group
 */
public record Hiding(int gap, @Nullable IntPredicate mask, @Nullable IntUnaryOperator groups) {
  public static final Hiding NOTHING = new Hiding(0, null, null);

  public static Hiding gap(int points) {
    return new Hiding(points, null, null);
  }

  public static Hiding mask(IntPredicate positions) {
    return new Hiding(0, positions, null);
  }

  /** The hidden positions, besides the gap, when one is left out (-1 for none); null for none. */
  @Nullable IntPredicate with(int leftOut) {
    IntUnaryOperator labels = groups;
    int label = labels == null || leftOut < 0 ? -1 : labels.applyAsInt(leftOut);
    if (labels == null || label < 0) {
      return mask;
    }
    IntPredicate group = position -> labels.applyAsInt(position) == label;
    return mask == null ? group : mask.or(group);
  }
}
