package localgp.internal.likelihood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import localgp.DirectSolve;
import localgp.Models;
import localgp.internal.kernel.Correlation;
import localgp.internal.model.Design;
import localgp.settings.Kernel;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ConditionalTermsTest {
  private static final double VARIANCE = 1.7;
  private final double[][] points = Models.uniform(new Random(1), 19, 2);
  private final Design design = Models.design(points, Models::waves);

  @ParameterizedTest
  @EnumSource(names = "AUTO", mode = EnumSource.Mode.EXCLUDE)
  void valueAndGradientMatchADirectSolve(Kernel kernel) {
    double[] values = {0.2, 0.9, 0.01, 1.4};
    ConditionalTerms terms =
        new ConditionalTerms(
            new Correlation(kernel, values[3]), Arrays.copyOf(values, 2), values[2], 31);
    terms.add(points, design.response());

    assertThat(terms.logLikelihood(VARIANCE)).isCloseTo(direct(kernel, values), within(1e-9));
    for (int p = 0; p < values.length; p++) {
      double[] up = values.clone();
      double[] down = values.clone();
      up[p] *= Math.exp(1e-5);
      down[p] *= Math.exp(-1e-5);
      assertThat(terms.gradient(p, VARIANCE))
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
