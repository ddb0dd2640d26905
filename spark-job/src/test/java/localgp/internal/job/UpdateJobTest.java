package localgp.internal.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import localgp.internal.cli.Run;
import org.apache.hadoop.fs.FileUtil;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UpdateJobTest extends JobFixture {
  private static final String GIVEN =
      "--kernel matern32 --theta 0.5 --nugget 0.01 --mean zero --process-variance 1 --size 20";

  /** Rows with x between two values, in the given soils. */
  private static List<String> sample(int count, double from, double to, String... soils) {
    Random random = new Random(count);
    List<String> lines = new ArrayList<>();
    for (int row = 0; row < count; row++) {
      double x = random.nextDouble(from, to);
      double z = random.nextDouble();
      String soil = soils[row % soils.length];
      double y = Math.sin(x + soil.length()) + z;
      lines.add(x + "," + z + "," + soil + "," + y + "," + (row % 5 == 0 ? "" : -y));
    }
    return lines;
  }

  @SafeVarargs
  private Path table(String name, List<String>... parts) throws IOException {
    List<String> lines = new ArrayList<>(List.of("x,z,soil,y,w"));
    for (List<String> part : parts) {
      lines.addAll(part);
    }
    return Files.write(folder.resolve(name), lines);
  }

  private Path fit(String name, Path train, String options) {
    Path model = folder.resolve(name);
    Run.succeeding("fit --train", train, options, "--out", model);
    return model;
  }

  private Run update(Path model, Path train, String name) {
    return Run.of("update --model", model, "--train", train, "--out", folder.resolve(name));
  }

  private double[] predict(String model, Path at, String column) throws IOException {
    Path out = Files.createTempDirectory(folder, "out");
    Run.succeeding("predict --model", folder.resolve(model), "--at", at, "--out", out);
    return rows(out).stream().mapToDouble(row -> row.<Double>getAs(column)).toArray();
  }

  private JsonNode description(String model) throws IOException {
    return json(Files.readString(folder.resolve(model).resolve("model.json")));
  }

  @Test
  void severalResponsesGetTheModelOfAllTheRowsAndARetryAddsNothing() throws IOException {
    List<String> old = sample(200, 0, 5, "clay");
    List<String> next = sample(50, 4, 6, "clay");
    String options = "--responses y,w --inputs x,z " + GIVEN;
    Path monday = fit("monday", table("old.csv", old), options);
    fit("all", table("all.csv", old, next), options);
    Path rows = table("next.csv", next);
    Path at = table("at.csv", sample(30, 0, 6, "clay"));

    Run run = update(monday, rows, "tuesday");
    Run retry = update(folder.resolve("tuesday"), rows, "again");

    assertThat(run.out()).as(run.err()).contains("y: Added 50 rows.", "w: Added 40 rows.", "RMSE");
    assertThat(predict("tuesday", at, "prediction_w"))
        .containsExactly(predict("all", at, "prediction_w"), within(1e-9));
    assertThat(retry.out()).contains("none was added");
    assertThat(description("again")).isEqualTo(description("tuesday"));
    JsonNode updates = description("tuesday").at("/provenance/updates");
    assertThat(updates).hasSize(1);
    assertThat(updates.at("/0/train").asText()).endsWith("next.csv");
    assertThat(updates.at("/0/responses/1/added").asInt()).isEqualTo(40);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "--design partitioned --region-rows 200"})
  void aNewLevelThatSortsFirstIsLearnt(String design) throws IOException {
    Path old = table("old.csv", sample(400, 0, 5, "clay", "humus"));
    Path model = fit("old", old, "--response y --inputs x,z,soil --kernel matern52 " + design);
    Path at = write("at.csv", "x,z,soil", "2,0.5,ash", "2,0.5,clay");

    Run run = update(model, table("next.csv", sample(150, 0, 5, "ash")), "new");

    assertThat(run.out()).as(run.err()).contains("Added 150 rows");
    assertThat(predict("new", at, "prediction"))
        .containsExactly(new double[] {Math.sin(5) + 0.5, Math.sin(6) + 0.5}, within(0.03));
  }

  @Test
  void onlyTheRegionsThatChangeAreWritten() throws IOException {
    String options = "--response y --inputs x,z --method patch " + GIVEN;
    List<String> old = sample(8_000, 0, 80, "clay");
    List<String> next = sample(300, 79, 83, "clay");
    Path model =
        fit("old", table("old.csv", old), options + " --design partitioned --region-rows 1000");
    fit("all", table("all.csv", old, next), options);
    Path rows = table("next.csv", next);
    Path far = table("far.csv", sample(40, 0, 74, "clay"));
    Path near = table("near.csv", sample(40, 79, 83, "clay"));

    assertThat(update(model, rows, "new").out()).contains("Added 300 rows");

    String first = "region-0-00000.parquet";
    String last = "region-0-00007.parquet";
    assertThat(Files.isSameFile(model.resolve(first), folder.resolve("new/" + first))).isTrue();
    assertThat(Files.isSameFile(model.resolve(last), folder.resolve("new/" + last))).isFalse();
    assertThat(description("new").at("/regions/0/rows").asInt()).isEqualTo(8_300);
    assertThat(predict("new", far, "prediction"))
        .containsExactly(predict("old", far, "prediction"));
    FileUtil.fullyDelete(model.toFile());
    assertThat(predict("new", near, "prediction"))
        .containsExactly(predict("all", near, "prediction"), within(0.05));
    assertThat(update(folder.resolve("new"), rows, "again").out()).contains("none was added");
  }

  @Test
  void badRowsAreRefusedAndTheOldModelStays() throws IOException {
    Path model =
        fit(
            "old",
            table("old.csv", sample(50, 0, 5, "clay")),
            "--response y --inputs x,z " + GIVEN);
    JsonNode before = description("old");
    Path rows = table("next.csv", sample(5, 0, 5, "clay"));

    update(model, write("few.csv", "x,y", "1,2"), "new").assertRefused("no column 'z'");
    update(model, write("words.csv", "x,z,y", "1,high,2"), "new").assertRefused("'z'", "'high'");
    update(model, rows, "old").assertRefused("holds the input");

    assertThat(folder.resolve("new")).doesNotExist();
    assertThat(description("old")).isEqualTo(before);
  }
}
