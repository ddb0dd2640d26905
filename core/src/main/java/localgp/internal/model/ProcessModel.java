package localgp.internal.model;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import localgp.internal.distribution.Warp;
import localgp.internal.input.Circle;
import localgp.internal.input.InputMap;
import localgp.internal.input.Linear;
import localgp.internal.input.Season;
import localgp.internal.kernel.Metric;
import localgp.internal.kernel.Parameter;
import localgp.internal.kernel.Values;
import localgp.internal.saved.Fields;
import localgp.settings.BadInputException;

/**
 * The Gaussian process behind a model: all that its index depends on. {@link Parameter} has the
 * formula.
 *
 * @param inputs gives the features of the first kernel, and of all that have none of their own
 * @param ownInputs give those of the last kernels, such as the offsets of sites
 * @param terms gives the linear terms of the mean
 * @param discounted the rows of the design that have no weight, ascending
 * @param multiscale whether candidates also come from thinner subsets of the rows
 * @param fittedRows any rows from this one on were added after the fit
 */
public record ProcessModel(
    InputMap inputs,
    List<InputMap> ownInputs,
    InputMap terms,
    Values values,
    Warp warp,
    NoiseField noise,
    List<Integer> discounted,
    boolean multiscale,
    Origin origin,
    long fittedRows,
    Kinds kinds,
    FailedRuns failures)
    implements Serializable {

  /** The theta reported for an inactive input. Given as a theta, it makes the input inactive. */
  public static final double INACTIVE = 1e100;

  /** The {@link #fittedRows} of a model that was never updated. */
  public static final long ALL_ROWS = Long.MAX_VALUE;

  private static final int CENTRE_SAMPLE = 255;

  /** One kernel with a theta per input in the user's units, and perhaps a slope per input. */
  public static ProcessModel classic(Design design, Values values, List<Double> theta) {
    int[] active = activeInputs(design, theta);
    InputMap inputs =
        new InputMap(
            Arrays.stream(active)
                .mapToObj(i -> new Linear(i, roughMedian(design.column(i)), 1))
                .toList());
    InputMap terms =
        new InputMap(
            IntStream.range(0, values.list(Parameter.SLOPES, 0).size())
                .mapToObj(i -> new Linear(i, 0, 1))
                .toList());
    Values scaled =
        values.with(Parameter.THETA, 0, Arrays.stream(active).mapToDouble(theta::get).toArray());
    return of(inputs, terms, scaled, Origin.CLASSIC);
  }

  /** With no transform, even noise, and all the rows. */
  public static ProcessModel of(InputMap inputs, InputMap terms, Values values, Origin origin) {
    return new ProcessModel(
        inputs,
        List.of(),
        terms,
        values,
        Warp.NONE,
        NoiseField.EVEN,
        List.of(),
        false,
        origin,
        ALL_ROWS,
        Kinds.ONE,
        FailedRuns.NONE);
  }

  /** The index needs an axis, so one input stays if all are inactive. */
  private static int[] activeInputs(Design design, List<Double> theta) {
    if (theta.size() != design.inputs()) {
      throw BadInputException.of(
          "There are %d inputs, but %d thetas.", design.inputs(), theta.size());
    }
    int[] active = IntStream.range(0, theta.size()).filter(i -> theta.get(i) != INACTIVE).toArray();
    return active.length > 0 ? active : new int[] {0};
  }

  private static double roughMedian(double[] column) {
    double[] sample = new double[Math.min(CENTRE_SAMPLE, column.length)];
    Arrays.setAll(sample, i -> column[(int) ((long) i * column.length / sample.length)]);
    Arrays.sort(sample);
    return sample[sample.length / 2];
  }

  public ProcessModel with(Values other) {
    return new ProcessModel(
        inputs,
        ownInputs,
        terms,
        other,
        warp,
        noise,
        discounted,
        multiscale,
        origin,
        fittedRows,
        kinds,
        failures);
  }

  public ProcessModel withMaps(InputMap otherInputs, InputMap otherTerms) {
    return new ProcessModel(
        otherInputs,
        ownInputs,
        otherTerms,
        values,
        warp,
        noise,
        discounted,
        multiscale,
        origin,
        fittedRows,
        kinds,
        failures);
  }

  public ProcessModel withOwnInputs(List<InputMap> others) {
    return new ProcessModel(
        inputs,
        others,
        terms,
        values,
        warp,
        noise,
        discounted,
        multiscale,
        origin,
        fittedRows,
        kinds,
        failures);
  }

  public ProcessModel with(Warp other) {
    return new ProcessModel(
        inputs,
        ownInputs,
        terms,
        values,
        other,
        noise,
        discounted,
        multiscale,
        origin,
        fittedRows,
        kinds,
        failures);
  }

  public ProcessModel with(NoiseField other) {
    return new ProcessModel(
        inputs,
        ownInputs,
        terms,
        values,
        warp,
        other,
        discounted,
        multiscale,
        origin,
        fittedRows,
        kinds,
        failures);
  }

  public ProcessModel discounting(List<Integer> rows) {
    return new ProcessModel(
        inputs,
        ownInputs,
        terms,
        values,
        warp,
        noise,
        rows,
        multiscale,
        origin,
        fittedRows,
        kinds,
        failures);
  }

  public ProcessModel withMultiscale() {
    return new ProcessModel(
        inputs,
        ownInputs,
        terms,
        values,
        warp,
        noise,
        discounted,
        true,
        origin,
        fittedRows,
        kinds,
        failures);
  }

  public ProcessModel fittedOn(long rows) {
    return new ProcessModel(
        inputs,
        ownInputs,
        terms,
        values,
        warp,
        noise,
        discounted,
        multiscale,
        origin,
        rows,
        kinds,
        failures);
  }

  public ProcessModel with(Kinds other) {
    return new ProcessModel(
        inputs,
        ownInputs,
        terms,
        values,
        warp,
        noise,
        discounted,
        multiscale,
        origin,
        fittedRows,
        other,
        failures);
  }

  public ProcessModel with(FailedRuns other) {
    return new ProcessModel(
        inputs,
        ownInputs,
        terms,
        values,
        warp,
        noise,
        discounted,
        multiscale,
        origin,
        fittedRows,
        kinds,
        other);
  }

  public boolean classic() {
    return origin == Origin.CLASSIC;
  }

  /** The number of kernels that are over all the {@link #inputs}. They come first. */
  public int fullKernels() {
    return values.kernels() - ownInputs.size();
  }

  /** The kernels in each of whose senses near rows are sought. */
  public List<Integer> searchedKernels() {
    return IntStream.range(0, values.kernels())
        .filter(k -> k < fullKernels() || values.has(Parameter.SEARCHED, k))
        .boxed()
        .toList();
  }

  /** The input that names a row's source, if there are several. */
  public OptionalInt source() {
    return kinds.areSources() ? OptionalInt.of(kinds.inputs().get(0)) : OptionalInt.empty();
  }

  public List<Circle> seasons() {
    return ownInputs.stream()
        .flatMap(own -> own.encodings().stream())
        .filter(Season.class::isInstance)
        .map(season -> ((Season) season).phase())
        .toList();
  }

  /** With one more kernel, which has these inputs and is the last of the values. */
  public ProcessModel plus(InputMap own, Values all) {
    return with(all).withOwnInputs(Stream.concat(ownInputs.stream(), Stream.of(own)).toList());
  }

  /** What gives one kernel's features. */
  public InputMap inputs(int kernel) {
    return kernel < fullKernels() ? inputs : ownInputs.get(kernel - fullKernels());
  }

  /**
   * By feature, how much it counts towards where a row is: 1, unless the first kernel's lengthscale
   * along it is over ten times the shortest.
   */
  public double[] featureWeights() {
    double[] theta =
        IntStream.range(0, inputs.features()).mapToDouble(metric(0)::thetaAlong).toArray();
    double least = Arrays.stream(theta).min().orElseThrow();
    return Arrays.stream(theta).map(along -> Math.min(1, 10 * Math.sqrt(least / along))).toArray();
  }

  public Metric metric(int kernel) {
    return new Metric(values, kernel, inputs(kernel).scaleOfFeature());
  }

  /**
   * The squared lengthscale along each of so many inputs, in its own units, at the centre of the
   * data. For several kernels over all the inputs, 1 / theta is their weighted mean of it.
   */
  public List<Double> theta(int count) {
    List<Metric> metrics = IntStream.range(0, fullKernels()).mapToObj(this::metric).toList();
    List<Integer> scales = Arrays.stream(inputs.scaleOfFeature()).boxed().toList();
    Double[] theta = Collections.nCopies(count, INACTIVE).toArray(Double[]::new);
    List<Integer> active = inputs.activeInputs();
    for (int scale = 0; scale < active.size(); scale++) {
      int feature = scales.indexOf(scale);
      double along = metrics.get(0).thetaAlong(feature);
      if (metrics.size() > 1) {
        along =
            IntStream.range(0, metrics.size()).mapToDouble(values::weight).sum()
                / IntStream.range(0, metrics.size())
                    .mapToDouble(k -> values.weight(k) / metrics.get(k).thetaAlong(feature))
                    .sum();
      }
      double rate = inputs.rate(active.get(scale));
      theta[active.get(scale)] = Math.min(Double.MAX_VALUE, along / (rate * rate));
    }
    return List.of(theta);
  }

  Fields save() {
    Fields saved =
        new Fields()
            .put("classic", classic())
            .put("automatic", origin == Origin.AUTOMATIC)
            .put("inputs", inputs.save())
            .put(
                "own_inputs",
                ownInputs.stream().map(own -> new Fields().put("inputs", own.save())).toList())
            .put("terms", terms.save())
            .put("values", values.save())
            .put("response", warp.save())
            .put("noise_field", noise.save())
            .put("discounted", discounted)
            .put("multiscale", multiscale);
    if (kinds.count() > 1) {
      saved.put("kinds", kinds.save());
    }
    if (!failures.equals(FailedRuns.NONE)) {
      saved.put("failures", failures.save());
    }
    return fittedRows == ALL_ROWS ? saved : saved.put("fitted_rows", (double) fittedRows);
  }

  static ProcessModel load(Fields saved) {
    boolean automatic = saved.has("automatic") && saved.flag("automatic");
    List<Fields> own = saved.has("own_inputs") ? saved.children("own_inputs") : List.of();
    return new ProcessModel(
        InputMap.load(saved.children("inputs")),
        own.stream().map(map -> InputMap.load(map.children("inputs"))).toList(),
        InputMap.load(saved.children("terms")),
        Values.load(saved.child("values")),
        Warp.load(saved.child("response")),
        NoiseField.load(saved.child("noise_field")),
        saved.wholes("discounted"),
        saved.flag("multiscale"),
        saved.flag("classic") ? Origin.CLASSIC : automatic ? Origin.AUTOMATIC : Origin.FROZEN,
        saved.has("fitted_rows") ? Math.max(1, (long) saved.number("fitted_rows")) : ALL_ROWS,
        saved.has("kinds") ? Kinds.load(saved.child("kinds")) : Kinds.ONE,
        saved.has("failures") ? FailedRuns.load(saved.child("failures")) : FailedRuns.NONE);
  }
}
