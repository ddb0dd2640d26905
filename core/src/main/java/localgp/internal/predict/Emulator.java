package localgp.internal.predict;

import java.io.Serializable;
import java.util.Optional;
import localgp.internal.feature.FeatureApproximation;
import localgp.internal.feature.FeatureIndex;
import localgp.internal.feature.FeatureSummary;
import localgp.internal.index.KdTree;
import localgp.internal.index.Scaling;
import localgp.internal.kernel.Correlation;
import localgp.internal.likelihood.LocalEstimate;
import localgp.internal.model.Design;
import localgp.internal.model.Parameters;
import localgp.internal.search.Exhaustive;
import localgp.internal.search.GreedySearch;
import localgp.internal.search.MaximumDistance;
import localgp.internal.search.SearchLimits;
import localgp.internal.search.SearchSpace;
import localgp.internal.search.Shortlist;
import localgp.internal.search.VarianceReduction;
import localgp.settings.BadInputException;
import localgp.settings.LocalMle;
import localgp.settings.Method;
import localgp.settings.Settings;
import org.jspecify.annotations.Nullable;

/** A model that is ready to predict: the design, its parameters and its indexes. Immutable. */
public final class Emulator implements Serializable {
  private static final long serialVersionUID = 1;

  private final Design design;
  private final Parameters parameters;
  private final Settings settings;
  private final Scaling scaling;
  private final Extent extent;
  private final SearchSpace space;
  private final @Nullable FeatureIndex features;

  /** By position in the tree: the response less the mean function. */
  private final double[] residuals;

  /** By row: its position in the tree. */
  private final int[] positions;

  private Emulator(Design design, Parameters parameters, Settings settings) {
    this.design = design;
    this.parameters = parameters;
    this.settings = settings;
    scaling = new Scaling(design, parameters.theta());
    extent = new Extent(design);
    KdTree tree = new KdTree(scaling.apply(design), design.inputs());
    space =
        new SearchSpace(
            tree, new Correlation(parameters.kernel(), parameters.power()), parameters.nugget());
    features = usesFeatures(settings) ? new FeatureIndex(space, settings) : null;
    positions = new int[design.rows()];
    for (int position = 0; position < positions.length; position++) {
      positions[tree.row(position)] = position;
    }
    residuals = new double[design.rows()];
    double[] point = new double[design.inputs()];
    for (int row = 0; row < residuals.length; row++) {
      design.copyRow(row, point);
      residuals[positions[row]] = design.response()[row] - parameters.meanAt(point);
    }
  }

  /** Indexes the design. The parameters take the place of the model options in the settings. */
  public static Emulator of(Design design, Parameters parameters, Settings settings) {
    settings.check();
    if (parameters.theta().size() != design.inputs()) {
      throw new BadInputException(
          "There are "
              + design.inputs()
              + " inputs, but "
              + parameters.theta().size()
              + " thetas.");
    }
    return new Emulator(design, parameters, settings);
  }

  /** The memory that an emulator takes, its design included. */
  public static long bytesNeeded(long rows, int inputs, Settings settings) {
    return rows * ((inputs + 2L) * Double.BYTES + Integer.BYTES)
        + KdTree.bytesNeeded(rows, inputs)
        + (usesFeatures(settings) ? FeatureIndex.bytesNeeded(rows, settings) : 0);
  }

  /** The memory that each predictor may come to take. */
  public static long scratchBytes(long rows, int inputs, Settings settings) {
    SearchLimits limits = SearchLimits.of(settings, rows);
    long perRow =
        64 + (usesFeatures(settings) ? FeatureIndex.scratchBytesPerRow(rows, settings) : 0);
    boolean refits = settings.get(Settings.LOCAL_MLE) != LocalMle.OFF;
    return VarianceReduction.bytesNeeded(limits.candidates(), inputs, limits.size())
        + perRow * limits.candidates()
        + (refits ? LocalEstimate.bytesNeeded(inputs, limits.size()) : 0);
  }

  private static boolean usesFeatures(Settings settings) {
    return settings.get(Settings.METHOD) == Method.FEATURE;
  }

  public Design design() {
    return design;
  }

  public Parameters parameters() {
    return parameters;
  }

  public Settings settings() {
    return settings;
  }

  public Optional<FeatureSummary> features() {
    return Optional.ofNullable(features).map(FeatureIndex::summary);
  }

  /** A key, from 0, that sorts locations into an order that is kind to the caches. */
  public int cell(double[] location) {
    return space.tree().leafNear(scale(location));
  }

  public LocalPredictor newPredictor() {
    return newPredictor(0);
  }

  /** A predictor that sees none of the {@code gap} rows nearest to each location. */
  public LocalPredictor newPredictor(int gap) {
    SearchLimits limits = SearchLimits.of(settings, design.rows(), gap);
    return new LocalPredictor(this, new GreedySearch(space, limits, method()));
  }

  /** A search of scaled locations, for callers that follow it stage by stage. */
  public GreedySearch newSearch() {
    return new GreedySearch(space, limits(), method());
  }

  /** A location in the kernel's space. */
  public double[] scale(double[] location) {
    double[] scaled = new double[design.inputs()];
    scaling.apply(location, scaled);
    return scaled;
  }

  private Shortlist.Factory method() {
    FeatureIndex index = features;
    if (index != null) {
      int neighbors = limits().neighbors();
      return (subDesign, candidates, pool) ->
          new FeatureApproximation(index, neighbors, subDesign, candidates, pool);
    }
    return settings.get(Settings.METHOD) == Method.MAX_DISTANCE
        ? MaximumDistance::new
        : (subDesign, candidates, pool) -> new Exhaustive(candidates, pool);
  }

  SearchLimits limits() {
    return SearchLimits.of(settings, design.rows());
  }

  Scaling scaling() {
    return scaling;
  }

  Extent extent() {
    return extent;
  }

  double residual(int position) {
    return residuals[position];
  }

  int position(int row) {
    return positions[row];
  }
}
