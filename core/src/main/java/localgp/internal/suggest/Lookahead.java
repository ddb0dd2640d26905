package localgp.internal.suggest;

import static localgp.internal.simd.Simd.LOOPS;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import localgp.internal.index.KdTree;
import localgp.internal.index.NearestRows;
import localgp.internal.kernel.Covariance;
import localgp.internal.kernel.PointColumns;
import localgp.internal.model.Embedding;
import localgp.internal.predict.DesignIndex;
import localgp.internal.search.SearchSpace;
import org.jspecify.annotations.Nullable;

/**
 * The posterior about a place x, given the rows nearest to it and the runs that are planned there.
 * A variance needs no response, so it is known before the runs are made. For one thread.
 *
 * <p>By the paper's Proposition 1, a run at x lowers the variance at r by c(x, r)^2 / (c(x, x) +
 * noise), where c is that posterior's covariance. One partial Cholesky factor of the neighbours, x
 * and the places r, in that order, gives it for them all.
 */
final class Lookahead {
  /** The most rows, and the most planned runs, that are conditioned on. */
  static final int NEIGHBORS = 64;

  /** The places nearest to x that its reductions are summed over. */
  static final int TARGETS = 128;

  private static final int MOST = 2 * NEIGHBORS + 1 + TARGETS;

  /** A point with no more residual variance is lost in rounding, and gets no weight. */
  private static final double LEAST_PIVOT = 1e-13;

  private final SearchSpace space;
  private final Covariance covariance;
  private final Embedding embedding;
  private final NearestRows rows;
  private final PointColumns points;
  private final double[][] factor = new double[2 * NEIGHBORS + 1][MOST];
  private final double[] diagonal = new double[MOST];
  private final double[] weights = new double[factor.length];
  private final double[] point;
  private final double[] other;
  private int count;

  /** A run that is to be made, on the covariance's axes. */
  @SuppressWarnings("ArrayRecordComponent") // They are never compared.
  record Planned(double[] point, double noise) {}

  /**
   * For a process variance of 1.
   *
   * @param remaining the variance at x
   * @param reduction by how much a run at x lowers the sum of the variances at the targets
   */
  record Outlook(double remaining, double reduction) {}

  /** The places over which a map's variance is summed: on all the axes, and in a tree. */
  record Targets(List<double[]> points, KdTree tree) {
    static Targets of(List<double[]> points, int axes) {
      double[] flat = points.stream().flatMapToDouble(at -> Arrays.stream(at, 0, axes)).toArray();
      return new Targets(points, new KdTree(flat, axes));
    }
  }

  private final @Nullable Targets targets;
  private final @Nullable NearestRows nearestTargets;

  Lookahead(DesignIndex index, @Nullable Targets targets) {
    this.targets = targets;
    nearestTargets = targets == null ? null : new NearestRows(targets.tree, true);
    space = index.space();
    covariance = space.covariance();
    embedding = new Embedding(index.process());
    rows = Failures.good(space);
    points = new PointColumns(covariance, MOST);
    point = new double[covariance.width()];
    other = new double[point.length];
  }

  /** On the covariance's axes. */
  double[] embed(double[] inputs) {
    double[] axes = new double[covariance.width()];
    embedding.apply(inputs, axes);
    return axes;
  }

  Outlook at(Candidate candidate, List<Planned> planned) {
    embedding.apply(candidate.inputs(), point);
    count = 0;
    addPlanned(planned, addRows());
    int own = count;
    add(point, 0);
    if (targets != null && nearestTargets != null) {
      nearestTargets.find(point, TARGETS, -1);
      for (int rank = 0; rank < nearestTargets.count(); rank++) {
        add(targets.points.get(targets.tree.row(nearestTargets.position(rank))), 0);
      }
    }
    for (int j = 0; j < own; j++) {
      normalise(residualCovariances(j), j);
    }
    double[] covariances = residualCovariances(own);
    double remaining = Math.max(0, covariances[own]);
    double squares = 0;
    for (int target = own + 1; target < count; target++) {
      squares += covariances[target] * covariances[target];
    }
    return new Outlook(
        remaining, remaining > LEAST_PIVOT ? squares / (remaining + candidate.noise()) : 0);
  }

  /** Returns the squared distance within which it has added them all. */
  private double addRows() {
    rows.find(point, NEIGHBORS, -1);
    for (int rank = 0; rank < rows.count(); rank++) {
      space.copyPoint(rows.position(rank), other);
      add(other, space.noise(rows.position(rank)));
    }
    return rows.count() < NEIGHBORS
        ? Double.POSITIVE_INFINITY
        : rows.squaredDistance(NEIGHBORS - 1);
  }

  private void addPlanned(List<Planned> planned, double reach) {
    Best<Planned> nearest = new Best<>(NEIGHBORS, Comparator.comparingDouble(this::distanceTo));
    for (Planned run : planned) {
      if (distanceTo(run) <= reach) {
        nearest.offer(run);
      }
    }
    nearest.sorted().forEach(run -> add(run.point, run.noise));
  }

  private double distanceTo(Planned run) {
    double sum = 0;
    for (int axis = 0; axis < covariance.axes(); axis++) {
      double gap = run.point[axis] - point[axis];
      sum += gap * gap;
    }
    return sum;
  }

  private void add(double[] axes, double noise) {
    points.set(count, axes);
    for (int kernel = 1; kernel < covariance.kernels(); kernel++) {
      // All places have the label of no survey line, but must not share a line's offset for that.
      if (covariance.isRowsOnly(kernel) && axes[covariance.firstAxis(kernel)] < 0) {
        points.column(covariance.firstAxis(kernel))[count] *= count + 1;
      }
    }
    diagonal[count++] = covariance.variance(axes) + noise;
  }

  /** Of point j with itself and all later ones, given the earlier ones. */
  private double[] residualCovariances(int j) {
    double[] column = factor[j];
    points.get(j, other);
    points.fill(other, column, j, count);
    column[j] = diagonal[j];
    for (int i = 0; i < j; i++) {
      weights[i] = factor[i][j];
    }
    LOOPS.subtractProducts(factor, weights, j, column, j, count);
    return column;
  }

  private void normalise(double[] column, int j) {
    double inverse = column[j] > LEAST_PIVOT ? 1 / Math.sqrt(column[j]) : 0;
    for (int i = j; i < count; i++) {
      column[i] *= inverse;
    }
  }
}
