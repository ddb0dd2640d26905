package localgp.internal.feature;

import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import localgp.internal.index.KdTree;
import localgp.internal.search.Candidates;
import localgp.internal.search.DistanceBound;
import localgp.internal.search.Shortlist;
import localgp.internal.search.SubDesign;
import localgp.internal.search.VarianceReduction;
import org.jspecify.annotations.Nullable;

/**
 * Algorithm 2: of Algorithm 1's set T, only the rows within Theorem 2's cone are scored exactly.
 *
 * <p>Features that capture little of the kernel understate every R, which would empty the paper's
 * cone. So the threshold is the smaller of delta and the approximate R of the neighbour that set
 * delta, and the k neighbours are always scored.
 */
public final class FeatureApproximation implements Shortlist {
  private static final double EIGENVALUE_TOLERANCE = 1e-2;

  private final SubDesign design;
  private final KdTree tree;
  private final Candidates candidates;
  private final VarianceReduction pool;
  private final int neighbors;
  private final DistanceBound bound;
  private final FeatureCone cone;
  private final @Nullable HyperplaneHash hash;
  private final IntConsumer enter = this::enter;

  // By slot: every row that has been in T. The head of nearest rows comes first.
  private int[] positions = new int[0];
  private boolean[] scored = new boolean[0];

  /** The squared distance to the location or the sub-design; NaN for a row of the sub-design. */
  private double[] leastDistance = new double[0];

  private int count;
  private int stages;
  private int examined;
  private int afterNeighbors;
  private double squaredRadius;
  private double threshold;

  public FeatureApproximation(
      FeatureIndex index,
      int neighbors,
      SubDesign design,
      Candidates candidates,
      VarianceReduction pool) {
    this.design = design;
    this.candidates = candidates;
    this.pool = pool;
    this.neighbors = neighbors;
    tree = design.space().tree();
    bound = new DistanceBound(design);
    cone = new FeatureCone(index, design);
    hash = index.hyperplanes() == 0 ? null : new HyperplaneHash(index, design);
  }

  @Override
  public void begin() {
    bound.clear();
    cone.begin();
    if (hash != null) {
      hash.begin(cone.locationFeatures());
    }
    count = 0;
    stages = 0;
    examined = 0;
    for (int rank = 0; rank < candidates.head(); rank++) {
      enter(candidates.nearest(rank));
    }
  }

  @Override
  public void fill() {
    followSubDesign();
    double delta = scoreNeighbors();
    double radius = bound.paperRadius(delta, EIGENVALUE_TOLERANCE);
    squaredRadius = radius * radius;
    candidates.handOutWithin(radius, enter);
    if (hash != null) {
      hash.aim(cone.halfAngle(threshold));
    }
    for (int slot = afterNeighbors; slot < count; slot++) {
      if (inSet(slot) && retrieved(slot) && inCone(slot)) {
        score(slot);
      }
    }
  }

  private void followSubDesign() {
    for (; stages < design.size(); stages++) {
      for (int slot = 0; slot < count; slot++) {
        approach(slot, stages);
      }
    }
    cone.update();
  }

  /** Restarts the pool with the k nearest unused rows, sets the threshold, and returns delta. */
  private double scoreNeighbors() {
    pool.clear();
    afterNeighbors = 0;
    for (; afterNeighbors < candidates.head() && pool.count() < neighbors; afterNeighbors++) {
      if (!Double.isNaN(leastDistance[afterNeighbors])) {
        score(afterNeighbors);
      }
    }
    int best = pool.best();
    threshold = 0;
    for (int slot = 0; best >= 0 && slot < afterNeighbors; slot++) {
      if (positions[slot] == pool.position(best)) {
        threshold = Math.min(pool.reduction(best), cone.reduction(slot, positions[slot]));
      }
    }
    return best < 0 ? 0 : pool.reduction(best);
  }

  private boolean inSet(int slot) {
    return leastDistance[slot] <= squaredRadius;
  }

  private boolean retrieved(int slot) {
    return hash == null || hash.retrieves(slot, positions[slot]);
  }

  private boolean inCone(int slot) {
    return cone.reduction(slot, positions[slot]) >= threshold;
  }

  private void score(int slot) {
    pool.admit(positions[slot]);
    examined += scored[slot] ? 0 : 1;
    scored[slot] = true;
  }

  private void enter(int position) {
    if (count == positions.length) {
      positions = Arrays.copyOf(positions, 2 * count + 1);
      scored = Arrays.copyOf(scored, positions.length);
      leastDistance = Arrays.copyOf(leastDistance, positions.length);
    }
    positions[count] = position;
    scored[count] = false;
    leastDistance[count] = tree.squaredDistance(position, design.location());
    for (int j = 0; j < stages; j++) {
      approach(count, j);
    }
    count++;
  }

  private void approach(int slot, int j) {
    leastDistance[slot] =
        positions[slot] == design.position(j)
            ? Double.NaN
            : Math.min(leastDistance[slot], tree.squaredDistance(positions[slot], design.point(j)));
  }

  @Override
  public int examined() {
    return Math.max(examined, design.size());
  }

  /** Fills the pool, and compares the hash with the direct scan on the same sub-design. */
  public ConeSurvey survey() {
    fill();
    int[] set = IntStream.range(afterNeighbors, count).filter(this::inSet).toArray();
    int[] retrieved = Arrays.stream(set).filter(this::retrieved).toArray();
    return new ConeSurvey(
        set.length,
        retrieved.length,
        (int) Arrays.stream(set).filter(this::inCone).count(),
        (int) Arrays.stream(retrieved).filter(this::inCone).count(),
        IntStream.range(0, pool.count()).mapToObj(slot -> tree.row(pool.position(slot))).toList());
  }
}
