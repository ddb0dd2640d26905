package localgp.internal.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import localgp.DirectSolve;
import localgp.settings.Kernel;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CorrelationTest {
  @ParameterizedTest
  @EnumSource(names = "AUTO", mode = EnumSource.Mode.EXCLUDE)
  void valueSlopeAndInverseFollowTheFormula(Kernel kernel) {
    Correlation correlation = new Correlation(kernel, 1.3);
    for (double r = 0.003; r < 14; r *= 1.3) {
      double[] phi = {r * r};
      correlation.apply(phi, 0, 1);
      double step = 1e-5 * Math.min(r, 1) * r;
      double slope =
          (DirectSolve.phi(kernel, 1.3, Math.sqrt(r * r + step))
                  - DirectSolve.phi(kernel, 1.3, Math.sqrt(r * r - step)))
              / (2 * step);

      assertThat(phi[0]).isCloseTo(DirectSolve.phi(kernel, 1.3, r), withinPercentage(1e-10));
      assertThat(correlation.slope(r * r, phi[0])).isCloseTo(slope, withinPercentage(1e-3));
      assertThat(correlation.distanceAt(phi[0])).isCloseTo(r, withinPercentage(1e-7));
    }
  }

  @ParameterizedTest
  @EnumSource(names = "AUTO", mode = EnumSource.Mode.EXCLUDE)
  void isOneAtZeroAndZeroFarAway(Kernel kernel) {
    double[] values = {0, 1e30, Double.POSITIVE_INFINITY};
    new Correlation(kernel, 0.5).apply(values, 0, values.length);
    assertThat(values).containsExactly(1, 0, 0);
  }
}
