package localgp.internal.patch;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import localgp.internal.index.KdTree;
import localgp.internal.index.NearestRows;
import localgp.internal.kernel.Parameter;
import localgp.internal.likelihood.Term;
import localgp.internal.model.Observations;
import localgp.internal.model.ProcessModel;
import localgp.internal.model.SmoothField;
import localgp.internal.model.Tailoring;
import localgp.internal.search.SearchSpace;
import localgp.internal.search.SideIndex;
import localgp.internal.task.Task;

/**
 * Estimates the fields of a {@link Tailoring}. The points are put in a random order, and each gives
 * a term of Vecchia's likelihood: its density given the nearest before it. A node's numbers are
 * those that suit a few dozen terms that lie together.
 */
public final class FieldFit {
  /** So the cost and the saved size stop growing, and a larger design has a coarser field. */
  private static final int MOST_TERMS = 65_536;

  /** The points before this share of the order are too costly to find neighbours for. */
  private static final double EARLIEST = 1.0 / 64;

  private static final int TERMS_PER_VARIANCE = 32;
  private static final int TERMS_PER_SHAPE = 96;

  /** A variance is one number, which few terms tell. Errors in a shape also move the mean. */
  private static final double VARIANCE_SMOOTHING = 0.7;

  private static final double SHAPE_SMOOTHING = 2;

  private static final int TERMS_PER_BATCH = 512;
  private static final int NODES_PER_BATCH = 8;

  /** Of the median node's variance. Where the response is constant, a node would have none. */
  private static final double LEAST_VARIANCE = 0.01;

  private final SearchSpace space;
  private final ProcessModel process;
  private final IntToDoubleFunction residuals;
  private final List<Term> terms;

  /** {@code residuals} gives the response less the mean function, by position. */
  public FieldFit(SearchSpace space, ProcessModel process, IntToDoubleFunction residuals) {
    this.space = space;
    this.process = process;
    this.residuals = residuals;
    KdTree tree = space.tree();
    float[] places = new float[tree.size()];
    for (int at = 0; at < places.length; at++) {
      places[at] = (SideIndex.scramble(tree.row(at)) >>> 40) * 0x1p-24f;
    }
    double share = (double) MOST_TERMS / tree.size();
    int[] chosen =
        IntStream.range(0, tree.size())
            .filter(at -> places[at] >= EARLIEST && space.noise(at) < Observations.IGNORED)
            .filter(at -> (SideIndex.scramble(tree.row(at)) & 0xffffff) * 0x1p-24 < share)
            .toArray();
    terms =
        inBatches(
            chosen.length,
            TERMS_PER_BATCH,
            (from, to) -> terms(Arrays.copyOfRange(chosen, from, to), places));
  }

  /** {@code places} has each position's share of the order. */
  private List<Term> terms(int[] targets, float[] places) {
    NearestRows nearest = new NearestRows(space.tree(), true);
    double[] point = new double[space.tree().inputs()];
    return Arrays.stream(targets)
        .mapToObj(
            target -> {
              space.tree().copyPoint(target, point);
              nearest.hide(at -> places[at] >= places[target]);
              nearest.find(point, Adaptation.NEIGHBORS, -1);
              int[] rows = new int[nearest.count() + 1];
              Arrays.setAll(rows, rank -> rank < nearest.count() ? nearest.position(rank) : target);
              return new Term(rows, 1);
            })
        .toList();
  }

  /** With the field of the variance, and if it is {@code adapted} that of the shape. */
  public Tailoring fields(Tailoring plain, boolean adapted) {
    if (terms.isEmpty()) {
      return plain;
    }
    List<List<Integer>> sheared =
        adapted
            ? newAdaptation().widestAxes(terms.stream().mapToInt(FieldFit::target).toArray())
            : List.of();
    SmoothField shape = adapted ? shape(sheared) : SmoothField.NONE;
    return new Tailoring(
        plain.cellRows(), plain.leastGain(), variance(shape, sheared), shape, sheared);
  }

  private SmoothField shape(List<List<Integer>> sheared) {
    List<Node> nodes = nodes(TERMS_PER_SHAPE);
    return field(
        nodes, SHAPE_SMOOTHING, each(nodes, (model, node) -> model.numbers(node.terms, sheared)));
  }

  /** Under the shape as it is after smoothing, since the two trade against each other. */
  private SmoothField variance(SmoothField shape, List<List<Integer>> sheared) {
    List<Node> nodes = nodes(TERMS_PER_VARIANCE);
    List<Double> variances =
        each(
            nodes,
            (model, node) ->
                model.variance(
                    node.terms,
                    shape.nodes() == 0
                        ? model.unadapted()
                        : model.values(shape.at(node.place, 0, new int[0]), sheared)));
    double global = process.values().get(Parameter.VARIANCE);
    double[] positive =
        variances.stream()
            .mapToDouble(v -> v)
            .filter(v -> v > 0 && Double.isFinite(v))
            .sorted()
            .toArray();
    double least = LEAST_VARIANCE * (positive.length > 0 ? positive[positive.length / 2] : global);
    return field(
        nodes,
        VARIANCE_SMOOTHING,
        variances.stream()
            .map(
                own ->
                    new double[] {
                      Double.isFinite(own) ? StrictMath.log((own + least) / global) : 0
                    })
            .toList());
  }

  private static SmoothField field(List<Node> nodes, double smoothing, List<double[]> numbers) {
    return SmoothField.of(nodes.stream().map(Node::place).toList(), numbers, smoothing);
  }

  /** Estimates something for each node, on all the cores. */
  private <T> List<T> each(List<Node> nodes, BiFunction<Adaptation, Node, T> estimate) {
    return inBatches(
        nodes.size(),
        NODES_PER_BATCH,
        (from, to) -> {
          Adaptation model = newAdaptation();
          return nodes.subList(from, to).stream().map(node -> estimate.apply(model, node)).toList();
        });
  }

  private static <T> List<T> inBatches(
      int count, int size, BiFunction<Integer, Integer, List<T>> work) {
    return IntStream.range(0, (count + size - 1) / size)
        .parallel()
        .mapToObj(
            batch -> {
              Task.stopIfCancelled();
              return work.apply(batch * size, Math.min(count, (batch + 1) * size));
            })
        .flatMap(List::stream)
        .toList();
  }

  private Adaptation newAdaptation() {
    return new Adaptation(space, process, residuals);
  }

  private static int target(Term term) {
    return term.rows()[term.rows().length - 1];
  }

  @SuppressWarnings("ArrayRecordComponent") // Nodes are never compared.
  private record Node(double[] place, List<Term> terms) {}

  private List<Node> nodes(int termsPerNode) {
    int axes = space.tree().inputs();
    double[] points = new double[terms.size() * axes];
    Arrays.setAll(points, at -> space.coordinate(target(terms.get(at / axes)), at % axes));
    KdTree targets = new KdTree(points, axes);
    CellTree groups = new CellTree(targets, termsPerNode);
    return IntStream.range(0, groups.count())
        .mapToObj(group -> node(targets, groups.members(group)))
        .toList();
  }

  private Node node(KdTree targets, int[] members) {
    double[] place = new double[targets.inputs()];
    Arrays.setAll(
        place,
        axis ->
            Arrays.stream(members).mapToDouble(at -> targets.coordinate(at, axis)).sum()
                / members.length);
    return new Node(
        place, Arrays.stream(members).mapToObj(at -> terms.get(targets.row(at))).toList());
  }
}
