package localgp.internal.patch;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import localgp.internal.index.KdTree;
import localgp.internal.index.NearestRows;
import localgp.internal.model.SmoothField;
import localgp.internal.simd.Loops;
import org.jspecify.annotations.Nullable;

/**
 * Reads one saved field for the cells of an index.
 *
 * <p>Rows that are held out helped to estimate the field, and must not help to predict themselves.
 * So a blind reading does without the node nearest to the cell, and those that stand on a hidden
 * row. For one thread.
 */
public final class CellFields {
  private static final int[] ALL = {};

  /** A reading is blurred by so many times its squared distance from the rows. */
  private static final double BLUR = 3;

  private final SmoothField field;
  private final NearestRows nearest;
  private final int[] onHiddenRows;

  public CellFields(SmoothField field, KdTree tree, @Nullable IntPredicate hidden) {
    this.field = field;
    nearest = new NearestRows(tree, true);
    nearest.hide(hidden);

    onHiddenRows =
        hidden == null
            ? ALL
            : IntStream.range(0, field.nodes())
                .filter(node -> hidden.test(Loops.BLOCK * tree.leafNear(field.place(node))))
                .toArray();
  }

  public boolean isEmpty() {
    return field.nodes() == 0;
  }

  static double[] centre(double[][] region) {
    double[] centre = new double[region[0].length];
    Arrays.setAll(centre, axis -> (region[0][axis] + region[1][axis]) / 2);
    return centre;
  }

  /** The numbers at a region's centre. */
  double[] at(double[][] region, boolean blind) {
    return read(centre(region), without(region, blind));
  }

  /** For the field of the variance. */
  public LocalVariance variance(double global, double[][] region, boolean blind) {
    int[] without = without(region, blind);
    return new LocalVariance(global, region, point -> read(point, without)[0]);
  }

  private double[] read(double[] point, int[] without) {
    nearest.find(point, 1, -1);
    return field.at(point, nearest.count() == 0 ? 0 : BLUR * nearest.squaredDistance(0), without);
  }

  private int[] without(double[][] region, boolean blind) {
    return blind
        ? IntStream.concat(IntStream.of(field.nearest(centre(region))), Arrays.stream(onHiddenRows))
            .toArray()
        : ALL;
  }
}
