package localgp.internal.likelihood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import localgp.DenseProcess;
import localgp.DirectSolve;
import localgp.Models;
import localgp.internal.kernel.Parameter;
import localgp.internal.kernel.Values;
import localgp.settings.Kernel;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class ConditionalLikelihoodTest {
  private static final int ROWS = 9;

  /**
   * Per row: two axes for each of two kernels and one for a third, two terms, and the six numbers
   * that follow.
   */
  private static double[][] rows(Random random) {
    double[][] rows = Models.uniform(random, 40, 13);
    Arrays.stream(rows).forEach(row -> row[12] = random.nextInt(3));
    Arrays.stream(rows).forEach(row -> row[10] = random.nextInt(3));
    return rows;
  }

  private static Values values(Kernel first, Kernel second) {
    return Values.of(first)
        .withFamily(1, second)
        .withFamily(2, Kernel.MATERN32)
        .with(Parameter.THETA, 2, new double[] {0.4})
        .with(Parameter.THETA, 0, new double[] {0.3, 0.8})
        .with(Parameter.THETA, 1, new double[] {2, 0.1})
        .with(Parameter.SCALE, 0, new double[] {1.3})
        .with(Parameter.SCALE, 1, new double[] {0.7})
        .with(Parameter.SHEAR, 0, new double[] {0, 0.4, 0, 0})
        .with(Parameter.SHEAR, 1, new double[] {0, -0.9, 0, 0})
        .with(Parameter.POWER, 0, new double[] {1.4})
        .with(Parameter.POWER, 1, new double[] {0.8})
        .with(Parameter.SLOPES, 0, new double[] {0.5, -1})
        .with(Parameter.SLOPE_VARIANCE, 0, new double[] {0.2, 0.05})
        .with(Parameter.RATIO, 0, new double[] {0.6, 1.9})
        .with(Parameter.NUGGET, 0.03)
        .with(Parameter.VARIANCE, 1.7);
  }

  @Property(tries = 25, seed = "1")
  void valueAndGradientMatchADenseSolve(
      @ForAll long seed,
      @ForAll boolean sources,
      @ForAll @IntRange(min = 1, max = 5) int first,
      @ForAll @IntRange(min = 1, max = 5) int second) {
    Random random = new Random(seed);
    Values plain =
        values(List.of(Kernel.values()).get(first), List.of(Kernel.values()).get(second));
    Values values =
        !sources
            ? plain
            : plain
                .with(Parameter.NOISES, 0, new double[] {1, 3, 0.4})
                .with(Parameter.FACTORS, 0, new double[] {1, -0.7, 2})
                .with(Parameter.FACTORS, 1, new double[] {0.3, 1.2, -1})
                .with(Parameter.FACTORS, 2, new double[] {0.5, 0.1, 1.5});
    double[][] rows = rows(random);
    // More terms than one strip holds, some of them short of neighbours.
    List<int[]> terms =
        IntStream.range(0, 21)
            .mapToObj(t -> random.ints(0, rows.length).distinct().limit(1 + t % ROWS).toArray())
            .toList();
    TermShape shape =
        TermShape.of(ROWS, values, kernel -> kernel < 2 ? new int[] {0, 1} : new int[] {0}, 2);
    ConditionalLikelihood likelihood = new ConditionalLikelihood(shape, 3);
    likelihood.use(
        TermStrip.of(
            shape,
            terms.stream().map(term -> new Term(term, 1)).toList(),
            (row, out) -> System.arraycopy(rows[row], 0, out, 0, out.length)));
    List<Unknown> unknowns = new ArrayList<>();
    values
        .entries()
        .forEach(
            (key, numbers) ->
                IntStream.range(0, numbers.size())
                    .filter(
                        i ->
                            numbers.get(i) != 0
                                && (key.parameter() != Parameter.POWER
                                    || values.families().get(key.kernel())
                                        == Kernel.POWER_EXPONENTIAL))
                    .forEach(
                        i -> unknowns.add(new Unknown(key.parameter(), key.kernel(), i, 1, 1))));

    ConditionalLikelihood.Sum sum = likelihood.sum(values, unknowns, false);

    assertThat(sum.value).isCloseTo(dense(values, rows, terms), within(1e-8));
    for (int p = 0; p < unknowns.size(); p++) {
      Unknown unknown = unknowns.get(p);
      DoubleUnaryOperator moved =
          step ->
              dense(
                  Unknown.set(
                      values,
                      List.of(unknown),
                      new double[] {
                        unknown.value(unknown.coordinate(unknown.valueIn(values)) + step)
                      }),
                  rows,
                  terms);
      assertThat(sum.gradient[p])
          .as(unknown.toString())
          .isCloseTo((moved.applyAsDouble(1e-5) - moved.applyAsDouble(-1e-5)) / 2e-5, within(1e-5));
    }
  }

  private static double dense(Values values, double[][] rows, List<int[]> terms) {
    double variance = values.get(Parameter.VARIANCE);
    ToDoubleFunction<double[]> noise =
        row -> variance * values.get(Parameter.NUGGET) * ofKind(values, Parameter.NOISES, 0, row);
    double[] slopes = values.array(Parameter.SLOPES, 0);
    double sum = 0;
    for (int[] term : terms) {
      double[][] points = Arrays.stream(term).mapToObj(row -> rows[row]).toArray(double[][]::new);
      DenseProcess process =
          new DenseProcess(
              (a, b) -> variance * covariance(values, a, b),
              points,
              i -> noise.applyAsDouble(points[i]) * points[i][8] + points[i][9]);
      double[] last = points[points.length - 1];
      sum +=
          process.lastConditional(
              Arrays.stream(points)
                  .mapToDouble(x -> x[7] - slopes[0] * x[5] - slopes[1] * x[6])
                  .toArray());
      sum -=
          (last[10] * Math.log(noise.applyAsDouble(last)) + last[11] / noise.applyAsDouble(last))
              / 2;
    }
    return sum;
  }

  private static double covariance(Values values, double[] a, double[] b) {
    double[] spreads = values.array(Parameter.SLOPE_VARIANCE, 0);
    double sum = spreads[0] * a[5] * b[5] + spreads[1] * a[6] * b[6];
    double[] ratios = values.array(Parameter.RATIO, 0);
    double total = 1 + ratios[0] + ratios[1];
    double apart = Math.abs(a[4] - b[4]) / Math.sqrt(values.array(Parameter.THETA, 2)[0]);
    sum +=
        ratios[1]
            / total
            * ofKind(values, Parameter.FACTORS, 2, a)
            * ofKind(values, Parameter.FACTORS, 2, b)
            * DirectSolve.phi(Kernel.MATERN32, 2, apart);
    for (int kernel = 0; kernel < 2; kernel++) {
      double[] theta = values.array(Parameter.THETA, kernel);
      double second = a[2 * kernel + 1] - b[2 * kernel + 1];
      double first =
          a[2 * kernel] - b[2 * kernel] + values.array(Parameter.SHEAR, kernel)[1] * second;
      double r =
          Math.sqrt(
              (first * first / theta[0] + second * second / theta[1])
                  / values.array(Parameter.SCALE, kernel)[0]);
      sum +=
          (kernel == 0 ? 1 : ratios[0])
              / total
              * ofKind(values, Parameter.FACTORS, kernel, a)
              * ofKind(values, Parameter.FACTORS, kernel, b)
              * DirectSolve.phi(
                  values.families().get(kernel), values.array(Parameter.POWER, kernel)[0], r);
    }
    return sum;
  }

  private static double ofKind(Values values, Parameter parameter, int kernel, double[] row) {
    return values.has(parameter, kernel) ? values.list(parameter, kernel).get((int) row[12]) : 1;
  }
}
