package localgp.internal.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import localgp.internal.cli.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Models that the first release of format 2 saved, and what it predicted from them. Loading one
 * builds its index, candidates and adapted patches again, so this holds all that code to its
 * numbers. {@code make_models.py} beside them says how they were made.
 */
class ReleasedModelsTest extends JobFixture {
  private static final Path KEPT = Path.of("src/test/resources/models/released-2");

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          adapted            |
          adapted-rich       | --gradient
          multiscale-patches |
          multiscale-search  |
          varying-noise      |
          rotated            | --gradient
          two-kernels        |
          transform          | --quantiles 0.1,0.5 --above 6
          bounds             | --quantiles 0.1,0.5 --above 0
          responses          |
          shared-kernel      |
          draws-patches      | --draws 3
          draws-search       | --draws 3 --latent
          theta-log          | --quantiles 0.5
          """)
  void aSavedModelPredictsWhatItsReleaseDid(String name, String options) throws IOException {
    assertPredicts(
        KEPT.resolve(name).resolve("predictions.csv"),
        "--model",
        KEPT.resolve(name),
        options == null ? "" : options);
  }

  @Test
  void aRunWithThetaAndALogarithmKeepsItsNumbers() throws IOException {
    assertPredicts(
        KEPT.resolve("theta-log/whole-run.csv"),
        "--train",
        KEPT.resolve("theta-log/train.csv"),
        "--response y --theta 0.2,0.3 --transform log --size 15 --quantiles 0.5");
  }

  /** With no value, the place must merely be there. */
  @ParameterizedTest
  @CsvSource({
    "adapted, /parameters/process/patches/adapted, true",
    "adapted-rich, /parameters/process/patches/adapted, true",
    "adapted-rich, /parameters/process/values/kernels/1,",
    "adapted-rich, /parameters/process/values/slopes/1,",
    "multiscale-patches, /parameters/process/multiscale, true",
    "multiscale-patches, /parameters/process/patches_preferred, true",
    "multiscale-search, /parameters/process/multiscale, true",
    "varying-noise, /parameters/process/noise_field/logs/1,",
    "rotated, /parameters/process/values/kernels/0/directions/3,",
    "two-kernels, /parameters/process/values/kernels/1,",
    "transform, /parameters/process/response/transform, sqrt",
    "bounds, /parameters/process/response/high, 1.5",
    "bounds, /parameters/process/search_calibration/bound_shift,",
    "responses, /responses/1/response, z",
    "shared-kernel, /settings/shared-kernel, true",
    "draws-patches, /parameters/process/patches/adapted, true",
    "theta-log, /parameters/process/response/transform, log",
    "theta-log, /settings/theta,"
  })
  void aModelHoldsWhatItIsNamedFor(String name, String place, String value) throws IOException {
    JsonNode found = json(Files.readString(KEPT.resolve(name).resolve("model.json"))).at(place);

    assertThat(found.isMissingNode()).isFalse();
    if (value != null) {
      assertThat(found.asText()).isEqualTo(value);
    }
  }

  /** Columns that later versions add come last, and are passed over. */
  private void assertPredicts(Path pinned, Object... options) throws IOException {
    Path out = folder.resolve("out");
    Run.succeeding(
        "predict --format csv --chunks 1 --at",
        KEPT.resolve("locations.csv"),
        "--out",
        out,
        options);

    List<String> expected = Files.readAllLines(pinned);
    List<String> found = Files.readAllLines(parts(out).get(0));
    assertThat(found).hasSameSizeAs(expected);
    for (int line = 0; line < expected.size(); line++) {
      String[] wanted = expected.get(line).split("[,\"\\[\\] ]+", -1);
      String[] values = found.get(line).split("[,\"\\[\\] ]+", -1);
      for (int at = 0; at < wanted.length; at++) {
        if (wanted[at].matches("-?\\d.*")) {
          double number = Double.parseDouble(wanted[at]);
          assertThat(Double.parseDouble(values[at]))
              .as("value %d of line %d", at + 1, line + 1)
              .isCloseTo(number, within(1e-9 * Math.abs(number) + 1e-13));
        } else if (!wanted[at].isEmpty()) {
          assertThat(values[at]).isEqualTo(wanted[at]);
        }
      }
    }
  }
}
