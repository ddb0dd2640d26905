package localgp.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import localgp.internal.distribution.Predictive;
import localgp.internal.fit.Fitter;
import localgp.internal.kernel.Parameter;
import localgp.internal.kernel.Values;
import localgp.internal.model.Calibration;
import localgp.internal.model.Design;
import localgp.internal.model.Parameters;
import localgp.internal.training.SourceRows;
import localgp.internal.training.TrainingData;
import localgp.internal.variable.Variables;
import localgp.settings.BadInputException;
import localgp.settings.Kernel;
import localgp.settings.Settings;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.hadoop.conf.Configuration;
import org.assertj.core.api.AbstractStringAssert;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.FieldSource;

class ModelFolderTest {
  private static final Configuration CONF = new Configuration();
  private static final String EACH_FILE = "localgp.internal.store.ModelFolder#FILES";

  @TempDir Path folder;
  private SavedModel saved;

  @BeforeEach
  void save() throws IOException {
    Random random = new Random(1);
    double[][] columns = {random.doubles(200).toArray(), random.doubles(200).toArray()};
    Design design = Design.ofColumns(columns, random.doubles(200).toArray());
    saved =
        new SavedModel(
            new TrainingData(
                design,
                Variables.of(List.of("source_row", "Höhe \"m\""), "y"),
                SourceRows.skipping(new int[] {0, 5, 6, 203})),
            Parameters.classic(
                design,
                Values.of(Kernel.POWER_EXPONENTIAL)
                    .with(Parameter.POWER, 1.7)
                    .with(Parameter.NUGGET, 1e-7 / 3)
                    .with(Parameter.INTERCEPT, 0.1)
                    .with(Parameter.SLOPES, 0, new double[] {-1 / 7.0, 2.0})
                    .with(Parameter.VARIANCE, Math.E),
                List.of(Math.PI / 10, 1 / 3.0),
                Calibration.of(false, List.of(1e-3, 0.1), List.of(1.1, 0.7))),
            Settings.defaults().with("size", "20").with("level", "0.9"),
            Map.of("localgp", "0.1.0", "files", List.of("a.csv")));
    ModelFolder.write(saved, hadoop(folder), CONF);
  }

  private static org.apache.hadoop.fs.Path hadoop(Path path) {
    return new org.apache.hadoop.fs.Path(path.toUri());
  }

  private static AbstractStringAssert<?> assertRefusal(Path model) {
    return assertThatThrownBy(() -> ModelFolder.read(hadoop(model), CONF))
        .isInstanceOf(BadInputException.class)
        .message();
  }

  private static double[] predict(SavedModel model, double... location) {
    Predictive predictor =
        Fitter.open(model.data().design(), model.parameters(), model.settings())
            .newPredictor()
            .predict(location, 1)
            .at(0);
    return new double[] {predictor.mean(), predictor.variance(), predictor.lower()};
  }

  @Test
  void aReloadedModelIsTheSameAndPredictsIdentically() throws IOException {
    SavedModel loaded = ModelFolder.read(hadoop(folder), CONF);
    assertThat(loaded.data().inputs()).isEqualTo(saved.data().inputs());
    assertThat(loaded.data().response()).isEqualTo("y");
    assertThat(loaded.parameters()).isEqualTo(saved.parameters());
    assertThat(loaded.settings()).isEqualTo(saved.settings());
    assertThat(loaded.provenance()).isEqualTo(saved.provenance());
    assertThat(loaded.data().sourceRows().dropped()).isEqualTo(4);
    assertThat(IntStream.of(0, 3, 4, 199).map(loaded.data().sourceRows()::of))
        .containsExactly(1, 4, 7, 202);
    for (double x = -0.5; x < 1.5; x += 0.125) {
      assertThat(predict(loaded, x, 1 - x)).isEqualTo(predict(saved, x, 1 - x));
    }
    assertThat(folder.toFile().list()).containsExactlyInAnyOrderElementsOf(ModelFolder.FILES);
  }

  /** The kept model has the rows (0, 0) and (1, 0), with the responses 1 and 3. */
  @Test
  void aModelOfFormatOneStillPredicts() throws Exception {
    Path kept = Path.of(getClass().getResource("/models/format-1").toURI());
    SavedModel model = ModelFolder.read(hadoop(kept), CONF);
    assertThat(model.data().inputs()).containsExactly("a", "b");
    // By hand: Gaussian kernel, theta 2, nugget 0.1, zero mean, sigma^2 4, calibration 1.5.
    double k = Math.exp(-0.25 / 2);
    double weight = k / (1.1 + Math.exp(-1.0 / 2));
    double[] prediction = predict(model, 0.5, 0);
    assertThat(prediction[0]).isCloseTo(weight * (1 + 3), within(1e-12));
    assertThat(prediction[1]).isCloseTo(1.5 * 4 * (1.1 - 2 * k * weight), within(1e-12));
  }

  @ParameterizedTest
  @FieldSource(EACH_FILE)
  void refusesAFileThatIsCutShortOrAbsent(String name) throws IOException {
    Path file = folder.resolve(name);
    byte[] whole = Files.readAllBytes(file);
    for (int length : new int[] {whole.length - 1, whole.length / 2, 0}) {
      Files.write(file, Arrays.copyOf(whole, length));
      assertRefusal(folder).contains("is damaged", name);
    }
    Files.delete(file);
    assertRefusal(folder).contains("is damaged", "it has no " + name);
  }

  @ParameterizedTest
  @FieldSource(EACH_FILE)
  void refusesOneAlteredBit(String name) throws IOException {
    byte[] bytes = Files.readAllBytes(folder.resolve(name));
    bytes[bytes.length / 2] ^= 1;
    Files.write(folder.resolve(name), bytes);
    assertRefusal(folder).contains("is damaged", name);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "format_version" : 3 | "format_version" : 4 | format version 4
          localgp-model        | other-model          | is not a model
          power-exponential    | spherical            | needs a newer localgp
          "size"               | "budget"             | needs a newer localgp
          "power" : 1.7        | "power" : 7          | no valid power
          1.1, 0.7             | 1.1                  | no valid factors
          0.001, 0.1           | 0.1, 0.001           | no valid unit_variances
          "rows" : 200         | "rows" : 201         | 200 rows, not 201
          """)
  void refusesWhatItCannotUnderstandThoughTheChecksumsMatch(String old, String now, String cause)
      throws IOException {
    alter(old, now);
    assertRefusal(folder).contains(cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "type" : "sphere"  | "type" : "torus"            | 'torus' is unknown
          "lat" : 1          | "lat" : 9                   | a list has the wrong length
          "multiscale" :     | "other" :                   | 'multiscale' is missing
          "discounted" : [   | "discounted" : [400], "x":[ | no valid discounted
          "clay", "loam"     | "loam", "clay"              | no valid levels
          """)
  void refusesARichModelWhosePartsDoNotFit(String old, String now, String cause)
      throws IOException {
    for (String name : ModelFolder.FILES) {
      Path kept = Path.of("src/test/resources/models/format-2", name);
      Files.write(folder.resolve(name), Files.readAllBytes(kept));
    }
    alter(old, now);
    assertRefusal(folder).contains(cause);
  }

  private void alter(String old, String now) throws IOException {
    Path json = folder.resolve("model.json");
    Path sums = folder.resolve("SHA256SUMS");
    String before = Files.readString(json);
    String after = before.replace(old, now);
    Files.writeString(json, after);
    Files.writeString(
        sums,
        Files.readString(sums)
            .replace(DigestUtils.sha256Hex(before), DigestUtils.sha256Hex(after)));
  }

  @Test
  void refusesWhatIsNoModel() throws IOException {
    assertRefusal(folder.resolve("absent")).contains("There is no model folder");
    assertRefusal(folder.resolve("model.json")).contains("is a file");
    assertRefusal(Files.createDirectory(folder.resolve("empty"))).contains("is not a model");
  }
}
