package localgp.internal.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import localgp.internal.cli.Run;
import localgp.internal.publish.Faults;
import localgp.internal.table.raster.Rasters;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.hadoop.mapreduce.lib.input.FileInputFormat;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Partitioned designs through the commands, against broadcast ones and against themselves. */
class PartitionedJobTest extends JobFixture {
  private static final String GIVEN =
      "--kernel matern32 --theta 0.05 --nugget 0.01 --process-variance 1 --size 30 --adapt off --method patch";
  private static final String CUT = "--design partitioned --region-rows 1000";
  private static final int ROWS = 6_000;

  private Path train;
  private Path at;

  private static double truth(double a, double b) {
    return Math.sin(9 * a * b) + a;
  }

  /** Every hundredth row lacks y, and z has values only in the west. */
  private Path table(String name, int rows, long seed) throws IOException {
    Random random = new Random(seed);
    List<String> lines = new ArrayList<>(List.of("a,b,y,z"));
    for (int row = 0; row < rows; row++) {
      double a = random.nextDouble();
      double b = random.nextDouble();
      String y = row % 100 == 7 ? "" : "" + (truth(a, b) + 0.1 * random.nextGaussian());
      lines.add(String.join(",", "" + a, row == 3 ? "" : "" + b, y, a < 0.6 ? "" + (a - b) : ""));
    }
    return Files.write(folder.resolve(name), lines);
  }

  @BeforeEach
  void prepare() throws IOException {
    Faults.register(spark.sparkContext().hadoopConfiguration());
    train = table("train.csv", ROWS, 1);
    at = table("at.csv", 400, 2);
  }

  @AfterEach
  void heal() {
    Faults.set(Faults.NONE);
    spark.sparkContext().hadoopConfiguration().unset(FileInputFormat.SPLIT_MAXSIZE);
  }

  private Object[] from(Object source) {
    return new Object[] {"--train", source, "--inputs a,b --response y", GIVEN};
  }

  private List<Row> predict(String name, Object... words) throws IOException {
    Run.succeeding("predict --out", folder.resolve(name), words);
    return rows(folder.resolve(name));
  }

  @Test
  void itAgreesWithTheBroadcastDesignAndTellsWhatItDid() throws IOException {
    List<Row> whole = predict("whole", from(train), "--at", at, "--diagnostics");
    Path out = folder.resolve("cut");
    Run run = Run.succeeding("predict --diagnostics --out", out, from(train), "--at", at, CUT);
    List<Row> cut = rows(out);
    List<String[]> table = cells(Files.readAllLines(train));

    assertThat(run.err())
        .contains("Dropped 61 of 6,000", "Read 5,939 training rows", "to 6 regions", "local disk");
    assertThat(cut.get(3)).isEqualTo(whole.get(3));
    for (int i = 4; i < cut.size(); i++) {
      Row row = cut.get(i);
      double deviation = Math.sqrt(whole.get(i).<Double>getAs("prediction_variance"));
      assertThat(row.<Double>getAs("prediction"))
          .isCloseTo(whole.get(i).getAs("prediction"), within(deviation));
      assertThat(Math.sqrt(row.<Double>getAs("prediction_variance")))
          .isCloseTo(deviation, within(0.15 * deviation));
      String[] first = table.get(row.<Integer>getList(row.fieldIndex("subdesign_rows")).get(0));
      assertThat(
              Math.hypot(
                  Double.parseDouble(first[0]) - row.getDouble(0),
                  Double.parseDouble(first[1]) - row.getDouble(1)))
          .isLessThan(0.15);
    }
    JsonNode record = record(out);
    assertThat(record.at("/options/design").asText()).isEqualTo("partitioned");
    assertThat(record(folder.resolve("whole")).at("/options/design").asText())
        .isEqualTo("broadcast");
    assertThat(record.at("/training/dropped_rows").asInt()).isEqualTo(61);
    assertThat(record.at("/training/regions").asInt()).isEqualTo(6);

    Path page = folder.resolve("page.html");
    Run.succeeding("report --predictions", out, "--out", page);
    assertThat(page).content().contains("5,939 rows in 6 regions");
    double squares =
        cut.stream()
            .filter(row -> row.getAs("y") != null && row.getAs("prediction") != null)
            .mapToDouble(
                row -> Math.pow(row.<Double>getAs("y") - row.<Double>getAs("prediction"), 2))
            .average()
            .orElseThrow();
    JsonNode scores = json(Run.succeeding("evaluate --json --test", at, from(train), CUT).out());
    assertThat(scores.path("rmse").asDouble()).isCloseTo(Math.sqrt(squares), within(1e-12));
  }

  /**
   * A halo holds every candidate of so small a search, which therefore finds the very same rows.
   */
  @Test
  void aSearchPerLocationGivesTheNumbersOfTheBroadcastDesign() throws IOException {
    Object[] job = {
      "--inputs a,b --response y --train",
      train,
      "--at",
      at,
      "--kernel matern32 --theta 0.05 --nugget 0.01 --size 12 --candidates 40 --gradient --diagnostics --local-mle isotropic"
    };
    List<Row> whole = predict("whole", job);
    List<Row> cut = predict("cut", job, CUT);

    assertThat(record(folder.resolve("cut")).at("/options/method").asText())
        .isEqualTo("max-distance");
    for (int i = 4; i < cut.size(); i++) {
      for (String name :
          List.of("prediction", "prediction_variance", "prediction_upper", "gradient_a")) {
        assertThat(cut.get(i).<Double>getAs(name))
            .isCloseTo(whole.get(i).getAs(name), within(1e-9));
      }
      for (String name : List.of("prediction_status", "subdesign_rows")) {
        assertThat(cut.get(i).<Object>getAs(name)).isEqualTo(whole.get(i).getAs(name));
      }
    }
  }

  @Test
  void theBitsDependOnNeitherTheChunksNorTheSourceNorASavedModel() throws IOException {
    Object[] wanted = {"--at", at, "--draws 3 --gradient --quantiles 0.2"};
    List<Row> expected = predict("expected", from(train), CUT, wanted, "--chunks 1");

    spark.sparkContext().hadoopConfiguration().setLong(FileInputFormat.SPLIT_MAXSIZE, 40_000);
    assertThat(predict("split", from(train), CUT, wanted, "--chunks 7")).isEqualTo(expected);

    Path parquet = folder.resolve("parquet");
    spark
        .read()
        .schema("a double, b double, y double, z double")
        .option("header", true)
        .csv(train.toString())
        .coalesce(1)
        .write()
        .parquet(parquet.toString());
    Path model = folder.resolve("model");
    Run.succeeding("fit --out", model, from(parquet), CUT);
    assertThat(predict("saved", "--model", model, wanted)).isEqualTo(expected);

    Path copy = folder.resolve("copy");
    Run.succeeding("fit --model", model, "--out", copy);
    assertThat(predict("copied", "--model", copy, "--design partitioned", wanted))
        .isEqualTo(expected);
  }

  @Test
  void aSavedModelReadsAndChecksOnlyTheRegionsThatAreNeeded() throws IOException {
    Path model = folder.resolve("model");
    Run.succeeding("fit --out", model, from(train), CUT);
    Object[] corner = {"--model", model, "--grid a=0:0.05:5,b=0:0.05:5"};
    List<Row> expected = predict("expected", corner);
    Path last = model.resolve("region-0-00005.parquet");
    assertThat(spark.read().parquet(last.toString()).columns())
        .containsExactly("a", "b", "y", "source_row", "discounted");
    assertThat(model.resolve("SHA256SUMS"))
        .content()
        .contains(DigestUtils.sha256Hex(Files.readAllBytes(last)) + "  region-0-00005.parquet\n");

    Files.copy(model.resolve("region-0-00004.parquet"), last, StandardCopyOption.REPLACE_EXISTING);
    assertThat(predict("again", corner)).isEqualTo(expected);
    Object[] everywhere = {"predict --model", model, "--at", at, "--out", folder.resolve("out")};
    Run.of(everywhere).assertRefused("is damaged", "region-0-00005.parquet does not match");
    Files.delete(last);
    Run.of(everywhere).assertRefused("it has no region-0-00005.parquet");

    Run.of(everywhere, "--design broadcast").assertRefused("--design is settled by --model");
    Run.of(everywhere, "--region-rows 500").assertRefused("--region-rows is settled");
    Run.of(everywhere, "--method feature").assertRefused("--method feature needs all");
    Run.of("explain --point 0,0 --model", model)
        .assertRefused("explain needs all the training rows");
    Path description = model.resolve("model.json");
    String altered =
        Files.readString(description).replaceFirst("\"axes\" : \\[ \\d", "\"axes\" : [ 9");
    Path sums = model.resolve("SHA256SUMS");
    Files.writeString(
        sums,
        Files.readString(sums)
            .replace(
                DigestUtils.sha256Hex(Files.readAllBytes(description)),
                DigestUtils.sha256Hex(altered)));
    Files.writeString(description, altered);
    Run.of(everywhere).assertRefused("no valid cuts");
  }

  @Test
  void aResumedRunKeepsItsChunksAndItsBits() throws IOException {
    Object[] job = {from(train), CUT, "--at", at, "--chunks 6"};
    List<Row> expected = predict("expected", job);
    Path out = folder.resolve("out");
    Object[] faulty = {"predict --resume --out", "disk://" + out, job};
    Faults.set(
        change -> {
          if (change.matches("create .*/chunk-5-.*")) {
            throw new IOException("No space left on device");
          }
        });
    assertThat(Run.of(faulty).status()).isOne();
    Faults.set(Faults.NONE);

    Run.succeeding(faulty);

    assertThat(rows(out)).isEqualTo(expected);
    assertThat(record(out).path("resumed_chunks").asInt()).isBetween(4, 5);
  }

  @Test
  void eachResponseHasRegionsOfItsOwnAndGapsAreFilled() throws IOException {
    Path model = folder.resolve("model");
    Run.succeeding("fit --inputs a,b --responses y,z --train", train, GIVEN, CUT, "--out", model);
    List<Row> filled = predict("filled", "--model", model, "--fill --at", at);
    List<Row> alone = predict("alone", "--model", model, "--response z --at", at);

    assertThat(record(model).at("/responses/1/training/regions").asInt()).isEqualTo(4);
    for (int i = 0; i < filled.size(); i++) {
      Double own = filled.get(i).getAs("z");
      assertThat(filled.get(i).<Double>getAs("prediction_z"))
          .isEqualTo(own != null ? own : alone.get(i).<Double>getAs("prediction"));
    }
    Row gap = filled.get(7);
    assertThat(gap.<Double>getAs("prediction_y"))
        .isCloseTo(truth(gap.getDouble(0), gap.getDouble(1)), within(0.2));

    Path known = write("known.csv", "a,b,y,z", "0.5,0.5,3,4");
    assertThat(
            predict("kept", "--model", model, "--fill --at", known)
                .get(0)
                .<Double>getAs("prediction_z"))
        .isEqualTo(4);
  }

  @Test
  void aRasterIsFilledAndItsOutliersAreListed() throws IOException {
    IntToDoubleFunction smooth = cell -> truth(cell % 80 / 80.0, Math.floorDiv(cell, 80) / 80.0);
    IntPredicate cloud = cell -> Math.hypot(cell % 80 - 40, Math.floorDiv(cell, 80) - 30) < 6;
    Random random = new Random(3);
    Path image =
        Rasters.write(
            folder.resolve("image.tif"),
            Rasters.frame(80, 60, 500_000, 4_000_000, 1),
            "EPSG:32633",
            List.of("v"),
            cell ->
                cloud.test(cell)
                    ? Double.NaN
                    : cell == 4_000
                        ? -9999
                        : smooth.applyAsDouble(cell) + 0.01 * random.nextGaussian());
    Path out = folder.resolve("map");

    Run run =
        Run.succeeding(
            "predict --response v --fill --format geotiff --train",
            image,
            "--at",
            image,
            "--out",
            out,
            CUT,
            "--kernel matern52 --theta 900 --nugget 1e-4 --size 40 --method patch --adapt off --outliers discount");

    assertThat(run.err())
        .contains("1 row is plainly contradicted", "it is row 4000")
        .doesNotContain("Dropped");
    int cell = 0;
    for (Path tile : parts(out)) {
      for (List<Object> bands : Rasters.cells(tile)) {
        double status = ((Number) bands.get(bands.size() - 1)).doubleValue();
        assertThat(status).isEqualTo(cloud.test(cell) ? 0 : 5);
        if (cloud.test(cell)) {
          assertThat(((Number) bands.get(2)).doubleValue())
              .isCloseTo(smooth.applyAsDouble(cell), within(0.05));
        }
        cell++;
      }
    }
    assertThat(cell).isEqualTo(80 * 60);
  }

  @Test
  void aNamedTableWithLevelsAndKnownErrorsIsRead() throws IOException {
    spark
        .range(3_000)
        .selectExpr(
            "id / 3000 as a",
            "if(id % 2 = 0, 'clay', 'sand') as soil",
            "sin(id / 500) + id % 2 as y",
            "0.01 + id % 3 / 100 as sd")
        .createOrReplaceTempView("soils");
    Path wanted = write("soils.csv", "a,soil", "0.5,clay", "0.5,sand", "0.5,peat");

    List<Row> rows =
        predict(
            "out",
            "--train table:soils --inputs a,soil --response y --noise-sd sd --at",
            wanted,
            GIVEN,
            CUT);

    assertThat(rows.get(0).<Double>getAs("prediction")).isCloseTo(Math.sin(3), within(0.05));
    assertThat(rows.get(1).<Double>getAs("prediction")).isCloseTo(Math.sin(3) + 1, within(0.05));
    assertThat(rows.get(2).<String>getAs("prediction_status")).isEqualTo("extrapolated");
  }

  @Test
  void moreRowsThanTheFitSeesAreSampledWithTheirExtremes() throws IOException {
    int side = 500;
    Path image =
        Rasters.write(
            folder.resolve("image.tif"),
            Rasters.frame(side, side, 0, side, 1),
            "EPSG:32633",
            List.of("v"),
            cell -> cell == 123_456 ? -9999 : Math.sin(cell % side / 40.0));
    Path wanted = write("cells.csv", "x,y", "0.5,0.5", "456.5,253.5", "499.5,499.5");

    List<Row> rows =
        predict(
            "out",
            "--response v --design partitioned --region-rows 60000 --train",
            image,
            "--at",
            wanted,
            "--kernel matern52 --theta 900 --nugget 1e-6 --process-variance 1 --size 20 --outliers discount");

    for (Row row : rows) {
      assertThat(row.<Double>getAs("prediction"))
          .isCloseTo(Math.sin((row.getDouble(0) - 0.5) / 40), within(0.01));
      assertThat(row.<String>getAs("prediction_status")).isEqualTo("ok");
    }
    JsonNode record = record(folder.resolve("out"));
    assertThat(record.at("/training/sampled_rows").asInt()).isBetween(100_000, 200_006);
    assertThat(record.path("discounted_rows").toString()).isEqualTo("[123456]");
  }

  @Test
  void whatCannotWorkIsRefused() throws IOException {
    Object[] job = {"predict --design partitioned --at", at, "--out", folder.resolve("out")};

    Run.of(job, from(train), "--candidates all").assertRefused("--candidates all needs all");
    Run.of(job, from(train), "--strict").assertRefused("missing or infinite", "train.csv, line");
    Run.of(job, from(write("empty.csv", "a,b,y", "1,2,", "2,3,")))
        .assertRefused("'y' has no finite value");
    Run.of(job, from(write("holes.csv", "a,b,y", "1,,3", ",3,4")))
        .assertRefused("Every training row");
    Run.of(job, from(write("sd.csv", "a,b,y,s", "1,2,3,1", "2,3,4,-1")), "--noise-sd s")
        .assertRefused("row 2 has -1.0");
    Run.of("evaluate", from(train), CUT).assertRefused("evaluate without --test");
  }

  @Test
  void aSingleRowIsARegion() throws IOException {
    Object[] job = {from(write("one.csv", "a,b,y", "0.5,0.5,3")), "--at", at};

    assertThat(predict("cut", job, CUT).get(0).<Double>getAs("prediction"))
        .isEqualTo(predict("whole", job).get(0).<Double>getAs("prediction"));
  }
}
