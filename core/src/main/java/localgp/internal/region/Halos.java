package localgp.internal.region;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.function.IntConsumer;
import localgp.internal.index.KdTree;
import localgp.internal.index.NearestRows;
import localgp.internal.model.Embedding;
import localgp.internal.model.ProcessModel;
import localgp.internal.patch.Cuts;
import localgp.internal.predict.Emulator;

/**
 * Says which regions need a row. Immutable.
 *
 * <p>A patch chooses among the K rows nearest to it, and the K nearest of a quarter of the rows, of
 * a sixteenth and so on. So a row whose thinnest subset is the j-th goes to every region within the
 * ball that holds K rows of that subset about it. A region then has all the rows just beyond its
 * cuts, and ever fewer further out, however crowded or empty the place is. The ball is measured on
 * a sample of the points. Repeats count once, and travel together.
 */
public final class Halos implements Serializable {
  private static final long serialVersionUID = 1;

  /** K, unless a patch has more candidates. */
  private static final int LEAST_NEIGHBORS = 1_000;

  /** A ball ends at the so-manieth point of a sample that is as much thinner. */
  private static final int SEEN = 8;

  /** No larger share of the points is needed. */
  static final double FINEST_SHARE = (double) SEEN / LEAST_NEIGHBORS;

  private final ProcessModel process;
  private final Cuts cuts;
  private final int inputs;

  /** By level. Rows of higher levels are so few that they go everywhere. */
  private final List<KdTree> levels = new ArrayList<>();

  /** The points of the first level on each further full kernel's axes, and on all the axes. */
  private final List<KdTree> kernels = new ArrayList<>();

  private final double[][] finest;

  /** {@code points} holds the inputs of a sample of distinct points, by their key. */
  Halos(Emulator model, Cuts cuts, NavigableMap<Long, double[]> points) {
    this.cuts = cuts;
    process = model.index().process();
    inputs = model.design().inputs();
    Embedding embedding = new Embedding(process);
    double share = (double) SEEN / Math.max(LEAST_NEIGHBORS, model.candidates());
    double[][] sample = embedded(points, share, embedding);
    finest = process.fullKernels() > 1 ? sample : new double[0][];
    for (int kernel = 1; kernel < process.fullKernels() && sample.length > SEEN; kernel++) {
      kernels.add(tree(sample, kernel));
    }
    for (; sample.length > SEEN; sample = embedded(points, share, embedding)) {
      KdTree last = levels.isEmpty() ? null : levels.get(levels.size() - 1);
      levels.add(last != null && last.size() == sample.length ? last : tree(sample, 0));
      share /= 4;
    }
  }

  private static double[][] embedded(
      Map<Long, double[]> points, double share, Embedding embedding) {
    List<double[]> embedded = new ArrayList<>();
    points.forEach(
        (key, point) -> {
          if (Lots.ofPoint(key) < share) {
            double[] axes = new double[embedding.covariance().width()];
            embedding.apply(point, axes);
            embedded.add(axes);
          }
        });
    return embedded.toArray(double[][]::new);
  }

  private KdTree tree(double[][] points, int kernel) {
    int axes = cuts.axes();
    double[] flat = new double[points.length * axes];
    Arrays.setAll(flat, i -> points[i / axes][kernel * axes + i % axes]);
    return new KdTree(flat, axes);
  }

  public Cuts cuts() {
    return cuts;
  }

  /** For one thread. */
  public final class Router {
    private final Embedding embedding = new Embedding(process);
    private final List<NearestRows> byLevel = finders(levels);
    private final List<NearestRows> byKernel = finders(kernels);
    private final double[] point = new double[inputs];
    private final double[] axes = new double[embedding.covariance().width()];
    private final double[] part = new double[cuts.axes()];
    private final double[] radii = new double[cuts.axes()];

    private static List<NearestRows> finders(List<KdTree> trees) {
      return trees.stream().map(tree -> new NearestRows(tree, true)).toList();
    }

    /** Tells of each region that needs a row, whose inputs come first in the array. */
    public void route(double[] row, IntConsumer regions) {
      System.arraycopy(row, 0, point, 0, inputs);
      embedding.apply(point, axes);
      int level = Lots.level(Lots.key(point, inputs));
      Arrays.fill(radii, level < levels.size() ? radius(level) : Double.POSITIVE_INFINITY);
      for (int kernel = 0; kernel < kernels.size(); kernel++) {
        reachNeighborsUnder(kernel);
      }
      cuts.within(axes, radii, regions);
    }

    private double radius(int level) {
      System.arraycopy(axes, 0, part, 0, part.length);
      NearestRows nearest = byLevel.get(level);
      nearest.find(part, SEEN, -1);
      return Math.sqrt(levels.get(level).squaredDistance(nearest.position(SEEN - 1), part));
    }

    /** What is near under a further kernel may be far under the first, along some axes. */
    private void reachNeighborsUnder(int further) {
      System.arraycopy(axes, (further + 1) * part.length, part, 0, part.length);
      NearestRows nearest = byKernel.get(further);
      nearest.find(part, SEEN, -1);
      for (int rank = 0; rank < SEEN; rank++) {
        double[] other = finest[kernels.get(further).row(nearest.position(rank))];
        for (int axis = 0; axis < radii.length; axis++) {
          radii[axis] = Math.max(radii[axis], Math.abs(other[axis] - axes[axis]));
        }
      }
    }
  }

  public Router router() {
    return new Router();
  }
}
