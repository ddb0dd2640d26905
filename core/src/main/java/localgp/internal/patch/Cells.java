package localgp.internal.patch;

import java.io.Serializable;

/**
 * Boxes that fill the first kernel's space, each with a patch of its own. A location has weights on
 * the cells near it, which sum to 1 and have a continuous slope. Cells with close numbers are close
 * in space. Immutable.
 */
public interface Cells extends Serializable {
  /** Is told of each cell that has weight at a location, in the order of their numbers. */
  interface Visitor {
    void visit(int cell, double weight);
  }

  /** Blends one point after another, which may be quicker if they are close. For one thread. */
  interface Blender {
    /** Visits the cells that have weight at the point that starts at {@code points[at]}. */
    void blend(double[] points, int at, Visitor visitor);
  }

  int count();

  /** The cell whose box holds the point that starts at {@code points[at]}. */
  int cellOf(double[] points, int at);

  Blender blender();

  /** The derivative by each axis of the weight of a cell that has some there. */
  double[] weightSlopes(int cell, double[] points, int at);

  /** The positions of a cell's own points. */
  int[] members(int cell);

  /** The low and the high corner of where a cell's patch should predict well. */
  double[][] region(int cell);

  /** Whether much of a cell's region is far from its points. */
  boolean reachesIntoGap(int cell);
}
