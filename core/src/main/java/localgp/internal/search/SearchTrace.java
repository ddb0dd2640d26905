package localgp.internal.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntSupplier;
import java.util.function.IntUnaryOperator;
import localgp.internal.index.KdTree;
import localgp.internal.index.NearestRows;

/**
 * Follows a search, and works out the radius and the set T(X_j) just as the paper defines them. The
 * search itself uses tighter bounds. The radius is infinite where the covariance is not radial.
 */
public final class SearchTrace {
  private static final double EIGENVALUE_TOLERANCE = 1e-12;

  private SearchTrace() {}

  /** Runs the search for a scaled location; {@code cone} is asked once per searched stage. */
  public static List<Stage> of(
      GreedySearch search,
      SearchLimits limits,
      double[] location,
      IntUnaryOperator rowAt,
      IntSupplier cone) {
    SubDesign design = search.design();
    KdTree tree = design.space().tree();
    NearestRows nearest = new NearestRows(tree, limits.useTree());
    nearest.find(location, limits.candidates(), -1);
    double[] leastDistance = new double[nearest.count()];
    Arrays.setAll(leastDistance, rank -> tree.squaredDistance(nearest.position(rank), location));
    DistanceBound bound = new DistanceBound(design);
    VarianceReduction neighbors = new VarianceReduction(design, limits.neighbors());

    List<Stage> stages = new ArrayList<>();
    search.begin(location, -1);
    while (search.step()) {
      int j = design.size() - 1;
      neighbors.clear();
      for (int rank = 0; rank < leastDistance.length; rank++) {
        int position = nearest.position(rank);
        leastDistance[rank] =
            position == design.position(j)
                ? Double.NaN
                : Math.min(leastDistance[rank], tree.squaredDistance(position, design.point(j)));
        if (neighbors.count() < limits.neighbors() && !Double.isNaN(leastDistance[rank])) {
          neighbors.admit(position);
        }
      }
      double radius =
          design.space().covariance().radial()
              ? bound.paperRadius(neighbors.update(), EIGENVALUE_TOLERANCE)
              : Double.POSITIVE_INFINITY;
      int within = (int) Arrays.stream(leastDistance).filter(d -> d <= radius * radius).count();
      stages.add(
          new Stage(
              j + 1,
              rowAt.applyAsInt(design.position(j)),
              design.variance(),
              radius,
              within,
              search.starting() ? 0 : cone.getAsInt()));
    }
    return stages;
  }
}
