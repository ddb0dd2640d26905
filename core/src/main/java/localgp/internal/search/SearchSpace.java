package localgp.internal.search;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import localgp.internal.index.KdTree;
import localgp.internal.kernel.Correlation;
import localgp.internal.kernel.Covariance;

/**
 * What a selector needs of the model: the points, their covariance and their noise. It holds no
 * response. A point is known by its position in the tree, which has the first kernel's axes.
 */
public final class SearchSpace implements Serializable {
  private static final long serialVersionUID = 1;

  private final KdTree tree;
  private final Covariance covariance;
  private final double[] furtherAxes;
  private final double[] noise;
  private final double leastNoise;
  private final List<SideIndex> sides;

  /**
   * Takes over the arrays, which go by position.
   *
   * @param furtherAxes each point's axes beyond the tree's
   * @param noise each point's noise variance, or one value for all
   */
  public SearchSpace(
      KdTree tree,
      Covariance covariance,
      double[] furtherAxes,
      double[] noise,
      List<SideIndex> sides) {
    this.tree = tree;
    this.covariance = covariance;
    this.furtherAxes = furtherAxes;
    this.noise = noise;
    this.sides = sides;
    leastNoise = Arrays.stream(noise).min().orElseThrow();
  }

  /** The same points, with other indexes beside the tree. */
  public SearchSpace with(List<SideIndex> otherSides) {
    return new SearchSpace(tree, covariance, furtherAxes, noise, otherSides);
  }

  public KdTree tree() {
    return tree;
  }

  public Covariance covariance() {
    return covariance;
  }

  public List<SideIndex> sides() {
    return sides;
  }

  /** The first kernel's correlation, which is all there is to a radial covariance. */
  public Correlation correlation() {
    return covariance.correlations().get(0);
  }

  /** The least noise of any point: the paper's nugget, where all have the same. */
  public double nugget() {
    return leastNoise;
  }

  public double noise(int position) {
    return noise[noise.length == 1 ? 0 : position];
  }

  /** Writes all the axes of a point. */
  public void copyPoint(int position, double[] point) {
    tree.copyPoint(position, point);
    int further = covariance.width() - tree.inputs();
    System.arraycopy(furtherAxes, position * further, point, tree.inputs(), further);
  }

  public double coordinate(int position, int axis) {
    int own = tree.inputs();
    return axis < own
        ? tree.coordinate(position, axis)
        : furtherAxes[position * (covariance.width() - own) + axis - own];
  }
}
