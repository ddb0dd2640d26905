package localgp.internal.job;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import localgp.internal.cli.Run;
import localgp.internal.table.raster.Frame;
import localgp.internal.table.raster.Rasters;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Rasters that a release misread, and others of their kinds, through the commands. */
class ReportedRastersTest extends JobFixture {
  private static final Path FILES = Rasters.FOLDER.resolve("reported");
  private static final Path UTM = FILES.resolve("utm.tif");
  private static final Path DEGREES = FILES.resolve("stations_xy_degrees.csv");
  private static final Path METRES = FILES.resolve("stations_xy_metres.csv");
  private static final String QUICK =
      "--kernel exponential --theta 1e8 --nugget 1e-4 --process-variance 1 --size 6";
  private static final Frame FRAME = Rasters.frame(4, 3, 500_000, 4_600_000, 1_000);

  private Path out() {
    return folder.resolve("out");
  }

  private Run predict(Object... words) {
    return Run.of("predict --overwrite --out", out(), words);
  }

  private String predicted(Object... words) {
    return Run.succeeding("predict --overwrite --out", out(), words).err();
  }

  private Path band(String name, Frame frame, double value) throws IOException {
    return Rasters.write(
        folder.resolve(name), frame, "32633", List.of("v"), cell -> value + cell / 2.0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"f64_9999", "f64_fltmin", "alpha_nodata", "pam_nodata"})
  void noDataIsNotTrainedOn_andNeedsNoWarning(String name) throws IOException {
    Object[] job = {
      QUICK, "--response band_1 --inputs x,y --train", FILES.resolve(name + ".tif"), "--at", UTM
    };

    assertThat(predicted(job)).doesNotContain("Warning");

    assertThat(record(out()).at("/training/rows").asInt()).isEqualTo(351);
    assertThat(record(out()).at("/training/dropped_rows").asInt()).isEqualTo(49);
    predict(job, "--strict").assertRefused("missing or infinite");
  }

  @Test
  void onlyTheCellsWithDataOfAHugeRasterAreRead() throws IOException {
    Path huge = FILES.resolve("huge20k.tif");
    Path model = folder.resolve("model");
    Run.succeeding("fit --response band_1", QUICK, "--train", huge, "--out", model);
    Path at = write("at.csv", "x,y", "500005,4599995");
    predicted("--diagnostics --model", model, "--at", at);

    assertThat(record(out()).at("/training/rows").asInt()).isEqualTo(400);
    assertThat(record(out()).at("/training/dropped_rows").asInt()).isEqualTo(399_999_600);
    assertThat(
            Run.succeeding("evaluate --json --group y --response band_1", QUICK, "--train", huge)
                .out())
        .contains("\"rows\":400");
  }

  @Test
  void aDesignRowIsNamedByItsCell() throws IOException {
    Path image =
        Rasters.write(
            folder.resolve("image.tif"),
            FRAME,
            "32633",
            List.of("v", "height"),
            cell -> cell < 3 || cell == 6 ? Double.NaN : cell,
            cell -> cell == 4 ? Double.NaN : 0.5);

    String said =
        predicted(
            QUICK, "--diagnostics --response v --inputs x,y,height --train", image, "--at", image);

    assertThat(said).contains("Dropped 1 of 8", "'height'", "image.tif, row 5");
    for (int cell : new int[] {3, 5, 7, 11}) {
      Row row = rows(out()).get(cell);
      assertThat(row.getList(row.fieldIndex("subdesign_rows")).get(0)).isEqualTo(cell);
    }
  }

  @Test
  void aRasterThatNoBroadcastCanHoldIsRefused() {
    Object[] fit = {"fit --response band_1 --design broadcast", QUICK, "--out", out(), "--train"};

    Run.of(fit, Rasters.FOLDER.resolve("large/too-many-cells.tif"))
        .assertRefused("2,500,000,000 cells", "Crop it");
    Run.of(fit, Rasters.FOLDER.resolve("large/too-much-data.tif"))
        .assertRefused("1,600,000,000 cells, of which more have data than", "LOCALGP_MEMORY=");
    Run.of(fit, Rasters.FOLDER.resolve("large/empty.tif"))
        .assertRefused("no data in any cell of 'band_1'");
  }

  @Test
  void theBandsOfASceneAreStackedOnlyIfAsked() throws IOException {
    Path scene = FILES.resolve("scene");
    assertThat(predicted(QUICK, "--response band_1 --inputs x,y --train", scene, "--at", UTM))
        .contains("B04.tif and", "B08.tif cover the same cells", "--stack", "Read 800 training");

    String said =
        predicted(QUICK, "--stack --response B08 --format geotiff --train", scene, "--at", scene);

    assertThat(said)
        .contains("Read 400 training rows of B08, with 3 inputs: x, y, B04")
        .doesNotContain("Warning");
    assertThat(record(out()).at("/map/bands").toString())
        .endsWith("\"B04\",\"B08\",\"prediction_status\"]");
    predicted(QUICK, "--stack --response B08 --train", scene, "--at", scene);
    for (String name : List.of("B04", "B08")) {
      assertThat(rows(out()).stream().map(row -> row.getAs(name)).toList())
          .isEqualTo(
              Rasters.cells(scene.resolve(name + ".tif")).stream()
                  .map(cell -> cell.get(2))
                  .toList());
    }
  }

  @Test
  void eachDateIsAStackOfItsOwn() throws IOException {
    for (int day = 1; day <= 2; day++) {
      band("in/day=" + day + "/red.tif", FRAME, 100 * day);
      Rasters.write(
          folder.resolve("in/day=" + day + "/qa.tif"),
          FRAME,
          null,
          List.of("a", "b"),
          cell -> cell,
          cell -> -cell);
    }

    predicted(
        QUICK, "--stack --response t --inputs x,y --train", METRES, "--at", folder.resolve("in"));

    assertThat(rows(out())).hasSize(24);
    Row row = rows(out()).get(17);
    assertThat(List.of("qa_a", "qa_b", "red").stream().map(row::<Double>getAs))
        .containsExactly(5.0, -5.0, 202.5);
  }

  @Test
  void whatCannotBeStackedIsRefused() throws IOException {
    Object[] job = {QUICK, "--stack --response t --train", METRES, "--at"};
    band("sizes/B04.tif", FRAME, 0);
    band("sizes/B11.tif", Rasters.frame(2, 2, 500_000, 4_600_000, 2_000), 0);
    band("names/a/B04.tif", FRAME, 0);
    band("names/b/B04.tif", FRAME, 0);
    band("crs/a.tif", FRAME, 0);
    Rasters.write(folder.resolve("crs/b.tif"), FRAME, "32634", List.of("v"), cell -> 0);

    predict(job, folder.resolve("sizes")).assertRefused("4 by 3 cells", "'B11'", "gdalwarp");
    predict(job, folder.resolve("names/*/*.tif")).assertRefused("both be the band 'B04'");
    predict(job, folder.resolve("crs")).assertRefused("EPSG:32633", "EPSG:32634");
  }

  @Test
  void degreesDoNotMeetMetres() throws IOException {
    Object[] stations = {QUICK, "--response t --train", DEGREES};
    Path model = folder.resolve("model");
    Run.succeeding("fit --response band_1", QUICK, "--train", UTM, "--out", model);
    Path polar = band("polar.tif", Rasters.frame(4, 4, -2e6, 2e6, 1e6), 0);

    predict(stations, "--at", UTM)
        .assertRefused("degrees in the training data", "EPSG:32633", "500500 to 519500");
    predict(stations, "--at", polar).assertRefused("degrees in the training data");
    predict(stations, "--crs 32633 --grid X=5e5:6e5:2,Y=4e6:5e6:2")
        .assertRefused("degrees in the training data");
    predict("--model", model, "--at", DEGREES).assertRefused("degrees in " + DEGREES);
    Run.of("evaluate --rename t=band_1 --model", model, "--test", DEGREES)
        .assertRefused("degrees in " + DEGREES);
    assertThat(out()).doesNotExist();
    assertThat(predicted(QUICK, "--response t --train", METRES, "--at", UTM))
        .doesNotContain("Warning");
    assertThat(
            predicted(
                QUICK, "--response v --train", polar, "--at", write("pole.csv", "x,y", "0,0")))
        .doesNotContain("Warning");
  }

  @Test
  void mostlyExtrapolatedLocationsGetAWarningWithBothRanges() throws IOException {
    Path train =
        write("train.csv", "day,depth,v", "2024-01-01,1.5,1", "2024-01-09,2,2", "2024-01-05,4,3");
    Object[] job = {QUICK, "--response v --inputs day,depth --train", train, "--at"};

    assertThat(
            predicted(
                job,
                write(
                    "at.csv",
                    "day,depth",
                    "2024-01-02,2",
                    "2024-01-03,200",
                    "2024-01-04,400",
                    "2024-01-04,")))
        .contains(
            "Warning: 2 of the 3 predictions are extrapolated: 'depth' runs from 1.5 to 4 in the training"
                + " data, and from 2 to 400 in the locations; 'day' runs from 2024-01-01 to 2024-01-09");
    assertThat(predicted(job, write("at.csv", "day,depth", "2024-01-02,2", "2024-01-03,200")))
        .doesNotContain("Warning");
  }

  @Test
  void aMapsLastBandIsTheStatus() throws IOException {
    Path train =
        write(
            "train.csv",
            "x,y,h,v",
            "500000,4597000,0,1",
            "504000,4600000,1,2",
            "502000,4598000,2,2");
    Path at =
        Rasters.write(
            folder.resolve("at.tif"),
            FRAME,
            "32633",
            List.of("h"),
            cell -> cell == 1 ? 99 : cell == 2 ? Double.NaN : 1);

    predicted(
        QUICK,
        "--format geotiff --chunks 1 --response v --inputs x,y,h --train",
        train,
        "--at",
        at);

    JsonNode map = record(out()).path("map");
    assertThat(map.path("bands").toString())
        .endsWith("\"prediction_upper\",\"h\",\"prediction_status\"]");
    assertThat(Rasters.cells(parts(out()).get(0)).stream().limit(3).map(cell -> cell.get(7)))
        .containsExactly(0.0, 1.0, 4.0);
    assertThat(map.path("statuses").toString())
        .startsWith("[\"ok\",\"extrapolated\",\"singular\",\"mle_failed\",\"missing_input\"");
  }

  @Test
  void oneCrsInTwoSpellingsGivesAMapWithItsCode() throws IOException {
    predicted(
        QUICK,
        "--format geotiff --response band_1 --train",
        FILES.resolve("albers_esri.tif"),
        "--at",
        FILES.resolve("albers_code.tif"));

    assertThat(out().resolve("map.vrt")).content().contains("<SRS>EPSG:5070</SRS>");
  }

  @Test
  void aChangedAuxiliaryFileMakesAnotherJob() throws IOException {
    Object[] job = {
      "predict --resume",
      QUICK,
      "--response t --train",
      METRES,
      "--at",
      band("at.tif", FRAME, 0),
      "--out",
      out()
    };
    Run.succeeding(job);
    Path auxiliary = write("at.tif.aux.xml", "<PAMDataset><Metadata/></PAMDataset>");
    Run.succeeding(job);

    Files.copy(
        FILES.resolve("pam_nodata.tif.aux.xml"), auxiliary, StandardCopyOption.REPLACE_EXISTING);

    Run.of(job).assertRefused("not the same job");
  }
}
