package localgp.internal.search;

import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The points that a prediction may not see, so that it can be checked against them.
 *
 * @param gap so many nearest points, as if the location lay in a gap in the data
 * @param mask these positions, from every location
 * @param company by position, the positions that go with it, or null for none: a left-out point
 *     hides these too
 */
public record Hiding(
    int gap, @Nullable IntPredicate mask, @Nullable IntFunction<@Nullable IntPredicate> company) {
  public static final Hiding NOTHING = new Hiding(0, null, null);

  public static Hiding gap(int points) {
    return new Hiding(points, null, null);
  }

  public static Hiding mask(IntPredicate positions) {
    return new Hiding(0, positions, null);
  }

  /** The hidden positions, besides the gap, when one is left out (-1 for none); null for none. */
  @Nullable IntPredicate with(int leftOut) {
    IntPredicate others = company == null || leftOut < 0 ? null : company.apply(leftOut);
    return others == null ? mask : mask == null ? others : mask.or(others);
  }
}
