package localgp.internal.search;

import java.util.function.IntConsumer;

/**
 * Builds a location's sub-design: the nearest rows to start, then at each stage the row that most
 * reduces the variance. For one thread; it allocates only while its scratch arrays grow.
 */
public final class GreedySearch {
  /** The rounding error of V_j / sigma^2, as a share of what it starts from. */
  private static final double ROUNDING = 1e-15;

  private final SearchLimits limits;
  private final SubDesign design;
  private final Candidates candidates;
  private final VarianceReduction pool;
  private final Shortlist shortlist;
  private final IntConsumer admit;
  private int nextStart;
  private double rounding;
  private boolean singular;

  public GreedySearch(SearchSpace space, SearchLimits limits, Shortlist.Factory method) {
    this.limits = limits;
    design = new SubDesign(space, limits.size());
    candidates = new Candidates(design, limits);
    pool = new VarianceReduction(design, limits.candidates());
    shortlist = method.create(design, candidates, pool);
    admit = pool::admit;
  }

  /** Searches for a scaled location, without the row at position {@code leftOut} (-1 for none). */
  public SubDesign search(double[] location, int leftOut) {
    begin(location, leftOut);
    boolean growing = true;
    while (growing) {
      growing = step();
    }
    return design;
  }

  /** Starts a search that {@link #step} continues. */
  public void begin(double[] location, int leftOut) {
    design.begin(location);
    candidates.begin(leftOut);
    pool.clear();
    candidates.handOutHead(admit);
    shortlist.begin();
    nextStart = 0;
    rounding = ROUNDING * design.variance();
    singular = false;
  }

  /** Adds one row, or returns false if the search is over. */
  public boolean step() {
    if (design.size() == Math.min(limits.size(), candidates.total())) {
      return false;
    }
    while (starting()) {
      pool.update();
      int slot = nextStart++;
      if (pool.usable(slot)) {
        pool.take(slot);
        return true;
      }
    }
    if (design.variance() <= rounding) {
      return false;
    }
    shortlist.fill();
    int slot = pool.best();
    // In exact arithmetic no reduction exceeds the variance that is left.
    singular = slot < 0 ? !pool.anyUsable() : pool.reduction(slot) > design.variance() + rounding;
    if (slot < 0 || singular || pool.reduction(slot) < limits.minReduction()) {
      return false;
    }
    pool.take(slot);
    return true;
  }

  /** Whether the next row is a starting row, which is taken without a search. */
  public boolean starting() {
    return nextStart < Math.min(limits.start(), candidates.total());
  }

  public SubDesign design() {
    return design;
  }

  public Shortlist shortlist() {
    return shortlist;
  }

  /** Whether the search stopped because any further row was numerically singular. */
  public boolean singular() {
    return singular;
  }
}
