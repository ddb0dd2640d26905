package localgp.internal.summary;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.POSITIVE_INFINITY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import localgp.internal.distribution.BoundShift;
import localgp.internal.distribution.Predictive;
import localgp.internal.distribution.Warp;
import localgp.internal.distribution.WarpedPredictive;
import localgp.settings.Transform;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class RecoveryTest {
  private static final Warp FROM_ZERO = new Warp(Transform.NONE, 0, POSITIVE_INFINITY);
  private static final List<Warp> WARPS =
      List.of(
          Warp.NONE,
          FROM_ZERO,
          new Warp(Transform.NONE, 0, 3),
          Warp.NONE.with(Transform.LOG),
          Warp.NONE.with(Transform.SQRT),
          new Warp(Transform.LOG, NEGATIVE_INFINITY, 12));

  private static Recovery.Latent recovered(
      Warp warp, double centre, double deviation, double freedom) {
    WarpedPredictive written = new WarpedPredictive(warp, 0.9);
    written.set(centre, deviation * deviation, freedom);
    return new Recovery(warp, BoundShift.NONE, 0.9, 20, 30)
        .of(written.mean(), written.variance(), written.lower(), written.upper());
  }

  @Property(tries = 200, seed = "1")
  void findsTheDistributionThatWasWritten(
      @ForAll @IntRange(max = 5) int warp,
      @ForAll @DoubleRange(min = 0.05, max = 2) double centre,
      @ForAll @DoubleRange(min = 0.01, max = 0.8) double deviation,
      @ForAll @IntRange(min = 3, max = 20) int freedom) {
    Recovery.Latent found = recovered(WARPS.get(warp), centre, deviation, freedom);

    assertThat(found.centre()).isCloseTo(centre, within(1e-7));
    assertThat(found.deviation()).isCloseTo(deviation, within(1e-7));
    assertThat(found.freedom()).isEqualTo(freedom);
  }

  @Test
  void findsACentreBeyondTheBound() {
    for (Warp warp : List.of(FROM_ZERO, FROM_ZERO.with(Transform.SQRT))) {
      Recovery.Latent found = recovered(warp, -0.1, 0.5, 20);

      assertThat(found.centre()).isCloseTo(-0.1, within(1e-7));
      assertThat(found.deviation()).isCloseTo(0.5, within(1e-7));
    }
  }

  @Property(tries = 100, seed = "2")
  void findsAShiftedDistribution(
      @ForAll boolean root,
      @ForAll @DoubleRange(min = -0.05, max = 2) double mean,
      @ForAll @DoubleRange(min = 0.1, max = 0.8) double deviation) {
    Warp warp = root ? FROM_ZERO.with(Transform.SQRT) : FROM_ZERO;
    BoundShift shift = new BoundShift(1.4);
    Predictive written = new WarpedPredictive(warp, 0.9).with(shift);
    written.set(mean, deviation * deviation, 20);

    Recovery.Latent found =
        new Recovery(warp, shift, 0.9, 20, 30)
            .of(written.mean(), written.variance(), written.lower(), written.upper());

    assertThat(found.centre()).isCloseTo(shift.centre(warp, mean, deviation), within(1e-6));
    assertThat(found.deviation()).isCloseTo(deviation, within(1e-6));
  }

  @Test
  void allTheWeightOnABoundIsAPoint() {
    for (Warp warp : List.of(FROM_ZERO, FROM_ZERO.with(Transform.SQRT))) {
      assertThat(recovered(warp, -50, 0.5, 20))
          .extracting(Recovery.Latent::centre, Recovery.Latent::deviation)
          .containsExactly(0.0, 0.0);
    }
  }
}
