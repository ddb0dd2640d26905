package localgp.internal.model;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import localgp.internal.distribution.Warp;
import localgp.internal.input.InputMap;
import localgp.internal.input.Linear;
import localgp.internal.kernel.Metric;
import localgp.internal.kernel.Parameter;
import localgp.internal.kernel.Values;
import localgp.internal.saved.Fields;
import localgp.settings.BadInputException;

/**
 * The Gaussian process behind a model: all that its index depends on. {@link Parameter} has the
 * formula.
 *
 * @param inputs gives the features of the kernels
 * @param terms gives the linear terms of the mean
 * @param discounted the rows of the design that have no weight, ascending
 * @param multiscale whether candidates also come from thinner subsets of the rows
 * @param classic whether this is the paper's plain model, as of a given theta or model format 1:
 *     repeats are not pooled, and each input's own range marks extrapolation
 */
public record ProcessModel(
    InputMap inputs,
    InputMap terms,
    Values values,
    Warp warp,
    NoiseField noise,
    List<Integer> discounted,
    boolean multiscale,
    boolean classic)
    implements Serializable {
  private static final int MAP_INPUTS = 3;

  /** The theta reported for an inactive input. Given as a theta, it makes the input inactive. */
  public static final double INACTIVE = 1e100;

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
    return new ProcessModel(
        inputs, terms, scaled, Warp.NONE, NoiseField.EVEN, List.of(), false, true);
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
    return new ProcessModel(inputs, terms, other, warp, noise, discounted, multiscale, classic);
  }

  public ProcessModel withMaps(InputMap otherInputs, InputMap otherTerms) {
    return new ProcessModel(
        otherInputs, otherTerms, values, warp, noise, discounted, multiscale, classic);
  }

  public ProcessModel with(Warp other) {
    return new ProcessModel(inputs, terms, values, other, noise, discounted, multiscale, classic);
  }

  public ProcessModel with(NoiseField other) {
    return new ProcessModel(inputs, terms, values, warp, other, discounted, multiscale, classic);
  }

  public ProcessModel discounting(List<Integer> rows) {
    return new ProcessModel(inputs, terms, values, warp, noise, rows, multiscale, classic);
  }

  public ProcessModel withMultiscale() {
    return new ProcessModel(inputs, terms, values, warp, noise, discounted, true, classic);
  }

  /** Whether so few inputs count that the design is like a map: dense, with gaps. */
  public boolean isMap() {
    return inputs.activeInputs().size() <= MAP_INPUTS;
  }

  public Metric metric(int kernel) {
    return new Metric(values, kernel, inputs.scaleOfFeature());
  }

  /**
   * The squared lengthscale along each of so many inputs, in its own units, at the centre of the
   * data. For a sum of kernels, 1 / theta is their weighted mean of it.
   */
  public List<Double> theta(int count) {
    List<Metric> metrics = IntStream.range(0, values.kernels()).mapToObj(this::metric).toList();
    List<Integer> scales = Arrays.stream(inputs.scaleOfFeature()).boxed().toList();
    Double[] theta = Collections.nCopies(count, INACTIVE).toArray(Double[]::new);
    List<Integer> active = inputs.activeInputs();
    for (int scale = 0; scale < active.size(); scale++) {
      int feature = scales.indexOf(scale);
      double along = metrics.get(0).thetaAlong(feature);
      if (metrics.size() > 1) {
        along =
            1 / (values.weight(0) / along + values.weight(1) / metrics.get(1).thetaAlong(feature));
      }
      double rate = inputs.rate(active.get(scale));
      theta[active.get(scale)] = Math.min(Double.MAX_VALUE, along / (rate * rate));
    }
    return List.of(theta);
  }

  Fields save() {
    return new Fields()
        .put("classic", classic)
        .put("inputs", inputs.save())
        .put("terms", terms.save())
        .put("values", values.save())
        .put("response", warp.save())
        .put("noise_field", noise.save())
        .put("discounted", discounted)
        .put("multiscale", multiscale);
  }

  static ProcessModel load(Fields saved) {
    return new ProcessModel(
        InputMap.load(saved.children("inputs")),
        InputMap.load(saved.children("terms")),
        Values.load(saved.child("values")),
        Warp.load(saved.child("response")),
        NoiseField.load(saved.child("noise_field")),
        saved.wholes("discounted"),
        saved.flag("multiscale"),
        saved.flag("classic"));
  }
}
