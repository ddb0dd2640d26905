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
 * Adapts the covariance to one patch, by a conditional likelihood of its sub-design with priors
 * that pull towards the global values. For one thread.
 *
 * <p>The patch's features are the global covariance's axes, and its noise the global noise. So the
 * global model has every theta, the scale and the nugget at 1, and no shear.
 */
final class Adaptation {
  private static final int NEIGHBORS = 14;
  private static final int LEAST_ROWS = 30;
  private static final int MOST_STEPS = 7;
  private static final double TOLERANCE = 0.3;

  /** The axes along which the patch is widest may shear against each other. */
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
    global = unadapted(process.values(), space.covariance());
    shape =
        TermShape.of(
            NEIGHBORS + 1,
            global,
            kernel -> IntStream.range(0, space.covariance().axes(kernel)).toArray(),
            space.covariance().terms());
    likelihood = new ConditionalLikelihood(shape, 1);
  }

  /** The global covariance, as a patch's values. */
  private static Values unadapted(Values values, Covariance covariance) {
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

  /** The values that suit the points at these positions; none if they are too few to tell. */
  Optional<Values> fit(int[] positions) {
    if (positions.length < LEAST_ROWS) {
      return Optional.empty();
    }
    double[][] rows =
        Arrays.stream(positions)
            .boxed()
            .sorted(Comparator.comparingLong(at -> SideIndex.scramble(space.tree().row(at))))
            .map(this::row)
            .toArray(double[][]::new);
    likelihood.use(
        TermStrip.of(
            shape, terms(rows), (row, out) -> System.arraycopy(rows[row], 0, out, 0, out.length)));
    Values start = likelihood.withBestVariance(global);
    return Optional.of(
        new QuasiNewton(likelihood, unknowns(rows))
            .maximise(start, MOST_STEPS, TOLERANCE)
            .values());
  }

  private double[] row(int position) {
    double[] numbers = new double[shape.width()];
    space.copyPoint(position, numbers);
    numbers[shape.response()] = residuals.applyAsDouble(position);
    numbers[shape.relativeNoise()] = Math.max(space.noise(position), Parameter.NUGGET.low());
    return numbers;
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

  private List<Unknown> unknowns(double[][] rows) {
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
      int[] widest = widestAxes(rows, kernel);
      for (int k = 0; k < widest.length; k++) {
        for (int l = k + 1; l < widest.length; l++) {
          unknowns.add(
              new Unknown(Parameter.SHEAR, kernel, widest[k] * axes + widest[l], 0, SHEAR_SPREAD));
        }
      }
    }
    return unknowns;
  }

  private int[] widestAxes(double[][] rows, int kernel) {
    double[] spreads = new double[shape.axes(kernel)];
    Arrays.setAll(
        spreads,
        axis ->
            Moments.of(
                    Arrays.stream(rows)
                        .mapToDouble(row -> row[shape.firstAxis(kernel) + axis])
                        .toArray())
                .deviation());
    return IntStream.range(0, spreads.length)
        .boxed()
        .sorted(Comparator.comparingDouble(axis -> -spreads[axis]))
        .limit(SHEARED_AXES)
        .mapToInt(axis -> axis)
        .sorted()
        .toArray();
  }
}
