package localgp.internal.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import localgp.internal.cli.Run;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;

/** The training rows lie so far apart that a prediction depends on one of them alone. */
class DeclaredColumnsTest extends JobFixture {
  private static final String GIVEN =
      "--response y --kernel gaussian --theta 1 --nugget 0 --mean zero --process-variance 1";
  private static final List<String> SOLVENTS = List.of("water", "oil", "Äther");

  private Path table(String name, String header, List<String> rows) throws IOException {
    return write(name, Stream.concat(Stream.of(header), rows.stream()).toArray(String[]::new));
  }

  private static List<String> runs() {
    return IntStream.range(0, 12)
        .mapToObj(i -> 20 * i + ".5," + SOLVENTS.get(i % 3) + "," + (i + 2))
        .toList();
  }

  private Path solvents() throws IOException {
    return table("train.csv", "x,solvent,y", runs());
  }

  @Test
  void aTextInputIsACategoryWhoseLevelsAreEquallyFarApart() throws IOException {
    Path at =
        write("at.csv", "Solvent,x", " water ,0.5", "oil,0.5", "Äther,0.5", "7,0.5", "NA,0.5");
    Path out = folder.resolve("out");

    Run run =
        Run.succeeding(
            "predict --train", solvents(), GIVEN, "--inputs x,SOLVENT --at", at, "--out", out);

    List<Row> rows = rows(out);
    assertThat(rows.stream().limit(3).mapToDouble(row -> row.getAs("prediction")).toArray())
        .containsExactly(new double[] {2, 2 / Math.E, 2 / Math.E}, within(1e-9));
    assertThat(rows)
        .extracting(row -> row.<String>getAs("prediction_status"))
        .endsWith("extrapolated", "missing_input");
    assertThat(rows.get(1).getString(0)).isEqualTo("oil");
    assertThat(run.err()).contains("(category)");
    assertThat(record(out).get("levels"))
        .isEqualTo(json("{\"solvent\":[\"oil\",\"water\",\"Äther\"]}"));
  }

  @Test
  void levelsAreSavedAndDependOnNeitherTheOrderNorTheFiles() throws IOException {
    List<String> reversed = new ArrayList<>(runs());
    Collections.reverse(reversed);
    table("part1.csv", "x,solvent,y", reversed.subList(0, 1));
    table("part2.csv", "x,solvent,y", reversed.subList(1, 12));
    Path model = folder.resolve("model");
    Object[] at = {"--format csv --at", write("at.csv", "x,solvent", "0,oil", "21,water"), "--out"};

    Run.succeeding(
        "fit --train", folder.resolve("part*.csv"), GIVEN, "--categories Solvent --out", model);
    Run.succeeding(
        "predict --inputs X,solvent --categories SOLVENT --model", model, at, folder.resolve("a"));
    Run.succeeding(
        "predict --inputs x,solvent --train", solvents(), GIVEN, at, folder.resolve("b"));

    assertThat(lines(folder.resolve("a"))).hasSize(2).isEqualTo(lines(folder.resolve("b")));
    assertThat(Run.succeeding("explain --point 20.5,oil --model", model).out()).contains("\n1,10,");
    Run.of("explain --point 1,gin --model", model).assertRefused("'gin'", "'oil', 'water'");
    for (String grid : List.of("x=0:1:3", "x=0:1:3,solvent=0:2:3", "x=0:1:3,solvent=oil")) {
      Run.of("predict --model", model, "--grid", grid, "--out", folder.resolve("c"))
          .assertRefused("category", "--at");
    }
  }

  @Test
  void textThatIsLeftOutGetsAWarning() throws IOException {
    String warning = "Warning: Column 'solvent' is not an input: it holds text";
    Object[] job = {"--overwrite --train", solvents(), GIVEN, "--out"};
    Path model = folder.resolve("model");

    assertThat(Run.succeeding("predict", job, folder.resolve("out"), "--at", solvents()).err())
        .contains(warning, "as a category");
    assertThat(Run.succeeding("fit", job, model).err()).contains(warning);
    assertThat(Run.succeeding("fit", job, model, "--inputs x").err()).doesNotContain(warning);
  }

  @Test
  void textThatIsMeantAsNumbersIsNoCategoryUnlessDeclared() throws IOException {
    Object[] fit = {"fit --inputs x", GIVEN, "--out", folder.resolve("model"), "--train"};
    Path sizes = write("b.csv", "x,y", "3 m,1", "5 m,2");
    List<String> names = IntStream.range(0, 101).mapToObj(i -> "n" + i + ",1").toList();

    Run.of(fit, write("a.csv", "x,y", "1,1", "two,2", "3,3"))
        .assertRefused("line 3", "not a number");
    Run.of(fit, write("c.csv", "x,y", "01/02/2024,1", "02/02/2024,2")).assertRefused("Write dates");
    Run.of(fit, table("d.csv", "x,y", names)).assertRefused("'x'", "more than 100 levels");
    Run.of(fit, sizes).assertRefused("'3 m'", "--categories");
    Run.succeeding(fit, sizes, "--categories x");
    assertThat(record(folder.resolve("model")).at("/levels/x")).hasSize(2);
  }

  @Test
  void knownErrorsAreNoInputAndAreSaved() throws IOException {
    Path train = write("t.csv", "x,Err,y", "0.5,2,10", "40,NA,1", "90.5,0,3");
    Path model = folder.resolve("model");
    Path out = folder.resolve("out");

    Run fit = Run.succeeding("fit --train", train, GIVEN, "--noise-sd err --out", model);
    Run.succeeding("predict --noise-sd ERR --grid x=0.5:90.5:2 --model", model, "--out", out);

    assertThat(fit.err()).contains("1 input: x.", "Dropped 1 of 3");
    assertThat(rows(out).stream().mapToDouble(row -> row.getAs("prediction")).toArray())
        .containsExactly(new double[] {10 / (1 + 2.0 * 2), 3}, within(1e-9));
    JsonNode seconds = record(out).get("seconds");
    assertThat(seconds.get("fit").asDouble()).isZero();
    assertThat(seconds.has("index")).isTrue();
    Object[] again = {"fit", GIVEN, "--out", folder.resolve("other"), "--train"};
    Run.of(again, train, "--noise-sd err --inputs x,err").assertRefused("'Err' is the --noise-sd");
    Run.of(again, train, "--noise-sd sd").assertRefused("no column 'sd' for --noise-sd");
    Run.of(again, write("n.csv", "x,e,y", "NA,1,1", "1.5,-9,1"), "--noise-sd e")
        .assertRefused("row 2", "negative");
  }

  @Test
  void covariatesJoinTheInputsAndNamesAreMatchedLeniently() throws IOException {
    List<String> rows =
        IntStream.range(0, 30)
            .mapToObj(i -> i * 12 + "," + i * i % 7 + ",1," + 3 * (i * i % 7))
            .toList();
    Path train = table("t.csv", "Wind,\"Height, m\",flat,y", rows);
    Path at = write("at.csv", "wind,\"height, m\",flat", "6,5,1", "366,5,1");
    Path out = folder.resolve("out");

    Run run =
        Run.succeeding(
            "predict --response y --kernel gaussian --theta 900 --inputs wind,flat --periodic WIND=360",
            "--covariates height\\,m --train",
            train,
            "--at",
            at,
            "--out",
            out);

    assertThat(record(out).get("inputs")).isEqualTo(json("[\"Wind\",\"flat\",\"Height, m\"]"));
    assertThat(rows(out).stream().mapToDouble(row -> row.getAs("prediction")).toArray())
        .containsExactly(new double[] {15, 15}, within(0.01));
    assertThat(run.err())
        .containsPattern("Height, m +covariate\n")
        .containsPattern("flat +inactive\n")
        .containsPattern("slopes +Height, m ")
        .contains("(periodic)")
        .doesNotContain("e+100");
  }
}
