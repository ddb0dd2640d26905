package localgp.internal.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import localgp.internal.cli.Run;
import localgp.internal.store.ModelFolder;
import localgp.internal.store.SavedModel;
import localgp.ml.LocalGPRegressionModel;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;

/**
 * A released model of format 2 with most of what one can hold, and its predictions. Its sites lie
 * about the date line. Row 2 lacks its height, and row 20 has a slip of the pen.
 */
class FormatTwoTest extends JobFixture {
  private static final Path KEPT = Path.of("src/test/resources/models/format-2");
  private static final Path AT = KEPT.resolveSibling("format-2-locations.csv");
  private static final Path PINNED = KEPT.resolveSibling("format-2-predictions.csv");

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
  void savingItAgainOnlyAddsTheNewFormatsKeys() throws IOException {
    SavedModel model = read(KEPT);

    ModelFolder.write(model, new org.apache.hadoop.fs.Path(folder.toUri()), new Configuration());

    ObjectNode saved = (ObjectNode) json(Files.readString(folder.resolve("model.json")));
    ObjectNode process = (ObjectNode) saved.at("/parameters/process");
    assertThat(saved.replace("format_version", json("2"))).isEqualTo(json("3"));
    assertThat(process.remove("automatic")).isEqualTo(json("false"));
    assertThat(process.remove("own_inputs")).isEmpty();
    process
        .findParents("shift")
        .forEach(log -> assertThat(((ObjectNode) log).remove("shift").asDouble()).isZero());
    assertThat((JsonNode) saved).isEqualTo(json(Files.readString(KEPT.resolve("model.json"))));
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
