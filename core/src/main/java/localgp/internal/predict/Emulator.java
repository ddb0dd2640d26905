package localgp.internal.predict;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import localgp.internal.draw.PriorField;
import localgp.internal.feature.FeatureApproximation;
import localgp.internal.feature.FeatureIndex;
import localgp.internal.feature.FeatureSummary;
import localgp.internal.index.KdTree;
import localgp.internal.likelihood.LocalEstimate;
import localgp.internal.model.Calibration;
import localgp.internal.model.Design;
import localgp.internal.model.Embedding;
import localgp.internal.model.Parameters;
import localgp.internal.model.PatchPlan;
import localgp.internal.model.Tailoring;
import localgp.internal.patch.CellTree;
import localgp.internal.patch.Cells;
import localgp.internal.patch.GradedCells;
import localgp.internal.patch.LocalVariance;
import localgp.internal.patch.Patch;
import localgp.internal.patch.PatchCache;
import localgp.internal.search.Exhaustive;
import localgp.internal.search.GreedySearch;
import localgp.internal.search.Hiding;
import localgp.internal.search.MaximumDistance;
import localgp.internal.search.SearchLimits;
import localgp.internal.search.SearchSpace;
import localgp.internal.search.SearchTrace;
import localgp.internal.search.Shortlist;
import localgp.internal.search.Stage;
import localgp.internal.search.VarianceReduction;
import localgp.settings.BadInputException;
import localgp.settings.LocalMle;
import localgp.settings.Method;
import localgp.settings.Setting;
import localgp.settings.Settings;
import localgp.settings.Transform;
import org.jspecify.annotations.Nullable;

/** A model that is ready to predict: an indexed design, its parameters and a method. Immutable. */
public final class Emulator implements Serializable {
  /** What changes only what is said of a location, and so needs no new index. */
  public static final List<Setting<?>> OUTPUTS =
      List.of(
          Settings.LATENT,
          Settings.LEVEL,
          Settings.QUANTILES,
          Settings.ABOVE,
          Settings.GRADIENT,
          Settings.DRAWS,
          Settings.MEAN_ONLY);

  private static final long serialVersionUID = 1;

  private final DesignIndex index;
  private final Parameters parameters;
  private final Settings settings;
  private final Method method;
  private final @Nullable FeatureIndex features;
  private final @Nullable Cells cells;
  private final Place place;
  private final double processVariance;

  /** Each JVM builds its own patches. */
  private transient @Nullable PatchCache<Patch> cache;

  private transient @Nullable PatchCache<LocalVariance> variances;
  private transient @Nullable Drawing drawing;

  /**
   * Its place among a model's responses.
   *
   * @param caches how many caches of patches share the room of one
   * @param correlated whether the design has the rows of all of them, and their number as its last
   *     input
   */
  record Place(int number, int responses, int caches, boolean correlated) implements Serializable {}

  /** The parameters must be of the index's process, and have a plan if the method is patches. */
  public Emulator(DesignIndex index, Parameters parameters, Settings settings) {
    this(index, parameters, settings, null, new Place(0, 1, 1, false));
  }

  private Emulator(
      DesignIndex index,
      Parameters parameters,
      Settings settings,
      @Nullable Emulator earlier,
      Place place) {
    settings.check();
    this.index = index;
    this.parameters = parameters;
    this.settings = settings;
    this.place = place;
    processVariance = parameters.processVariance();
    method = parameters.method(settings);
    SearchSpace space = index.space();
    // Theorem 2 is of one kernel, and its cone has no place for the candidates of side indexes.
    boolean cone =
        method == Method.FEATURE && space.covariance().radial() && space.sides().isEmpty();
    features =
        !cone ? null : earlier != null ? earlier.features : new FeatureIndex(space, settings);
    cells =
        method != Method.PATCH ? null : earlier != null ? earlier.cells : cut(space.tree(), plan());
  }

  private static Cells cut(KdTree tree, PatchPlan plan) {
    Tailoring tailoring = plan.tailoring();
    if (plan.size() >= tree.size()) {
      return new CellTree(tree, tree.size());
    }
    return tailoring != null && tree.inputs() <= GradedCells.MOST_AXES
        ? new GradedCells(tree, tailoring.cellRows(), plan.size())
        : new CellTree(tree, plan.cellRows());
  }

  /** A quick, uncalibrated model that predicts from so many nearest rows. */
  public static Emulator ofNearest(DesignIndex index, int size) {
    return new Emulator(
        index,
        Parameters.of(index.design(), index.process(), List.of()),
        Settings.defaults().with(Settings.METHOD, Method.NEAREST).with(Settings.SIZE, size));
  }

  /** The same model, method and sizes, with other calibrations, adaptation or findings. */
  public Emulator with(Parameters other) {
    return new Emulator(index, other, settings, this, place);
  }

  /** The same method and sizes, for an index from {@link DesignIndex#forResponse}. */
  public Emulator forResponse(DesignIndex other, Parameters its) {
    return new Emulator(other, its, settings, this, place);
  }

  /**
   * The model of one region of the design that this one's rows are a sample of. Its draws are of
   * the same prior field.
   *
   * @param labels by row, a distinct number that is the same in every region which holds the row
   */
  public Emulator forRegion(Design rows, List<Integer> discounted, int[] labels) {
    Parameters its =
        new Parameters(
            parameters.inputs(),
            parameters.process().discounting(discounted),
            parameters.search(),
            parameters.patches(),
            parameters.patchesPreferred(),
            List.of());
    DesignIndex own =
        new DesignIndex(
            rows, its.process(), new DesignIndex.Part(labels, index.typicalKnownNoise()));
    // Regions blend their variances, so a bound on one could change a status.
    Emulator region = new Emulator(own, its, settings.with(Settings.MEAN_ONLY, false), null, place);
    if (settings.get(Settings.DRAWS) > 0) {
      region.drawFrom(drawing().field());
    }
    return region;
  }

  private synchronized void drawFrom(PriorField field) {
    drawing = Drawing.of(this, field, place.responses);
  }

  Emulator at(Place other) {
    return new Emulator(index, parameters, settings, this, other);
  }

  /**
   * The same model and patches, under settings that differ only in {@link #OUTPUTS} or the seed.
   */
  public Emulator saying(Settings others) {
    Emulator copy = new Emulator(index, parameters, others, this, place);
    copy.cache = cells == null ? null : sharedCache();
    return copy;
  }

  /** The global sigma^2, without looking it up. */
  double processVariance() {
    return processVariance;
  }

  /** The memory that an emulator takes, its design included and its patches not. */
  public static long bytesNeeded(long rows, int inputs, int features, Settings settings) {
    // Only a given theta rules out a second kernel with its tree, linear terms, and uneven noise.
    long richer = settings.given(Settings.THETA).isPresent() ? 0 : 1;
    return rows * ((inputs + 2L) * Double.BYTES + 3 * Integer.BYTES)
        + KdTree.bytesNeeded(rows, features)
        + richer * rows * Double.BYTES
        + (settings.get(Settings.METHOD) == Method.FEATURE
            ? FeatureIndex.bytesNeeded(rows, settings)
            : 0);
  }

  /** The memory that each predictor may come to take. */
  public static long scratchBytes(long rows, int axes, Settings settings) {
    SearchLimits limits = SearchLimits.of(settings, rows);
    boolean features = settings.get(Settings.METHOD) == Method.FEATURE;
    long perRow = 64 + (features ? FeatureIndex.scratchBytesPerRow(rows, settings) : 0);
    boolean refits = settings.get(Settings.LOCAL_MLE) != LocalMle.OFF;
    return VarianceReduction.bytesNeeded(limits.candidates(), axes, limits.size())
        + perRow * limits.candidates()
        + (refits ? LocalEstimate.bytesNeeded(axes, limits.size()) : 0);
  }

  public Design design() {
    return index.design();
  }

  /** The number of a location's inputs. */
  public int inputs() {
    return design().inputs() - (place.correlated ? 1 : 0);
  }

  /** The design's rows of this response. */
  public Design ownRows() {
    double[] last = design().column(design().inputs() - 1);
    return place.correlated
        ? design()
            .select(
                IntStream.range(0, last.length).filter(row -> last[row] == place.number).toArray())
        : design();
  }

  /** Refuses a correlated response, for work that takes the design's rows for the user's. */
  public void requireOwnRows(String work) {
    if (place.correlated) {
      throw BadInputException.of(
          "%s cannot use {correlated} responses. Give each response its own rows in one column, and fit with {source}.",
          work);
    }
  }

  /** Equal for the responses that one search serves. */
  List<Object> team() {
    return List.of(index.space(), place.correlated ? place.number : -1);
  }

  /**
   * Some locations as the design has its points: with blanks for what they may lack, and any
   * response's number.
   */
  double[] asPoints(double[] locations, int count) {
    int width = design().inputs();
    if (!place.correlated) {
      return index.process().kinds().marked(locations, width);
    }
    double[] points = new double[count * width];
    Arrays.setAll(
        points, at -> at % width == width - 1 ? place.number : locations[at - at / width]);
    return points;
  }

  public DesignIndex index() {
    return index;
  }

  public Parameters parameters() {
    return parameters;
  }

  /** As they were given. */
  public Settings settings() {
    return settings;
  }

  /** The method that runs, never {@link Method#AUTO}. */
  public Method method() {
    return method;
  }

  /** The calibration of that method. */
  public Calibration calibration() {
    if (method == Method.PATCH) {
      return plan().calibration();
    }
    return Objects.requireNonNullElse(parameters.search(), Calibration.none(false));
  }

  public Optional<FeatureSummary> features() {
    return Optional.ofNullable(features).map(FeatureIndex::summary);
  }

  /** Present if the method is patches. */
  public Optional<Cells> cells() {
    return Optional.ofNullable(cells);
  }

  private PatchPlan plan() {
    return Objects.requireNonNull(parameters.patches());
  }

  /** How many of this model's patches a JVM with such a heap keeps at once. */
  public long patchesHeld(long heapBytes) {
    return PatchCache.shareOf(heapBytes / place.caches) / patchBytes();
  }

  private long patchBytes() {
    return PatchPlan.bytes(usualPatchRows(), index.space().covariance().width());
  }

  /**
   * With patches: the cell of each of the first {@code count} locations, whose inputs lie one
   * location after another. Cells with close numbers are close in space. A missing input gives 0.
   */
  public int[] cellsOf(double[] locations, int count) {
    Cells tree = cells().orElseThrow();
    Embedding embedding = new Embedding(index.process());
    double[] point = new double[design().inputs()];
    double[] axes = new double[embedding.covariance().width()];
    int[] found = new int[count];
    double[] marked = asPoints(locations, count);
    for (int i = 0; i < count; i++) {
      System.arraycopy(marked, i * point.length, point, 0, point.length);
      if (Predictor.isComplete(point, index.process())) {
        embedding.apply(point, axes);
        found[i] = tree.cellOf(axes, 0);
      }
    }
    return found;
  }

  /** The most rows in a sub-design. */
  public int subDesignRows() {
    return Math.min(index.points(), cells == null ? settings.get(Settings.SIZE) : plan().size());
  }

  /** About how many a patch has. On a map, the cells were cut to suit that. */
  public int usualPatchRows() {
    Tailoring tailoring = plan().tailoring();
    return Math.min(subDesignRows(), tailoring == null ? plan().size() : 3 * tailoring.cellRows());
  }

  /** The rows that a sub-design is chosen from, as the options or the plan have them. */
  public int candidates() {
    return cells == null ? SearchLimits.candidates(settings) : plan().candidates();
  }

  /** How many locations make a good batch: enough that a patch is read once for many of them. */
  public int batchRows() {
    return cells == null ? 1 << 14 : (1 << 21) / Math.max(8, index.space().covariance().width());
  }

  public Predictor newPredictor() {
    return newPredictor(Hiding.NOTHING);
  }

  /** A predictor that does not see some points. Patches know only a {@link Hiding#mask}. */
  public Predictor newPredictor(Hiding hiding) {
    return newPredictor(List.of(this), hiding, false);
  }

  /** For some responses that share this one's covariance and rows, beginning with itself. */
  Predictor newPredictor(List<Emulator> responses, Hiding hiding, boolean detailed) {
    Conditioner conditioner =
        cells == null
            ? new PerLocation(responses, newSearch(hiding))
            : new PerPatch(
                responses,
                cells,
                plan(),
                hiding.mask() == null ? sharedCache() : PatchCache.ofOne(),
                hiding.mask());
    return new Predictor(responses, conditioner, detailed);
  }

  /** Whether only the mean is wanted, of patches, and does not depend on the variance. */
  boolean skipsVariances() {
    return settings.get(Settings.MEAN_ONLY)
        && cells != null
        && index.process().warp().transform() == Transform.NONE
        && index.process().warp().link().isEmpty()
        && !calibration().shift().active();
  }

  synchronized PatchCache<LocalVariance> sharedVariances() {
    if (variances == null) {
      variances = new PatchCache<>(Long.MAX_VALUE, LocalVariance::bytes, PatchCache.PATCHES);
    }
    return variances;
  }

  synchronized Drawing drawing() {
    if (drawing == null) {
      drawing = Drawing.of(this, place.correlated ? 0 : place.number, place.responses);
    }
    return drawing;
  }

  private synchronized PatchCache<Patch> sharedCache() {
    if (cache == null) {
      cache =
          new PatchCache<>(
              PatchCache.shareOf(Runtime.getRuntime().maxMemory() / place.caches),
              Patch::bytes,
              PatchCache.PATCHES);
    }
    return cache;
  }

  /** A search of embedded locations, for callers that follow it stage by stage. */
  public GreedySearch newSearch(Hiding hiding) {
    SearchLimits limits = SearchLimits.of(settings, index.points(), hiding);
    return new GreedySearch(index.space(), limits, shortlist(limits));
  }

  private Shortlist.Factory shortlist(SearchLimits limits) {
    FeatureIndex cone = features;
    if (cone != null) {
      return (subDesign, candidates, pool) ->
          new FeatureApproximation(cone, limits.neighbors(), subDesign, candidates, pool);
    }
    // Where Theorem 1 does not hold, scoring every candidate finds the same rows that it would.
    return method != Method.EXHAUSTIVE
            && method != Method.NEAREST
            && index.space().covariance().radial()
        ? MaximumDistance::new
        : (subDesign, candidates, pool) -> new Exhaustive(candidates, pool);
  }

  /** The location, if it has the model's number of inputs. */
  @SuppressWarnings("CanIgnoreReturnValueSuggester")
  public double[] checked(double[] location) {
    int inputs = inputs();
    if (location.length != inputs) {
      throw BadInputException.of(
          "The model has %d inputs, but the point has %d.", inputs, location.length);
    }
    return location;
  }

  /** A location on the covariance's axes. */
  public double[] embed(double[] location) {
    requireOwnRows("explain");
    if (!Arrays.stream(checked(location)).allMatch(Double::isFinite)) {
      throw BadInputException.of("The point %s is not finite.", Arrays.toString(location));
    }
    double[] axes = new double[index.space().covariance().width()];
    new Embedding(index.process()).apply(location, axes);
    return axes;
  }

  /** The per-location search for a location, stage by stage, with the design's row numbers. */
  public List<Stage> explain(double[] location) {
    GreedySearch search = newSearch(Hiding.NOTHING);
    IntSupplier cone =
        () ->
            search.shortlist() instanceof FeatureApproximation approximation
                ? approximation.survey().scoredRows().size()
                : 0;
    return SearchTrace.of(
        search, SearchLimits.of(settings, index.points()), embed(location), index::row, cone);
  }
}
