package localgp.internal.search;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import localgp.internal.index.KdTree;
import localgp.internal.index.NearestRows;
import org.jspecify.annotations.Nullable;

/**
 * A further source of candidates: a tree over a thin subset of the points, or over a further
 * kernel's axes. The nearest rows alone may all lie on one survey line, or be near in one kernel's
 * sense only.
 */
public final class SideIndex implements Serializable {
  private static final long serialVersionUID = 1;

  /** Thinning stops before a subset has fewer points. */
  private static final int LEAST_POINTS = 100;

  private final KdTree tree;
  private final int[] positions;
  private final int firstAxis;

  private SideIndex(SearchSpace space, int[] members, int kernel) {
    int axes = space.covariance().axes(kernel);
    firstAxis = space.covariance().firstAxis(kernel);
    double[] points = new double[members.length * axes];
    Arrays.setAll(points, i -> space.coordinate(members[i / axes], firstAxis + i % axes));
    tree = new KdTree(points, axes);
    positions = IntStream.range(0, members.length).map(at -> members[tree.row(at)]).toArray();
  }

  /**
   * An index for each but the first of some kernels, and for each but the first source; and a
   * quarter, a sixteenth and so on, if asked.
   *
   * @param sources by position; empty if there is just one
   */
  public static List<SideIndex> of(
      SearchSpace space, List<Integer> kernels, int[] sources, boolean multiscale) {
    List<Supplier<SideIndex>> sides = new ArrayList<>();
    int[] members = space.tree().bySeniority(IntStream.range(0, space.tree().size())).toArray();
    int[] all = members;
    kernels.stream().skip(1).forEach(kernel -> sides.add(() -> new SideIndex(space, all, kernel)));
    for (int source : Arrays.stream(sources).filter(own -> own > 0).distinct().sorted().toArray()) {
      sides.add(
          () ->
              new SideIndex(
                  space, Arrays.stream(all).filter(at -> sources[at] == source).toArray(), 0));
    }
    for (int level = 1; multiscale && settled(members, space) >= 4 * LEAST_POINTS; level++) {
      int bits = 2 * level;
      int[] subset =
          Arrays.stream(members)
              .filter(at -> Long.numberOfLeadingZeros(scramble(space.tree().row(at))) >= bits)
              .toArray();
      if (subset.length > 0) {
        sides.add(() -> new SideIndex(space, subset, 0));
      }
      members = subset;
    }
    return sides.parallelStream().map(Supplier::get).toList();
  }

  /** Added points bring no further subset, which would change every sub-design. */
  private static long settled(int[] members, SearchSpace space) {
    return Arrays.stream(members).filter(at -> at < space.tree().settled()).count();
  }

  /** Random bits that depend on the point's number alone. */
  public static long scramble(int number) {
    return new SplittableRandom(number).nextLong();
  }

  /** Finds the nearest points in one index. For one thread. */
  public final class Finder {
    private final NearestRows nearest = new NearestRows(tree, true);
    private final double[] part = new double[tree.inputs()];

    /** Gives the sink the main positions of up to {@code count} points that are not hidden. */
    public void find(double[] point, int count, @Nullable IntPredicate hidden, IntConsumer sink) {
      System.arraycopy(point, firstAxis, part, 0, part.length);
      nearest.hide(hidden == null ? null : at -> hidden.test(positions[at]));
      nearest.find(part, count, -1);
      for (int rank = 0; rank < nearest.count(); rank++) {
        sink.accept(positions[nearest.positionNear(rank)]);
      }
    }
  }

  public Finder finder() {
    return new Finder();
  }
}
