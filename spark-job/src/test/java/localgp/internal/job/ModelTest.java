package localgp.internal.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import localgp.internal.cli.Run;
import org.junit.jupiter.api.Test;

class ModelTest extends JobFixture {
  private static final String GRID = "--grid idle=0:1:3,wave=0:6:9 --format csv --out";

  @Test
  void aSavedModelPredictsAsItsTrainingDataDoes() throws IOException {
    Random random = new Random(1);
    Stream<String> rows =
        random.doubles(150, 0, 6).mapToObj(x -> random.nextDouble() + "," + x + "," + Math.sin(x));
    Path train =
        write("t.csv", Stream.concat(Stream.of("idle,wave,y"), rows).toArray(String[]::new));
    Object[] data = {"--train", train, "--response y --size 15"};
    Path model = folder.resolve("model");
    Path direct = folder.resolve("direct");
    Path saved = folder.resolve("saved");

    Run fit = Run.succeeding("fit", data, "--out", model);
    Run.succeeding("predict", data, GRID, direct);
    Files.delete(train);
    Run.succeeding("predict --model", model, GRID, saved);

    assertThat(fit.out()).containsSubsequence("kernel", "nugget", "relevance", "wave", "idle");
    assertThat(lines(saved)).hasSize(27).isEqualTo(lines(direct));
    assertThat(record(saved).path("parameters"))
        .isEqualTo(json(Files.readString(model.resolve("model.json"))).path("parameters"));
  }

  @Test
  void aModelSettlesItsParametersButNotItsSearch() throws IOException {
    Path model = folder.resolve("model");
    Run.succeeding("fit", MODEL, "--size 9 --out", model);
    Object[] explain = {"explain --point 0.5,0.5,0.5,0.5,0.5,0.5,0.5,0.5 --model", model};

    assertThat(Run.succeeding(explain, "--theta 2.0").out()).hasLineCount(10);
    assertThat(Run.succeeding(explain, "--size 4").out()).hasLineCount(5);
    Run.of(explain, "--theta 3").assertRefused("--theta is settled by --model");
    Run.of(explain, "--response x1").assertRefused("--response is settled by --model");
  }

  @Test
  void resumeNoticesAnotherModelAndADamagedOneIsRefused() throws IOException {
    Path model = folder.resolve("model");
    Object[] predict = {"predict --resume --model", model, "--at", LOCATIONS, "--out"};
    Run.of(predict, folder.resolve("out")).assertRefused("no model folder");
    Run.succeeding("fit", MODEL, "--size 9 --out", model);
    Run.succeeding(predict, folder.resolve("out"));

    Run.succeeding("fit", MODEL, "--size 8 --overwrite --out", model);
    Run.of(predict, folder.resolve("out")).assertRefused("the data of --model has changed");

    Files.write(model.resolve("design.arrow"), List.of("cut"));
    Run.of(predict, folder.resolve("other")).assertRefused("is damaged");
  }

  /** Its two rows are one patch, so both methods give the mean that is worked out by hand here. */
  @Test
  void aModelOfFormatOneKeepsItsSearchUnlessPatchesAreAskedFor() throws IOException {
    Object[] predict = {
      "predict --model src/test/resources/models/format-1 --grid a=0.5:0.5:1,b=0:0:1 --out"
    };
    Run.succeeding(predict, folder.resolve("max-distance"));
    Run.succeeding(predict, folder.resolve("patch"), "--method patch");

    for (String method : List.of("max-distance", "patch")) {
      assertThat(record(folder.resolve(method)).at("/options/method").asText()).isEqualTo(method);
      assertThat(rows(folder.resolve(method)).get(0).<Double>getAs("prediction"))
          .isCloseTo(4 * Math.exp(-0.125) / (1.1 + Math.exp(-0.5)), within(1e-9));
    }
  }
}
