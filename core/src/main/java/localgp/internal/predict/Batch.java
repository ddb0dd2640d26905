package localgp.internal.predict;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import localgp.internal.model.Calibration;
import localgp.settings.Status;
import org.jspecify.annotations.Nullable;

/**
 * Locations on their way through a {@link Predictor}. It fills in where they are, and then a {@link
 * Conditioner} their posteriors. Variances are for a process variance of 1.
 */
final class Batch {
  /** The response that it is of. */
  final Emulator model;

  final Details details;

  /** In the user's units, one after another. */
  private final double[] locations;

  final int count;
  final int width;

  /** The locations on the covariance's axes, one after another. */
  final double[] points;

  /** The position that each location may not see, or -1. */
  final int[] leftOut;

  /** A location with {@link Status#MISSING_INPUT} is passed over. */
  final Status[] status;

  /** The mean function, to which the posterior mean is added. */
  final double[] mean;

  /** The noise of a new observation, which a patch may adapt. */
  final double[] noise;

  /** The posterior variance of the noise-free function. */
  final double[] remaining;

  /** The local process variance, and the degrees of freedom that it gives a prediction. */
  final double[] localVariance;

  final double[] freedom;

  /**
   * Each location's kind, and how far it lies beyond the last time; empty if the model has neither.
   */
  final int[] kinds;

  final double[] ahead;

  /** Whether {@link #remaining} may be only an upper bound, and the local variance anything. */
  boolean meansAlone;

  /** Empty unless they were asked for. */
  final @Nullable Diagnostics[] diagnostics;

  /** By location, in the order of their cells; empty unless the details need them. */
  private final List<List<Share>> shares;

  Batch(Emulator model, Details details, double[] locations, int count, boolean withDiagnostics) {
    this.model = model;
    this.details = details;
    this.locations = locations;
    this.count = count;
    width = model.index().space().covariance().width();
    points = new double[Math.multiplyExact(count, width)];
    leftOut = new int[count];
    status = new Status[count];
    mean = new double[count];
    noise = new double[count];
    remaining = new double[count];
    localVariance = new double[count];
    freedom = new double[count];
    kinds = new int[model.index().process().source().isPresent() ? count : 0];
    ahead = new double[model.calibration().horizon().input() >= 0 ? count : 0];
    diagnostics = new Diagnostics[withDiagnostics ? count : 0];
    shares =
        Stream.<List<Share>>generate(ArrayList::new)
            .limit(details.needsShares() ? count : 0)
            .toList();
  }

  /** A copy of one location's inputs. */
  double[] location(int i) {
    int inputs = model.design().inputs();
    return Arrays.copyOfRange(locations, i * inputs, (i + 1) * inputs);
  }

  /** What a model's calibration is for a location's source. */
  Calibration own(Calibration calibration, int i) {
    return kinds.length == 0 ? calibration : calibration.ofKind(kinds[i]);
  }

  /** The factor on a location's variance. */
  double factor(Calibration calibration, int i) {
    double usual = own(calibration, i).factorAt(remaining[i] + noise[i]);
    return ahead.length == 0 ? usual : calibration.horizon().factorAt(ahead[i], usual);
  }

  /** Whether a location's variance is beyond what a calibration saw. */
  boolean isUnseen(Calibration calibration, int i) {
    double forecasts = ahead.length > 0 && ahead[i] > 0 ? calibration.horizon().varianceReach() : 0;
    return remaining[i] + noise[i] > Math.max(own(calibration, i).reach(), forecasts);
  }

  List<Share> shares(int i) {
    return shares.get(i);
  }

  /** Notes a trouble, unless the location is extrapolated, which says more. */
  void flag(int i, Status trouble) {
    status[i] = status[i] == Status.OK ? trouble : status[i];
  }
}
