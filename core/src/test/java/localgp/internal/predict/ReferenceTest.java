package localgp.internal.predict;

import static java.lang.Double.parseDouble;
import static java.lang.Integer.parseInt;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import localgp.Models;
import localgp.Pointwise;
import localgp.ReferenceData;
import localgp.internal.search.Stage;
import localgp.settings.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReferenceTest {
  private static final String LAGP =
      "kernel=gaussian theta=2 nugget=1e-4 mean=zero process-variance=local start=6 size=50 ";
  private static final String LOCAL_MLE = "candidates=300 local-mle=isotropic theta-range=0.01,100";

  @ParameterizedTest
  @ValueSource(strings = {"method=max-distance", "no-kd-tree=true", "method=exhaustive"})
  void explainReproducesThePapersTrace(String method) {
    List<Stage> stages =
        Models.fit(
                ReferenceData.design("paper-2d-design.csv"),
                "kernel=gaussian theta=3 nugget=0 process-variance=1 size=30 candidates=all "
                    + method)
            .explain(new double[] {0.216, 0.303});

    assertThat(stages).hasSize(30);
    for (String[] line : ReferenceData.lines("paper-2d-trace.csv")) {
      Stage stage = stages.get(parseInt(line[0]) - 1);
      assertThat(stage.row()).isEqualTo(parseInt(line[1]));
      assertClose(stage.variance(), line[4], 1e-5);
      assertClose(stage.radius(), line[5], 1e-5);
      assertThat(stage.candidates()).isEqualTo(parseInt(line[6]));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "nearest, method=nearest, 1e-8, 1e-6",
    "pool, candidates=300, 1e-8, 1e-6",
    "all, candidates=all, 1e-8, 1e-6",
    "local-mle, '" + LOCAL_MLE + "', 1e-7, 1e-5"
  })
  void matchesLaGp(String name, String options, double meanTolerance, double tolerance) {
    Pointwise predictor = borehole(options);
    double[][] locations = ReferenceData.inputs("borehole-locations.csv");
    List<String[]> expected =
        ReferenceData.lines("borehole-lagp.csv").stream().filter(l -> l[0].equals(name)).toList();

    assertThat(expected).hasSizeGreaterThan(20);
    for (String[] line : expected) {
      predictor.predict(locations[parseInt(line[1])]);
      assertThat(predictor.rows())
          .containsExactlyInAnyOrder(
              Arrays.stream(line[5].split(" ")).mapToInt(Integer::parseInt).toArray());
      assertClose(predictor.mean(), line[2], meanTolerance);
      assertClose(predictor.variance(), line[3], tolerance);
      assertClose(predictor.theta()[0], line[4], tolerance);
      assertThat(predictor.status()).isEqualTo(Status.OK);
    }
  }

  @Test
  void localEstimateCrossesThePlateauWhereLaGpStops() {
    Pointwise predictor = borehole(LOCAL_MLE);
    predictor.predict(ReferenceData.inputs("borehole-locations.csv")[22]);
    assertThat(predictor.theta()[0]).isBetween(72.0, 74.0);
  }

  private static Pointwise borehole(String options) {
    return new Pointwise(Models.fit(ReferenceData.design("borehole-train.csv"), LAGP + options));
  }

  private static void assertClose(double actual, String expected, double relative) {
    assertThat(actual).isCloseTo(parseDouble(expected), withinPercentage(100 * relative));
  }
}
