package localgp.internal.job;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import localgp.internal.cli.Run;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;

/** A filled table against the same job without the option. */
class FillTest extends JobFixture {
  private static final String MODEL_OPTIONS =
      "--inputs a,b --kernel matern52 --theta 0.3 --nugget 0.01 --process-variance 1 --size 20"
          + " --method patch --adapt off --quantiles 0.1 --above 0.5 --draws 2 --gradient";

  /** Every fifth row lacks y, and every third z. Row 1 lacks an input, and row 0 both. */
  private Path table() throws IOException {
    Random random = new Random(5);
    List<String> lines = new ArrayList<>(List.of("a,b,y,z"));
    for (int row = 0; row < 300; row++) {
      double a = random.nextDouble();
      double b = random.nextDouble();
      lines.add(
          String.join(
              ",",
              row < 2 ? "" : "" + a,
              "" + b,
              row % 5 == 0 ? "" : "" + (Math.sin(4 * a) * b),
              row % 3 == 0 ? "" : "" + (a - b)));
    }
    return Files.write(folder.resolve("table.csv"), lines);
  }

  private List<Row> predict(String name, Object... words) throws IOException {
    Path out = folder.resolve(name);
    Path table = table();
    Run.succeeding("predict --train", table, "--at", table, MODEL_OPTIONS, "--out", out, words);
    return rows(out);
  }

  @Test
  void aRowKeepsItsValueAndAGapGetsTheUsualPrediction() throws IOException {
    List<Row> plain = predict("plain", "--response y --diagnostics");
    List<Row> filled = predict("filled", "--response y --diagnostics --fill --chunks 3");

    for (int at = 0; at < plain.size(); at++) {
      Row row = filled.get(at);
      Double y = row.getAs("y");
      if (y == null) {
        assertThat(row).isEqualTo(plain.get(at));
        continue;
      }
      for (String name : List.of("", "_lower", "_upper", "_q10")) {
        assertThat(row.<Double>getAs("prediction" + name)).isEqualTo(y);
      }
      assertThat(row.<Double>getAs("prediction_variance")).isZero();
      assertThat(row.<Double>getAs("probability_above")).isEqualTo(y > 0.5 ? 1 : 0);
      assertThat(row.getList(row.fieldIndex("prediction_draws"))).containsExactly(y, y);
      assertThat(row.<Double>getAs("gradient_a")).isNull();
      assertThat(row.isNullAt(row.fieldIndex("subdesign_rows"))).isTrue();
    }
    JsonNode counts = record(folder.resolve("filled")).path("status_counts");
    assertThat(counts.path("observed").asInt()).isEqualTo(240);
    assertThat(counts.path("missing_input").asInt()).isEqualTo(1);

    Path page = folder.resolve("page.html");
    Run.succeeding("report --predictions", folder.resolve("filled"), "--out", page);
    assertThat(page).content().contains("\"observed\":240").doesNotContain("\"accuracy\":");
  }

  @Test
  void eachResponseIsKeptByItself() throws IOException {
    List<Row> plain = predict("plain", "--responses y,z");
    List<Row> filled = predict("filled", "--responses y,z --fill");

    for (int at = 0; at < plain.size(); at++) {
      for (String response : List.of("y", "z")) {
        Double own = filled.get(at).getAs(response);
        assertThat(filled.get(at).<Double>getAs("prediction_" + response))
            .isEqualTo(own != null ? own : plain.get(at).<Double>getAs("prediction_" + response));
      }
    }
  }

  @Test
  void locationsThatCannotHaveTheResponseAreRefused() throws IOException {
    Object[] job = {"predict --fill --response y --train", table(), "--out", folder.resolve("out")};

    Run.of(job, "--grid a=0:1:3,b=0:1:3").assertRefused("--fill", "--grid has none");
    Run.of(job, "--at", write("at.csv", "a,b", "0.5,0.5")).assertRefused("--fill keeps", "'y'");
    Run.of(job, "--at", write("text.csv", "a,b,y", "0,0,1", "1,0,2", "1,1,cloud"))
        .assertRefused("'cloud'", "--missing");
  }
}
