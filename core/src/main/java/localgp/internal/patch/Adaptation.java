package localgp.internal.patch;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import localgp.internal.input.Moments;
import localgp.internal.kernel.Covariance;
import localgp.internal.kernel.Parameter;
import localgp.internal.kernel.PointColumns;
import localgp.internal.kernel.Values;
import localgp.internal.likelihood.ConditionalLikelihood;
import localgp.internal.likelihood.QuasiNewton;
import localgp.internal.likelihood.Term;
import localgp.internal.likelihood.TermShape;
import localgp.internal.likelihood.TermStrip;
import localgp.internal.likelihood.Unknown;
import localgp.internal.model.ProcessModel;
import localgp.internal.search.SearchSpace;
import localgp.internal.search.SideIndex;

/**
 * Adapts the covariance to one place, by a conditional likelihood of the rows there with priors
 * that pull towards the global values. For one thread.
 *
 * <p>The patch's features are the global covariance's axes, and its noise the global noise. So the
 * global model has every theta, the scale and the nugget at 1, and no shear.
 */
final class Adaptation {
  static final int NEIGHBORS = 14;
  private static final int LEAST_ROWS = 30;
  private static final int MOST_STEPS = 7;
  private static final double TOLERANCE = 0.3;

  /** The axes along which the rows spread most may shear against each other. */
  private static final int SHEARED_AXES = 3;

  // The priors' standard deviations. All but the shear's are of logarithms.
  private static final double SCALE_SPREAD = 1;
  private static final double STRETCH_SPREAD = 0.6;
  private static final double SHEAR_SPREAD = 0.45;
  private static final double NOISE_SPREAD = 1.5;
  private static final double VARIANCE_SPREAD = 2;

  private final SearchSpace space;
  private final IntToDoubleFunction residuals;
  private final Values global;
  private final int fullKernels;
  private final TermShape shape;
  private final ConditionalLikelihood likelihood;

  Adaptation(SearchSpace space, ProcessModel process, IntToDoubleFunction residuals) {
    fullKernels = process.fullKernels();
    this.space = space;
    this.residuals = residuals;
    global = relative(process.values(), space.covariance());
    shape =
        TermShape.of(
            NEIGHBORS + 1,
            global,
            kernel -> IntStream.range(0, space.covariance().axes(kernel)).toArray(),
            space.covariance().terms());
    likelihood = new ConditionalLikelihood(shape, 1);
  }

  private static Values relative(Values values, Covariance covariance) {
    Values local =
        values
            .with(Parameter.NUGGET, 1)
            .without(Parameter.SLOPES, 0)
            .filled(Parameter.SLOPE_VARIANCE, 0, covariance.terms(), 1);
    for (int kernel = 0; kernel < values.kernels(); kernel++) {
      int axes = covariance.axes(kernel);
      local =
          local
              .without(Parameter.DIRECTIONS, kernel)
              .filled(Parameter.THETA, kernel, axes, 1)
              .filled(Parameter.SCALE, kernel, 1, 1)
              .filled(Parameter.SHEAR, kernel, axes * axes, 0);
    }
    return local;
  }

  /** The global covariance, as a patch's values. */
  Values unadapted() {
    return global;
  }

  /**
   * For a plan with no fields: the values that suit the points at these positions; none if they are
   * too few to tell.
   */
  Optional<Values> fit(int[] positions) {
    if (positions.length < LEAST_ROWS) {
      return Optional.empty();
    }
    int[] ordered =
        Arrays.stream(positions)
            .boxed()
            .sorted(Comparator.comparingLong(at -> SideIndex.scramble(space.tree().row(at))))
            .mapToInt(at -> at)
            .toArray();
    double[][] rows = Arrays.stream(ordered).mapToObj(this::row).toArray(double[][]::new);
    likelihood.use(
        TermStrip.of(
            shape, terms(rows), (row, out) -> System.arraycopy(rows[row], 0, out, 0, out.length)));
    return Optional.of(likeliest(unknowns(widestAxes(ordered))));
  }

  private Values likeliest(List<Unknown> unknowns) {
    Values start = likelihood.withBestVariance(global);
    return new QuasiNewton(likelihood, unknowns).maximise(start, MOST_STEPS, TOLERANCE).values();
  }

  /**
   * The adapted parameters that suit some terms, whose rows are positions. Each is 0 where it has
   * its global value: a shear itself, and of any other the logarithm of its factor.
   */
  double[] numbers(List<Term> terms, List<List<Integer>> sheared) {
    likelihood.use(TermStrip.of(shape, terms, this::copyRow));
    List<Unknown> unknowns = unknowns(sheared);
    Values best = likeliest(unknowns);
    return unknowns.stream()
        .skip(1)
        .mapToDouble(
            one ->
                one.parameter().logarithmic()
                    ? StrictMath.log(one.valueIn(best) / one.centre())
                    : one.valueIn(best))
        .toArray();
  }

  /** The values that have these {@link #numbers}. */
  Values values(double[] numbers, List<List<Integer>> sheared) {
    List<Unknown> unknowns = unknowns(sheared).stream().skip(1).toList();
    double[] values = new double[unknowns.size()];
    Arrays.setAll(
        values,
        at ->
            unknowns.get(at).parameter().logarithmic()
                ? unknowns.get(at).centre() * StrictMath.exp(numbers[at])
                : numbers[at]);
    return Unknown.set(global, unknowns, values);
  }

  /** The process variance that suits some terms under these values; 0 if they have no errors. */
  double variance(List<Term> terms, Values values) {
    likelihood.use(TermStrip.of(shape, terms, this::copyRow));
    return likelihood.bestVariance(values);
  }

  private double[] row(int position) {
    double[] numbers = new double[shape.width()];
    copyRow(position, numbers);
    return numbers;
  }

  private void copyRow(int position, double[] numbers) {
    space.copyPoint(position, numbers);
    numbers[shape.response()] = residuals.applyAsDouble(position);
    numbers[shape.relativeNoise()] = Math.max(space.noise(position), Parameter.NUGGET.low());
  }

  /** Vecchia's terms: each row given the earlier rows that it is most correlated with. */
  private List<Term> terms(double[][] rows) {
    PointColumns points = new PointColumns(Covariance.of(global, shape::axes, 0), rows.length);
    double[] correlations = new double[rows.length];
    List<Term> terms = new ArrayList<>();
    for (int i = 0; i < rows.length; i++) {
      points.fill(rows[i], correlations, 0, i);
      points.set(i, rows[i]);
      int[] term = new int[Math.min(i, NEIGHBORS) + 1];
      int count = 0;
      for (int j = 0; j < i; j++) {
        int at = count < term.length - 1 ? count++ : count;
        for (; at > 0 && correlations[j] > correlations[term[at - 1]] * (1 + 1e-12); at--) {
          term[at] = term[at - 1];
        }
        term[at] = j;
      }
      term[term.length - 1] = i;
      terms.add(new Term(term, 1));
    }
    return terms;
  }

  /** The variance comes first. Saved fields hold the others in this order. */
  private List<Unknown> unknowns(List<List<Integer>> sheared) {
    List<Unknown> unknowns = new ArrayList<>();
    unknowns.add(Unknown.of(Parameter.VARIANCE, global.get(Parameter.VARIANCE), VARIANCE_SPREAD));
    unknowns.add(Unknown.of(Parameter.NUGGET, 1, NOISE_SPREAD));
    List<Double> ratios = global.list(Parameter.RATIO, 0);
    for (int i = 0; i < ratios.size(); i++) {
      unknowns.add(new Unknown(Parameter.RATIO, 0, i, ratios.get(i), SCALE_SPREAD));
    }
    for (int kernel = 0; kernel < fullKernels; kernel++) {
      int axes = shape.axes(kernel);
      unknowns.add(new Unknown(Parameter.SCALE, kernel, 0, 1, SCALE_SPREAD));
      for (int axis = 0; axis < axes; axis++) {
        unknowns.add(new Unknown(Parameter.THETA, kernel, axis, 1, STRETCH_SPREAD));
      }
      List<Integer> widest = sheared.get(kernel);
      for (int k = 0; k < widest.size(); k++) {
        for (int l = k + 1; l < widest.size(); l++) {
          unknowns.add(
              new Unknown(
                  Parameter.SHEAR, kernel, widest.get(k) * axes + widest.get(l), 0, SHEAR_SPREAD));
        }
      }
    }
    return unknowns;
  }

  /** For each kernel over all the inputs, the axes along which some points spread most. */
  List<List<Integer>> widestAxes(int[] positions) {
    return IntStream.range(0, fullKernels)
        .mapToObj(kernel -> widestAxes(positions, kernel))
        .toList();
  }

  private List<Integer> widestAxes(int[] positions, int kernel) {
    double[] spreads = new double[shape.axes(kernel)];
    Arrays.setAll(
        spreads,
        axis ->
            Moments.of(
                    Arrays.stream(positions)
                        .mapToDouble(at -> space.coordinate(at, shape.firstAxis(kernel) + axis))
                        .toArray())
                .deviation());
    return IntStream.range(0, spreads.length)
        .boxed()
        .sorted(Comparator.comparingDouble(axis -> -spreads[axis]))
        .limit(SHEARED_AXES)
        .sorted()
        .toList();
  }
}
