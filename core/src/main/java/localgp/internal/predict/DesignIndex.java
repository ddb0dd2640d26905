package localgp.internal.predict;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ForkJoinTask;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import localgp.internal.index.KdTree;
import localgp.internal.kernel.Covariance;
import localgp.internal.latent.Propagation;
import localgp.internal.model.Design;
import localgp.internal.model.Embedding;
import localgp.internal.model.Observations;
import localgp.internal.model.PatchPlan;
import localgp.internal.model.ProcessModel;
import localgp.internal.patch.Cells;
import localgp.internal.patch.PatchBuilder;
import localgp.internal.search.SearchSpace;
import localgp.internal.search.SideIndex;
import localgp.settings.BadInputException;
import org.jspecify.annotations.Nullable;

/** A design under one process: its points in their trees, with their residuals. Immutable. */
public final class DesignIndex implements Serializable {
  private static final long serialVersionUID = 1;

  /** Keeps squared distances within the range of the tree's floats. */
  private static final double FARTHEST_ROW = 1e15;

  private final Design design;
  private final ProcessModel process;
  private final SearchSpace space;
  private final Domain domain;
  private final double typicalKnownNoise;

  /** By position: the response less the mean function, and the point's first row. */
  private final double[] residuals;

  private final int[] rows;

  /** By row: its point's position. */
  private final int[] positions;

  /**
   * What one region of a larger design takes from the whole.
   *
   * @param labels by row, a distinct number from which all that is random about it follows
   */
  @SuppressWarnings("ArrayRecordComponent") // They are never compared.
  record Part(int[] labels, double typicalKnownNoise) {}

  public DesignIndex(Design design, ProcessModel process) {
    this(design, process, null);
  }

  DesignIndex(Design given, ProcessModel process, @Nullable Part part) {
    design = Propagation.ready(given, process);
    this.process = process;
    Observations observations = new Observations(design, process);
    int count = observations.points();
    ForkJoinTask<Domain> extent =
        ForkJoinTask.adapt(() -> new Domain(design, process, count)).fork();
    Embedding embedding = new Embedding(process);
    Covariance covariance = embedding.covariance();
    // A region may have no row from the fit.
    int settled =
        Math.max(
            1,
            (int)
                IntStream.range(0, count)
                    .filter(i -> observations.firstRow(i) < process.fittedRows())
                    .count());
    KdTree plain = new KdTree(firstAxes(observations, embedding), covariance.axes(), settled);
    rows = IntStream.range(0, count).map(at -> observations.firstRow(plain.row(at))).toArray();
    int[] positionOfPoint = new int[count];
    IntStream.range(0, count).forEach(at -> positionOfPoint[plain.row(at)] = at);
    positions =
        IntStream.range(0, design.rows())
            .map(row -> positionOfPoint[observations.pointOf(row)])
            .toArray();

    int further = covariance.width() - covariance.axes();
    double[] furtherAxes = new double[count * further];
    residuals = new double[count];
    double[] point = new double[design.inputs()];
    double[] axes = new double[covariance.width()];
    for (int i = 0; i < count; i++) {
      design.copyRow(observations.firstRow(i), point);
      double mean =
          further == 0
              ? embedding.meanAt(point)
              : embedding.apply(observations.firstRow(i), point, axes);
      residuals[positionOfPoint[i]] = residual(observations, i, mean);
      System.arraycopy(axes, covariance.axes(), furtherAxes, positionOfPoint[i] * further, further);
    }
    boolean even =
        IntStream.range(0, count).allMatch(i -> observations.noise(i) == observations.noise(0));
    double[] noise =
        IntStream.range(0, even ? 1 : count)
            .mapToDouble(at -> observations.noise(plain.row(at)))
            .toArray();
    KdTree tree = part == null ? plain : plain.labelled(at -> part.labels[rows[at]]);
    SearchSpace bare = new SearchSpace(tree, covariance, furtherAxes, noise, List.of());
    int[] kinds = process.source().isPresent() ? process.kinds().of(design) : new int[0];
    int[] sources =
        Arrays.stream(rows, 0, Math.min(kinds.length, count)).map(row -> kinds[row]).toArray();
    space = bare.with(SideIndex.of(bare, process.searchedKernels(), sources, process.multiscale()));
    domain = extent.join();
    typicalKnownNoise = part == null ? meanKnownNoise(design, process) : part.typicalKnownNoise;
  }

  private static double meanKnownNoise(Design design, ProcessModel process) {
    int fitted = (int) Math.min(design.rows(), process.fittedRows());
    return design.noiseSd().isEmpty()
        ? 0
        : IntStream.range(0, fitted)
                .mapToDouble(row -> Observations.knownNoise(design, process.warp(), row))
                .sum()
            / fitted;
  }

  private DesignIndex(DesignIndex shared, Design design, ProcessModel process) {
    this.design = design;
    this.process = process;
    space = shared.space;
    domain = shared.domain;
    typicalKnownNoise = shared.typicalKnownNoise;
    rows = shared.rows;
    positions = shared.positions;
    Observations observations = new Observations(design, process);
    Embedding embedding = new Embedding(process);
    residuals = new double[rows.length];
    double[] point = new double[design.inputs()];
    for (int i = 0; i < residuals.length; i++) {
      design.copyRow(observations.firstRow(i), point);
      residuals[positions[observations.firstRow(i)]] =
          residual(observations, i, embedding.meanAt(point));
    }
  }

  /**
   * The index of another response, which shares this one's trees. It must have the same inputs and
   * discounted rows, and the same covariance up to the process variance.
   */
  public DesignIndex forResponse(Design other, ProcessModel its) {
    return new DesignIndex(this, other, its);
  }

  private static double residual(Observations observations, int point, double mean) {
    return observations.noise(point) == Observations.IGNORED
        ? 0
        : observations.response(point) - mean;
  }

  /** The points of an index are one array, of so many numbers for each. */
  public static int mostRows(int width) {
    return Integer.MAX_VALUE / width - 32;
  }

  /** The points on the first kernel's axes, one after another. */
  private double[] firstAxes(Observations observations, Embedding embedding) {
    int width = embedding.covariance().width();
    int limit = mostRows(width);
    if (observations.points() > limit) {
      throw BadInputException.of(
          "With %d axes a model holds at most %d rows, but got %d. Use fewer rows or inputs.",
          width, limit, observations.points());
    }
    int count = embedding.covariance().axes();
    double[] points = new double[observations.points() * count];
    double[] point = new double[design.inputs()];
    double[] axes = new double[width];
    for (int i = 0; i < observations.points(); i++) {
      design.copyRow(observations.firstRow(i), point);
      embedding.apply(point, axes);
      for (int axis = 0; axis < count; axis++) {
        if (Math.abs(axes[axis]) > FARTHEST_ROW) {
          int input = process.inputs().activeInputs().get(process.inputs().scaleOfFeature()[axis]);
          throw BadInputException.of(
              "Input %d has the value %s, over 1e15 lengthscales from its median. Remove that row or raise {theta}.",
              input + 1, point[input]);
        }
      }
      System.arraycopy(axes, 0, points, i * count, count);
    }
    return points;
  }

  public Design design() {
    return design;
  }

  public ProcessModel process() {
    return process;
  }

  public SearchSpace space() {
    return space;
  }

  /** The number of distinct points. */
  public int points() {
    return rows.length;
  }

  public int position(int row) {
    return positions[row];
  }

  /** The first row of the design at a position. */
  public int row(int position) {
    return rows[position];
  }

  /** The inputs of the point at a position. */
  public double[] inputsAt(int position) {
    double[] point = new double[design.inputs()];
    design.copyRow(rows[position], point);
    return point;
  }

  /** Makes its patches, none of which sees a hidden position. */
  public PatchBuilder patchBuilder(Cells cells, PatchPlan plan, @Nullable IntPredicate hidden) {
    return new PatchBuilder(space, process, cells, plan, this::residual, this::inputsAt, hidden);
  }

  /** A row's point on the covariance's axes. */
  public double[] pointOf(int row) {
    double[] point = new double[space.covariance().width()];
    space.copyPoint(positions[row], point);
    return point;
  }

  /** The response less the mean function. */
  public double residual(int position) {
    return residuals[position];
  }

  Domain domain() {
    return domain;
  }

  /**
   * The mean of the fitted rows' known noise variances, which a new observation is taken to have.
   */
  double typicalKnownNoise() {
    return typicalKnownNoise;
  }
}
