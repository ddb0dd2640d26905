package localgp.internal.predict;

import static localgp.internal.simd.Simd.LOOPS;

import java.util.Arrays;
import java.util.List;
import localgp.internal.feature.FeatureApproximation;
import localgp.internal.likelihood.LocalEstimate;
import localgp.internal.model.Parameters;
import localgp.internal.score.StandardErrors;
import localgp.internal.search.GreedySearch;
import localgp.internal.search.SearchTrace;
import localgp.internal.search.Stage;
import localgp.internal.search.SubDesign;
import localgp.settings.BadInputException;
import localgp.settings.LocalMle;
import localgp.settings.Settings;
import localgp.settings.Status;
import org.jspecify.annotations.Nullable;

/**
 * Searches and predicts one location at a time, without allocating, and holds the last result. For
 * one thread.
 */
public final class LocalPredictor {
  private final Emulator model;
  private final Parameters parameters;
  private final GreedySearch search;
  private final @Nullable LocalEstimate localEstimate;
  private final StandardErrors errors;
  private final boolean latent;
  private final double[] point;
  private final double[] scaled;
  private final double[] responses;
  private final double[] whitened;

  private double mean;
  private double variance;
  private double unitVariance;
  private double freedom;
  private Status status = Status.MISSING_INPUT;
  private int size;
  private boolean refitted;

  LocalPredictor(Emulator model, GreedySearch search) {
    this.model = model;
    parameters = model.parameters();
    Settings settings = model.settings();
    this.search = search;
    localEstimate =
        settings.get(Settings.LOCAL_MLE) == LocalMle.OFF
            ? null
            : new LocalEstimate(search.design(), parameters, settings);
    errors = new StandardErrors(settings.get(Settings.LEVEL));
    latent = settings.get(Settings.LATENT);
    point = new double[model.design().inputs()];
    scaled = new double[point.length];
    responses = new double[search.design().capacity()];
    whitened = new double[responses.length];
  }

  public void predict(double[] location) {
    if (isComplete(location)) {
      predict(location, -1);
    } else {
      mean = Double.NaN;
      variance = Double.NaN;
      freedom = Double.POSITIVE_INFINITY;
      status = Status.MISSING_INPUT;
      size = 0;
      refitted = false;
    }
  }

  /** Predicts a training row from the other rows. */
  public void predictLeavingOut(int row) {
    model.design().copyRow(row, point);
    predict(point, model.position(row));
  }

  private void predict(double[] location, int leftOut) {
    model.scaling().apply(location, scaled);
    SubDesign design = search.search(scaled, leftOut);
    size = design.size();
    for (int j = 0; j < size; j++) {
      responses[j] = model.residual(design.position(j));
      whitened[j] = design.whitened(j);
    }
    refitted = localEstimate != null && localEstimate.refit(responses, whitened);
    if (!refitted) {
      design.solveLower(responses);
    }
    mean = parameters.meanAt(location) + LOOPS.dot(whitened, responses, size);

    // Student's t has no variance below three degrees of freedom.
    boolean student = parameters.localVariance() && size > 2;
    double remaining = Math.max(0, 1 - LOOPS.dot(whitened, whitened, size));
    double processVariance = parameters.processVariance();
    if (student) {
      double local = LOOPS.dot(responses, responses, size) / (size - 2);
      processVariance = parameters.calibration().blend(local, processVariance, remaining);
    }
    unitVariance = remaining + parameters.nugget();
    variance =
        parameters.calibration().factorAt(unitVariance)
            * processVariance
            * (latent ? remaining : unitVariance);
    freedom = student ? size : Double.POSITIVE_INFINITY;
    status = statusAt(location);
  }

  private Status statusAt(double[] location) {
    if (!model.extent().contains(location)) {
      return Status.EXTRAPOLATED;
    }
    if (localEstimate != null && !refitted) {
      return Status.MLE_FAILED;
    }
    return search.singular() ? Status.SINGULAR : Status.OK;
  }

  private boolean isComplete(double[] location) {
    if (location.length != scaled.length) {
      throw new BadInputException(
          "The model has " + scaled.length + " inputs, but the point has " + location.length + ".");
    }
    for (double value : location) {
      if (!Double.isFinite(value)) {
        return false;
      }
    }
    return true;
  }

  /** The search for a location, stage by stage. It replaces the last result's diagnostics. */
  public List<Stage> explain(double[] location) {
    if (!isComplete(location)) {
      throw new BadInputException("The point " + Arrays.toString(location) + " is not finite.");
    }
    return SearchTrace.of(
        search,
        model.limits(),
        model.scale(location),
        () ->
            search.shortlist() instanceof FeatureApproximation features
                ? features.survey().scoredRows().size()
                : 0);
  }

  public double mean() {
    return mean;
  }

  public double variance() {
    return variance;
  }

  /** A new observation's variance for a process variance of 1, before calibration. */
  public double unitVariance() {
    return unitVariance;
  }

  public double lower() {
    return mean - halfWidth();
  }

  public double upper() {
    return mean + halfWidth();
  }

  private double halfWidth() {
    return Math.sqrt(variance) * errors.halfWidth(freedom);
  }

  /** Those of Student's t, or infinity for a normal prediction. */
  public double degreesOfFreedom() {
    return freedom;
  }

  public Status status() {
    return status;
  }

  /** The sub-design's rows, in the order chosen. */
  public int[] rows() {
    SubDesign design = search.design();
    int[] rows = new int[size];
    Arrays.setAll(rows, j -> design.space().tree().row(design.position(j)));
    return rows;
  }

  /** The number of distinct rows that were scored. */
  public int examined() {
    return size == 0 ? 0 : search.shortlist().examined();
  }

  /** The theta behind the prediction. */
  public double[] theta() {
    double[] theta = new double[scaled.length];
    for (int input = 0; input < theta.length; input++) {
      theta[input] =
          refitted && localEstimate != null
              ? localEstimate.theta(input)
              : parameters.theta().get(input);
    }
    return theta;
  }
}
