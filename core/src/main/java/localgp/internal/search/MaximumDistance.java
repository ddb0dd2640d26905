package localgp.internal.search;

import java.util.function.IntConsumer;

/**
 * Algorithm 1: a row is scored only once Theorem 1 no longer rules it out, and then stays.
 *
 * <p>The threshold delta is the best R in the pool. The pool holds the paper's k neighbours, so
 * this is at least the paper's delta, and rules out more.
 */
public final class MaximumDistance implements Shortlist {
  private final Candidates candidates;
  private final VarianceReduction pool;
  private final DistanceBound bound;
  private final IntConsumer admit;

  public MaximumDistance(SubDesign design, Candidates candidates, VarianceReduction pool) {
    this.candidates = candidates;
    this.pool = pool;
    bound = new DistanceBound(design);
    admit = pool::admit;
  }

  @Override
  public void begin() {
    bound.clear();
  }

  @Override
  public void fill() {
    if (candidates.handedOut() == candidates.total()) {
      return;
    }
    candidates.handOutWithin(bound.safeRadius(pool.update()), admit);
    // The radius tends to grow, so by now the bound would cost more than it could still save.
    if (candidates.handedOut() > candidates.total() * 0.4) {
      candidates.handOutRest(admit);
    }
  }

  @Override
  public int examined() {
    return candidates.examined();
  }
}
