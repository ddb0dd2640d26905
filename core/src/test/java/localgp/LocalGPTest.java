package localgp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import localgp.settings.BadInputException;
import localgp.settings.Placement;
import localgp.settings.Settings;
import localgp.settings.Status;
import org.junit.jupiter.api.Test;

class LocalGPTest {
  private static final Settings GIVEN =
      Models.settings(
          "kernel=matern52 theta=1 nugget=1e-6 process-variance=local size=20 candidates=200");

  private final double[][] x = Models.uniform(new Random(1), 3_000, 3);
  private final double[] y = Arrays.stream(x).mapToDouble(Models::waves).toArray();

  @Test
  void manyThreadsPredictWhatOneDoes() {
    LocalGP model = LocalGP.fit(x, y, GIVEN);
    double[][] locations = Models.uniform(new Random(2), 1_000, 3);
    assertThat(Arrays.stream(locations).parallel().map(at -> model.predict(at).toString()).toList())
        .isEqualTo(Arrays.stream(locations).map(at -> model.predict(at).toString()).toList());
  }

  @Test
  void laterChangesToTheArraysDoNotReachTheModel() {
    LocalGP model = LocalGP.fit(x, y, GIVEN);
    Arrays.fill(y, 0);
    Arrays.stream(x).forEach(row -> Arrays.fill(row, 0));
    double[] at = {0.3, 0.4, 0.5};
    assertThat(model.predict(at).mean() - Models.waves(at)).isBetween(-1e-3, 1e-3);
  }

  @Test
  void aMissingInputHasAStatusAndNoNumbers() {
    Prediction prediction = LocalGP.fit(x, y, GIVEN).predict(0.1, Double.NaN, 0.3);
    assertThat(prediction.status()).isEqualTo(Status.MISSING_INPUT);
    assertThat(prediction.mean()).isNaN();
    assertThat(prediction.upper()).isNaN();
  }

  @Test
  void badInputNamesItsCause() {
    assertRefused(() -> LocalGP.fit(x, y, GIVEN).predict(1, 2), "3 inputs, but the point has 2");
    assertRefused(
        () -> LocalGP.fit(x, y, GIVEN.with("theta", "1,2")), "Settings.THETA has 2 values");
    assertRefused(() -> LocalGP.fit(x, y, GIVEN.with("theta", "1e-60")), "raise Settings.THETA");
    assertRefused(() -> LocalGP.fit(x, new double[5], GIVEN), "the response has 5");
    assertRefused(() -> LocalGP.fit(new double[0][], new double[0], GIVEN), "no rows");
    assertRefused(() -> LocalGP.fit(new double[1][257], new double[1], GIVEN), "1 to 256 inputs");
    x[17][1] = Double.POSITIVE_INFINITY;
    assertRefused(() -> LocalGP.fit(x, y, GIVEN), "Infinity in row 17");
  }

  private static void assertRefused(Runnable call, String message) {
    assertThatThrownBy(call::run)
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aPartitionedDesignNeedsSpark() {
    Settings settings = Settings.defaults().with(Settings.DESIGN, Placement.PARTITIONED);
    double[][] rows = {{0}, {1}};

    assertThatThrownBy(() -> LocalGP.fit(rows, new double[2], settings))
        .hasMessageContaining("needs Spark");
    assertThatThrownBy(() -> LocalGP.fitEach(List.of("x"), rows, rows, settings))
        .hasMessageContaining("needs Spark");
  }
}
