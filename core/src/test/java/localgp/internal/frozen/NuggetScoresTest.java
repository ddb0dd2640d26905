package localgp.internal.frozen;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import localgp.DirectSolve;
import localgp.Models;
import localgp.internal.kernel.Parameter;
import localgp.internal.kernel.Values;
import localgp.internal.model.Design;
import localgp.settings.Kernel;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class NuggetScoresTest {
  private static final double VARIANCE = 1.7;
  private final double[][] points = Models.uniform(new Random(1), 19, 2);
  private final Design design = Models.design(points, Models::waves);

  @ParameterizedTest
  @EnumSource(names = "AUTO", mode = EnumSource.Mode.EXCLUDE)
  void valueAndGradientMatchADirectSolve(Kernel kernel) {
    double[] values = {0.2, 0.9, 0.01, 1.4};
    List<Parameter> open =
        kernel == Kernel.POWER_EXPONENTIAL
            ? List.of(Parameter.NUGGET, Parameter.POWER)
            : List.of(Parameter.NUGGET);
    Values given =
        Values.of(kernel)
            .with(Parameter.THETA, 0, Arrays.copyOf(values, 2))
            .with(Parameter.NUGGET, values[2])
            .with(Parameter.POWER, values[3]);
    NuggetScores terms = new NuggetScores(given, open, 31);
    terms.add(points, design.response());

    assertThat(terms.logLikelihood(VARIANCE)).isCloseTo(direct(kernel, values), within(1e-9));
    for (int p = 2; p < 2 + open.size(); p++) {
      double[] up = values.clone();
      double[] down = values.clone();
      up[p] *= Math.exp(1e-5);
      down[p] *= Math.exp(-1e-5);
      assertThat(terms.gradient(open.get(p - 2), VARIANCE))
          .isCloseTo((direct(kernel, up) - direct(kernel, down)) / 2e-5, within(1e-6));
    }
  }

  private double direct(Kernel kernel, double[] values) {
    DirectSolve solve =
        new DirectSolve(
            design, kernel, values[3], Arrays.stream(values, 0, 2).boxed().toList(), values[2]);
    int[] given = IntStream.range(0, 18).toArray();
    double error =
        design.response()[18]
            - solve.form(
                given,
                solve.correlations(given, points[18]),
                new ArrayRealVector(design.response(), 0, 18));
    double variance = VARIANCE * (solve.variance(given, points[18]) + values[2]);
    return -(Math.log(variance) + error * error / variance) / 2;
  }
}
