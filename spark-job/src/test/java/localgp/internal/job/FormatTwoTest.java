package localgp.internal.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import localgp.internal.cli.Run;
import localgp.internal.store.ModelFolder;
import localgp.internal.store.SavedModel;
import localgp.ml.LocalGPRegressionModel;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A kept model of format 2 with most of what one can hold, and its predictions. {@code
 * -Dregenerate} makes both again, which is right only while no release has written that format.
 */
class FormatTwoTest extends JobFixture {
  private static final Path KEPT = Path.of("src/test/resources/models/format-2");
  private static final Path AT = KEPT.resolveSibling("format-2-locations.csv");
  private static final Path PINNED = KEPT.resolveSibling("format-2-predictions.csv");
  private static final String FIT =
      "fit --response y --inputs lon,lat,soil --covariates height --noise-sd error --transform log"
          + " --second-kernel on --method patch --size 60 --train viewfs://fixture/data/train.csv";

  @BeforeAll
  static void regenerate(@TempDir Path scratch) throws IOException {
    if (!Boolean.getBoolean("regenerate")) {
      return;
    }
    Files.write(scratch.resolve("train.csv"), survey(400, 1));
    Files.write(AT, survey(12, 2));
    Configuration hadoop = spark.sparkContext().hadoopConfiguration();
    hadoop.set("fs.viewfs.mounttable.fixture.link./data", scratch.toUri().toString());
    Run.succeeding(FIT, "--out", scratch.resolve("model"));
    for (String name : ModelFolder.FILES) {
      Files.copy(
          scratch.resolve("model").resolve(name),
          Files.createDirectories(KEPT).resolve(name),
          StandardCopyOption.REPLACE_EXISTING);
    }
    Path out = scratch.resolve("out");
    Run.succeeding("predict --format csv --chunks 1 --model", KEPT, "--at", AT, "--out", out);
    Files.copy(parts(out).get(0), PINNED, StandardCopyOption.REPLACE_EXISTING);
  }

  /** Sites about the date line. Row 2 lacks its height, and row 20 has a slip of the pen. */
  private static List<String> survey(int rows, long seed) {
    Random random = new Random(seed);
    List<String> lines = new ArrayList<>(List.of("lon,lat,soil,height,error,y"));
    for (int row = 0; row < rows; row++) {
      double lon = 170 + 20 * random.nextDouble();
      double lat = -40 + 15 * random.nextDouble();
      double height = random.nextDouble();
      double log = Math.sin(lon / 3) + Math.cos(lat / 2) + 0.3 * (row % 3) + height;
      double y = Math.exp(log + 0.05 * random.nextGaussian()) * (row == 20 ? 1000 : 1);
      lines.add(
          String.format(
              Locale.ROOT,
              "%.3f,%.3f,%s,%.3f,%.4f,%.4f",
              lon > 180 ? lon - 360 : lon,
              lat,
              List.of("sand", "clay", "loam").get(row % 3),
              row == 2 ? Double.NaN : height,
              0.02 * random.nextDouble(),
              y));
    }
    return lines;
  }

  private static void assertPinned(List<Row> rows) throws IOException {
    List<String> lines = Files.readAllLines(PINNED);
    List<String> names = List.of(lines.get(0).split(",", -1));
    assertThat(rows)
        .hasSize(12)
        .zipSatisfy(
            cells(lines),
            (row, pinned) -> {
              for (int at = names.indexOf("prediction"); at < names.size(); at++) {
                Object found = row.getAs(names.get(at));
                if (found instanceof Double number) {
                  assertThat(number)
                      .isCloseTo(Double.parseDouble(pinned[at]), withinPercentage(1e-7));
                } else {
                  assertThat(found == null ? "" : found).isEqualTo(pinned[at]);
                }
              }
            });
  }

  private static SavedModel read(Path model) throws IOException {
    return ModelFolder.read(new org.apache.hadoop.fs.Path(model.toUri()), new Configuration());
  }

  @Test
  void theCommandLineAndTheStagePredictThePinnedNumbers() throws IOException {
    Path out = folder.resolve("out");
    Run run = Run.succeeding("predict --model", KEPT, "--at", AT, "--out", out);
    var locations =
        spark.read().option("header", true).option("inferSchema", true).csv(AT.toString());

    assertPinned(rows(out));
    assertPinned(LocalGPRegressionModel.load(KEPT.toString()).transform(locations).collectAsList());
    assertThat(run.err())
        .containsPattern("kernel +\\w+ \\+ \\w+")
        .contains("(sphere)", "(category)", "covariate", "log (given)", "up to 60 rows each")
        .contains("lon and lat are degrees on the sphere (see --lonlat).");
    assertThat(record(out).get("findings").findValuesAsText("option")).contains("lonlat");
  }

  @Test
  void itsDiscountedRowIsNamedByItsPlaceInTheTable() throws IOException {
    Path out = folder.resolve("out");
    Run run = Run.succeeding("predict --model", KEPT, "--at", AT, "--out", out);
    LocalGPRegressionModel stage = LocalGPRegressionModel.load(KEPT.toString());

    assertThat(run.err()).containsPattern("Warning: .* it is row 20\\.");
    assertThat(record(out).get("discounted_rows")).isEqualTo(json("[20]"));
    assertThat(record(out).at("/summaries/discounted/0/response").asDouble()).isGreaterThan(100);
    assertThat(stage.discountedRows()).containsExactly(20);
    assertThat(stage.findings()).anyMatch(line -> line.matches("Warning: .*\\(see outliers\\).*"));
  }

  @Test
  void savingItAgainChangesNoBit() throws IOException {
    SavedModel model = read(KEPT);

    ModelFolder.write(model, new org.apache.hadoop.fs.Path(folder.toUri()), new Configuration());

    assertThat(json(Files.readString(folder.resolve("model.json"))))
        .isEqualTo(json(Files.readString(KEPT.resolve("model.json"))));
    assertThat(read(folder).data().contentHash()).isEqualTo(model.provenance().get("train_sha256"));
  }

  @Test
  void itsMethodAndAdaptationCanBeChanged() throws IOException {
    Object[] predict = {
      "predict --overwrite --model", KEPT, "--at", AT, "--out", folder.resolve("out")
    };
    boolean adapted =
        json(Files.readString(KEPT.resolve("model.json")))
            .at("/parameters/process/patches/adapted")
            .asBoolean();

    Run.succeeding(predict, "--adapt", adapted ? "off" : "on");
    assertThat(record(folder.resolve("out")).at("/parameters/process/patches/adapted").asBoolean())
        .isNotEqualTo(adapted);
    Run.succeeding(predict, "--method max-distance --size 20");
    JsonNode record = record(folder.resolve("out"));
    assertThat(record.at("/options/method").asText()).isEqualTo("max-distance");
    assertThat(rows(folder.resolve("out")))
        .filteredOn(row -> row.getAs("prediction") != null)
        .hasSize(11)
        .allSatisfy(
            row ->
                assertThat(row.<Double>getAs("prediction"))
                    .isCloseTo(row.<Double>getAs("y"), withinPercentage(40)));
    Run.of(predict, "--transform sqrt").assertRefused("--transform is settled by --model");
  }
}
