package localgp.internal.predict;

import static localgp.internal.simd.Simd.LOOPS;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import localgp.internal.input.InputMap;
import localgp.internal.kernel.Parameter;
import localgp.internal.likelihood.LocalEstimate;
import localgp.internal.model.Calibration;
import localgp.internal.search.SubDesign;
import localgp.settings.LocalMle;
import localgp.settings.Settings;
import localgp.settings.Status;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.jspecify.annotations.Nullable;

/** The posterior at one location, given the sub-design that a search chose for it. */
final class LocalPosterior {
  /** By default a local theta lies within this factor of the global one. */
  private static final double DEFAULT_RANGE = StrictMath.log(100);

  private final DesignIndex index;
  private final Calibration calibration;
  private final double globalVariance;
  private final @Nullable LocalEstimate estimate;
  private final double[] responses;
  private final double[] whitened;
  private boolean refitted;

  LocalPosterior(Emulator model, int capacity) {
    index = model.index();
    calibration = model.calibration();
    Settings settings = model.settings();
    globalVariance = index.process().values().get(Parameter.VARIANCE);
    estimate =
        settings.get(Settings.LOCAL_MLE) == LocalMle.OFF ? null : newEstimate(settings, capacity);
    responses = new double[capacity];
    whitened = new double[capacity];
  }

  /** An isotropic estimate's range applies to the geometric mean of the active inputs' thetas. */
  private LocalEstimate newEstimate(Settings settings, int capacity) {
    InputMap inputs = index.process().inputs();
    List<Double> theta = index.process().theta(index.design().inputs());
    List<Integer> active = inputs.activeInputs();
    double[] logTheta =
        Arrays.stream(inputs.scaleOfFeature())
            .mapToDouble(scale -> StrictMath.log(theta.get(active.get(scale))))
            .toArray();
    double[] centres =
        settings.get(Settings.LOCAL_MLE) == LocalMle.SEPARABLE
            ? logTheta
            : new double[] {Arrays.stream(logTheta).sum() / logTheta.length};
    List<Double> range = settings.given(Settings.THETA_RANGE).orElse(List.of());
    return new LocalEstimate(
        index.space().covariance(),
        capacity,
        Arrays.stream(centres)
            .map(c -> range.isEmpty() ? -DEFAULT_RANGE : StrictMath.log(range.get(0)) - c)
            .toArray(),
        Arrays.stream(centres)
            .map(c -> range.isEmpty() ? DEFAULT_RANGE : StrictMath.log(range.get(1)) - c)
            .toArray(),
        calibration.local() ? OptionalDouble.empty() : OptionalDouble.of(globalVariance));
  }

  void condition(SubDesign design, Batch batch, int i) {
    int size = design.size();
    for (int j = 0; j < size; j++) {
      responses[j] = index.residual(design.position(j));
      whitened[j] = design.whitened(j);
      if (estimate != null) {
        estimate.setRow(j, design.point(j), index.space().noise(design.position(j)));
      }
    }
    refitted = estimate != null && estimate.refit(size, design.location(), responses, whitened);
    if (!refitted) {
      design.solveLower(responses);
    }
    if (estimate != null && !refitted) {
      batch.flag(i, Status.MLE_FAILED);
    }
    double mean = LOOPS.dot(whitened, responses, size);
    batch.mean[i] += mean;
    double prior = index.space().covariance().variance(design.location());
    batch.remaining[i] = Math.max(0, prior - LOOPS.dot(whitened, whitened, size));
    // Student's t has no variance below three degrees of freedom.
    boolean student = size > 2;
    double own = student ? LOOPS.dot(responses, responses, size) / (size - 2) : globalVariance;
    batch.localVariance[i] = calibration.blend(own, globalVariance, batch.remaining[i]);
    batch.freedom[i] = student ? size : Double.POSITIVE_INFINITY;
    if (batch.details.needsShares()) {
      batch.shares(i).add(new Share(i, 1, mean, batch.remaining[i], 1, own));
    }
  }

  /** The map from the first kernel's axes to those of the last local estimate, if there was one. */
  List<RealMatrix> localMaps() {
    LocalEstimate local = estimate;
    if (local == null || !refitted) {
      return List.of();
    }
    int axes = index.space().covariance().axes();
    return List.of(
        MatrixUtils.createRealDiagonalMatrix(
            IntStream.range(0, axes)
                .mapToDouble(axis -> Math.sqrt(local.precision(axis)))
                .toArray()));
  }
}
