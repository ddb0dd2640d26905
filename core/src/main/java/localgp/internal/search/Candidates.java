package localgp.internal.search;

import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import localgp.internal.index.Frontier;
import localgp.internal.index.KdTree;
import localgp.internal.index.NearestRows;
import org.jspecify.annotations.Nullable;

/**
 * The rows that a location may choose from, the K nearest or all, handed out once each: first the
 * head of nearest rows, then those that a growing radius reaches. Where the model has side indexes,
 * they supply half of the K, which come with the head: no distance rules them out.
 */
public final class Candidates {
  private final SubDesign design;
  private final KdTree tree;
  private final SearchLimits limits;
  private final NearestRows nearest;
  private final SideCandidates sides;

  /** How many of the candidates are the nearest rows. */
  private final int near;

  private final int gap;
  private final IntConsumer handOutOnce = this::handOutOnce;
  private IntConsumer sink = position -> {};

  /** Present when every row is a candidate. */
  private final @Nullable Frontier frontier;

  private final long[] taken;
  private boolean frontierStarted;
  private int total;
  private int handedOut;

  Candidates(SubDesign design, SearchLimits limits) {
    this.design = design;
    this.limits = limits;
    tree = design.space().tree();
    nearest = new NearestRows(tree, limits.useTree());
    gap = limits.hiding().gap();
    boolean every = limits.candidates() == tree.size();
    boolean all = every && limits.hiding().equals(Hiding.NOTHING);
    near =
        every || design.space().sides().isEmpty()
            ? limits.candidates()
            : Math.max(limits.head(), limits.candidates() / 2);
    sides = new SideCandidates(design.space(), limits.candidates() - near);
    frontier = all ? new Frontier(tree, limits.useTree(), limits.size() + 1) : null;
    taken = new long[all ? tree.size() / Long.SIZE + 1 : 0];
  }

  void begin(int leftOut) {
    IntPredicate hidden = limits.hiding().with(leftOut);
    nearest.hide(hidden);
    nearest.find(design.location(), frontier == null ? gap + near : limits.head(), leftOut);
    total =
        frontier == null ? Math.max(0, nearest.count() - gap) : tree.size() - (leftOut < 0 ? 0 : 1);
    if (near < limits.candidates()) {
      double farthest =
          total == 0 ? Double.POSITIVE_INFINITY : nearest.squaredDistance(gap + total - 1);
      sides.find(design.location(), farthest, hidden);
    }
    handedOut = 0;
    frontierStarted = false;
    Arrays.fill(taken, 0);
    if (frontier != null && leftOut >= 0) {
      taken[leftOut / Long.SIZE] |= 1L << leftOut;
    }
  }

  /** The number of candidates that a distance may rule out. */
  public int total() {
    return total;
  }

  public int handedOut() {
    return handedOut;
  }

  /** The number handed out, with those of the side indexes. */
  public int examined() {
    return handedOut + sides.count();
  }

  /** The number of rows in the head. */
  public int head() {
    return Math.min(limits.head(), total);
  }

  /** The position of a row in the head. */
  public int nearest(int rank) {
    return nearest.position(gap + rank);
  }

  /** Hands out the head, nearest first. This comes before the other rows. */
  public void handOutHead(IntConsumer receiver) {
    sink = receiver;
    for (int rank = 0; rank < head(); rank++) {
      handOutOnce(nearest(rank));
    }
    for (int i = 0; i < sides.count(); i++) {
      receiver.accept(sides.position(i));
    }
  }

  /** Hands out at least the rows within the radius of the location or of the sub-design. */
  public void handOutWithin(double radius, IntConsumer receiver) {
    sink = receiver;
    if (frontier == null) {
      double farthest = 0;
      for (int j = 0; j < design.size(); j++) {
        farthest = Math.max(farthest, tree.squaredDistance(design.position(j), design.location()));
      }
      double reach = (radius + Math.sqrt(farthest)) * (1 + 1e-9);
      if (nearest.squaredDistance(gap + total - 1) <= reach * reach) {
        handOutRest(receiver);
      }
      while (handedOut < total && nearest.squaredDistance(gap + handedOut) <= reach * reach) {
        handOutOnce(nearest(handedOut));
      }
      return;
    }
    if (!frontierStarted) {
      frontier.clear();
      frontier.addCentre(design.location());
      frontierStarted = true;
    }
    while (frontier.centres() <= design.size()) {
      frontier.addCentre(design.point(frontier.centres() - 1));
    }
    frontier.expand(radius, handOutOnce);
  }

  public void handOutRest(IntConsumer receiver) {
    sink = receiver;
    for (int position = 0; handedOut < total; position++) {
      handOutOnce(frontier == null ? nearest.positionNear(gap + handedOut) : position);
    }
  }

  private void handOutOnce(int position) {
    if (frontier != null) {
      if ((taken[position / Long.SIZE] & (1L << position)) != 0) {
        return;
      }
      taken[position / Long.SIZE] |= 1L << position;
    }
    handedOut++;
    sink.accept(position);
  }
}
