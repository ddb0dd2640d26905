package localgp.internal.model;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import localgp.internal.input.Encoding;
import localgp.internal.kernel.Parameter;
import localgp.internal.kernel.Values;
import localgp.internal.saved.Fields;
import localgp.settings.Kernel;
import localgp.settings.LocalMle;
import localgp.settings.Method;
import localgp.settings.Setting;
import localgp.settings.Settings;
import org.jspecify.annotations.Nullable;

/**
 * Everything that is given or estimated about a model. With the design and the settings, it fixes
 * every prediction.
 *
 * @param inputs how many inputs the design has, active or not
 * @param search the calibration of the per-location search; null until that is needed
 * @param patches null until patches are needed
 * @param patchesPreferred what {@link Method#AUTO} takes
 */
public record Parameters(
    int inputs,
    ProcessModel process,
    @Nullable Calibration search,
    @Nullable PatchPlan patches,
    boolean patchesPreferred,
    List<Finding> findings)
    implements Serializable {
  /** Any of these asks for a search per location, unless a method is given too. */
  private static final List<Setting<?>> SEARCH_OPTIONS =
      List.of(
          Settings.THETA,
          Settings.SIZE,
          Settings.START,
          Settings.CANDIDATES,
          Settings.NEIGHBORS,
          Settings.MIN_REDUCTION,
          Settings.FEATURES,
          Settings.NO_LSH,
          Settings.NO_KD_TREE);

  /** A process that is not calibrated yet. */
  public static Parameters of(Design design, ProcessModel process, List<Finding> findings) {
    return new Parameters(design.inputs(), process, null, null, false, List.copyOf(findings));
  }

  /** A model of format 1. {@code values} lacks only theta, which is in the user's units. */
  public static Parameters classic(
      Design design, Values values, List<Double> theta, Calibration calibration) {
    return of(design, ProcessModel.classic(design, values, theta), List.of())
        .withSearch(calibration);
  }

  /** The method that the settings ask for; {@link Method#AUTO} if they leave it to the model. */
  public static Method methodAskedFor(Settings settings) {
    boolean searches =
        SEARCH_OPTIONS.stream().anyMatch(option -> settings.given(option).isPresent())
            || settings.get(Settings.LOCAL_MLE) != LocalMle.OFF;
    Method method = settings.get(Settings.METHOD);
    return method == Method.AUTO && searches ? Method.MAX_DISTANCE : method;
  }

  /** The method that runs under these settings. */
  public Method method(Settings settings) {
    Method asked = methodAskedFor(settings);
    return asked != Method.AUTO ? asked : patchesPreferred ? Method.PATCH : Method.MAX_DISTANCE;
  }

  /** With a process that has the same covariance, but other rows or levels. */
  public Parameters with(ProcessModel other) {
    return new Parameters(inputs, other, search, patches, patchesPreferred, findings);
  }

  public Parameters withSearch(Calibration calibration) {
    return new Parameters(inputs, process, calibration, patches, patchesPreferred, findings);
  }

  public Parameters withPatches(PatchPlan plan, boolean preferred) {
    return new Parameters(inputs, process, search, plan, preferred, findings);
  }

  public Parameters noting(List<Finding> more) {
    List<Finding> all = Stream.concat(findings.stream(), more.stream()).toList();
    return new Parameters(inputs, process, search, patches, patchesPreferred, all);
  }

  /** The calibration of the model's own method. */
  public Calibration calibration() {
    if (patches != null && (patchesPreferred || search == null)) {
      return patches.calibration();
    }
    return search == null ? Calibration.none(false) : search;
  }

  /** The first kernel's family. */
  public Kernel kernel() {
    return process.values().families().get(0);
  }

  public double power() {
    return process.values().correlation(0).power();
  }

  /** One squared lengthscale per input, in its own units; see {@link ProcessModel#theta}. */
  public List<Double> theta() {
    return process.theta(inputs);
  }

  public double nugget() {
    return process.values().get(Parameter.NUGGET);
  }

  /** The global sigma^2, of the transformed response. */
  public double processVariance() {
    return process.values().get(Parameter.VARIANCE);
  }

  /** The mean function's slope along each input at the centre; empty if it is constant. */
  public List<Double> slopes() {
    double[] perTerm = process.values().array(Parameter.SLOPES, 0);
    double[] slopes = new double[perTerm.length == 0 ? 0 : inputs];
    int term = 0;
    for (Encoding encoding : process.terms().encodings()) {
      int input = encoding.inputs().get(0);
      if (encoding.inputs().size() == 1) {
        slopes[input] = perTerm[term] * encoding.rate(input);
      }
      term += encoding.inputs().size();
    }
    return Arrays.stream(slopes).boxed().toList();
  }

  /** The mean function where every input is 0. */
  public double intercept() {
    // Correlated responses have one input more, which names the response.
    return new Embedding(process).meanAt(new double[inputs + 1]);
  }

  /** All of it, for {@link #load}. */
  public Fields save() {
    Fields saved = process.save().put("patches_preferred", patchesPreferred);
    if (search != null) {
      saved.put("search_calibration", search.save());
    }
    if (patches != null) {
      saved.put("patches", patches.save());
    }
    return saved.put("findings", findings.stream().map(Finding::save).toList());
  }

  /** Reads what {@link #save} wrote; anything else is an {@link IllegalArgumentException}. */
  public static Parameters load(Fields saved, int inputs) {
    return new Parameters(
        inputs,
        ProcessModel.load(saved),
        saved.has("search_calibration")
            ? Calibration.load(saved.child("search_calibration"))
            : null,
        saved.has("patches") ? PatchPlan.load(saved.child("patches")) : null,
        saved.flag("patches_preferred"),
        saved.children("findings").stream().map(Finding::load).toList());
  }
}
