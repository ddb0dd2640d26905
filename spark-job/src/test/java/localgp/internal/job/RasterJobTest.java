package localgp.internal.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import localgp.internal.cli.Run;
import localgp.internal.publish.Faults;
import localgp.internal.table.raster.Frame;
import localgp.internal.table.raster.Rasters;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Rasters through the commands. test_rasters.py has GDAL judge the files. */
class RasterJobTest extends JobFixture {
  private static final String QUICK = "--kernel exponential --theta 50 --nugget 0 --size 6";
  private static final String FITTED =
      "--kernel matern52 --nugget 1e-6 --method max-distance --size 20 --linear-map off"
          + " --second-kernel off --multiscale off --varying-noise off --log-inputs none"
          + " --transform none --outliers keep";
  private static final Frame FRAME = Rasters.frame(9, 7, 10, 50, 1);

  private Path out;

  @BeforeEach
  void prepare() {
    Faults.register(spark.sparkContext().hadoopConfiguration());
    out = folder.resolve("out");
  }

  @AfterEach
  void healFileSystem() {
    Faults.set(Faults.NONE);
  }

  private static double smooth(int cell) {
    int line = cell / 9;
    return Math.sin(cell % 9 / 4.0) + Math.cos(line / 3.0);
  }

  private Path raster(String name, String crs) throws IOException {
    return Rasters.write(folder.resolve(name), FRAME, crs, List.of("v"), RasterJobTest::smooth);
  }

  private Path stations(String header) throws IOException {
    return write("stations.csv", header, "11,44,1", "17,45,2", "12,49,3", "18,48,5", "15,46,4");
  }

  private Run predict(Object... words) {
    return Run.of("predict --overwrite --out", out, words);
  }

  private JsonNode predicted(Object... words) throws IOException {
    Run.succeeding("predict --overwrite --out", out, words);
    return record(out);
  }

  private static List<List<Object>> cells(Path map) throws IOException {
    List<List<Object>> cells = new ArrayList<>();
    for (Path tile : parts(map)) {
      cells.addAll(Rasters.cells(tile));
    }
    return cells;
  }

  @Test
  void aGeographicRasterIsASphereAcrossTheDateLine() throws IOException {
    Path train =
        Rasters.write(
            folder.resolve("globe.tif"),
            Rasters.frame(12, 5, 0, 75, 30),
            "EPSG:4326",
            List.of("v"),
            cell -> {
              int line = cell / 12;
              return Math.sin(Math.toRadians(15 + cell % 12 * 30))
                  * Math.cos(Math.toRadians(60 - line * 30));
            });
    Path at = write("at.csv", "longitude,latitude", "-90,0", "270,0");
    JsonNode record = predicted("--response v", FITTED, "--train", train, "--at", at);
    assertThat(record.at("/options/lonlat").asText()).isEqualTo("longitude,latitude");
    assertThat(rows(out))
        .hasSize(2)
        .allSatisfy(row -> assertThat(row.<Double>getAs("prediction")).isCloseTo(-1, within(0.02)));
  }

  @Test
  void aModelRemembersItsCrs() throws IOException {
    Path model = folder.resolve("model");
    Path utm = raster("utm.tif", "EPSG:32633");
    Run.succeeding("fit --response v", FITTED, "--train", utm, "--out", model);
    assertThat(record(model).at("/options/lonlat").asText()).isEqualTo("none");

    predicted("--format geotiff --grid x=10:19:4,y=43:50:3 --model", model);
    assertThat(out.resolve("map.vrt")).content().contains("<SRS>EPSG:32633</SRS>");
    Path other = raster("other.tif", "EPSG:32634");
    predict("--model", model, "--at", other).assertRefused("the model is EPSG:32633", "EPSG:32634");
    predict("--crs 4326 --model", model, "--at", utm).assertRefused("--crs is EPSG:4326");
    Run.of("evaluate --model", model, "--test", other).assertRefused("does not reproject");
    String scores = Run.succeeding("evaluate --json --model", model, "--test", utm).out();
    assertThat(json(scores).path("rows").asInt()).isEqualTo(63);
    assertThat(json(scores).path("rmse").asDouble()).isLessThan(0.01);
  }

  @Test
  void twoCrssAreRefused() throws IOException {
    Path first = raster("in/a.tif", "EPSG:32633");
    Path second = raster("in/b.tif", "EPSG:4326");
    predict("--response v --train", first, "--at", second)
        .assertRefused("a.tif is EPSG:32633", "b.tif is EPSG:4326");
    predict("--response v --train", first.getParent(), "--at", first)
        .assertRefused("a.tif is EPSG:32633", "b.tif is EPSG:4326");
    predict("--response v --lonlat x,y --train", first, "--at", first).assertRefused("projected");
    predict("--response v --crs WGS84 --train", first, "--at", first).assertRefused("EPSG code");
    assertThat(out).doesNotExist();
  }

  @Test
  void coordinatesTakeTheNamesThatATableHasForThem() throws IOException {
    Object[] degrees = {QUICK, "--response y --at", raster("degrees.tif", "EPSG:4326"), "--train"};
    Object[] metres = {QUICK, "--response y --at", raster("metres.tif", "EPSG:32633"), "--train"};
    assertThat(predicted(degrees, stations("Lat,Lon,y")).path("inputs").toString())
        .isEqualTo("[\"Lat\",\"Lon\"]");
    assertThat(rows(out).get(0).<Double>getAs("Lon")).isEqualTo(10.5);
    predict(metres, stations("lon,lat,y")).assertRefused("'x', 'y'", "geographic CRS", "--rename");
    predict(metres, stations("a,b,y")).assertRefused("'x', 'y'", "'a', 'b'", "--rename");
    predicted(metres, stations("easting,northing,y"));
    assertThat(rows(out).get(0).<Double>getAs("northing")).isEqualTo(49.5);
  }

  @Test
  void aBandUnderTheSameCloudsIsNoInput() throws IOException {
    IntToDoubleFunction cloudy = cell -> cell % 10 == 3 ? Double.NaN : smooth(cell);
    Path image =
        Rasters.write(
            folder.resolve("image.tif"),
            FRAME,
            "EPSG:32633",
            List.of("red", "green", "height"),
            cloudy,
            cloudy,
            cell -> cell == 0 ? Double.NaN : cell / 100.0);
    Run run = predict(QUICK, "--response red --format geotiff --train", image, "--at", image);
    assertThat(run.err()).contains("'green' is not an input", "Dropped 1 of 57", "x, y, height.");
    List<List<Object>> cells = cells(out);
    assertThat(cells.get(0).get(2)).isNull();
    assertThat((double) cells.get(33).get(2)).isCloseTo(smooth(33), within(0.1));
    assertThat((double) cells.get(34).get(2)).isCloseTo(smooth(34), within(1e-9));

    JsonNode both =
        predicted(QUICK, "--responses red,green --format geotiff --train", image, "--at", image);
    assertThat(both.at("/map/bands").toString()).contains("prediction_red", "prediction_green");
    assertThat((double) cells(out).get(33).get(6)).isCloseTo(smooth(33), within(0.1));
    Run.succeeding("report --predictions", out, "--out", folder.resolve("report.html"));
  }

  @Test
  void aFolderOfDatedRastersIsOneTable() throws IOException {
    raster("scenes/date=2024-01-01/a.tif", "EPSG:32633");
    Path last = raster("scenes/date=2024-01-09/a.tif", "EPSG:32633");
    Files.writeString(last.resolveSibling("a.tif.aux.xml"), "<PAMDataset/>");
    Object[] model = {QUICK, "--response v --inputs x,y,date --train", folder.resolve("scenes")};
    JsonNode record =
        predicted(
            model, "--format geotiff --grid x=10:19:4,y=43:50:3,date=2024-01-05:2024-01-05:1");
    assertThat(record.at("/training/rows").asInt()).isEqualTo(126);
    assertThat(record.at("/map/bands/4").asText()).isEqualTo("date");
    predict(model, "--format geotiff --at", folder.resolve("scenes")).assertRefused("one raster");
  }

  @Test
  void aMapNeedsCells() throws IOException {
    Path train = stations("x,y,z");
    Object[] model = {QUICK, "--response z --train", train};
    predict(model, "--format GeoTIFF --at", train).assertRefused("is a table");
    predict(model, "--format geotiff --grid x=0:1:5,y=2:2:1").assertRefused("just two axes");
    predict(model, "--format geotiff --grid x=0:1:5,y=2:2:3").assertRefused("different ends");
    predict(model, "--format xlsx --at", train).assertRefused("arrow, geotiff", "'xlsx'");
    assertThat(predict(model, "--format geotiff --grid x=0:1:5,y=0:1:2").err()).contains("no CRS");
    Path vrt = Files.copy(out.resolve("map.vrt"), folder.resolve("copy.vrt"));
    predict(model, "--at", vrt).assertRefused("GDAL VRT");
  }

  @Test
  void aGridOfDegreesIsNorthUpInEitherOrder() throws IOException {
    JsonNode record =
        predicted(
            QUICK,
            "--response z --format geotiff --grid lat=44:48:3,lon=11:14:4 --train",
            stations("lon,lat,z"));
    assertThat(record.at("/map/crs").asText()).isEqualTo("EPSG:4326");
    assertThat(record.at("/map/transform").toString()).isEqualTo("[10.5,1.0,0.0,49.0,0.0,-2.0]");
    assertThat((double) cells(out).get(8).get(2)).isCloseTo(1, within(1e-9));
  }

  @Test
  void theReportFindsAnInputThatIsCalledAsACoordinateIs() throws IOException {
    Path train = write("train.csv", "x,y,z,v", "0,0,0,1", "1,0,1,2", "0,1,1,3", "1,1,0,5");
    predicted(
        QUICK, "--response v --format geotiff --grid x=0:1:5,y=0.25:0.25:1,z=0:1:4 --train", train);
    Path page = folder.resolve("report.html");
    Run.succeeding("report --predictions", out, "--out", page);
    assertThat(page).content().containsPattern("\"name\":\"y\",[^}]*\"low\":0.25,\"high\":0.25");
  }

  @Test
  void aMapIsResumedAndReplacesAnOldOneOnlyWhenWhole() throws IOException {
    Object[] job = {
      QUICK,
      "--response z --format geotiff --train",
      stations("x,y,z"),
      "--at",
      raster("at.tif", "32633")
    };
    predicted(job, "--chunks 1");
    List<List<Object>> expected = cells(out);
    String old = Files.readString(out.resolve("map.vrt"));
    Files.writeString(out.resolve("map.vrt.ovr"), "overviews of the old map");
    Object[] again = {"predict", job, "--out", new org.apache.hadoop.fs.Path("store://" + out)};

    Faults.set(Faults.failing("(create|write) .*/chunk-4-.*"));
    assertThat(Run.of(again, "--overwrite --chunks 5").status()).isOne();
    Faults.set(Faults.NONE);
    assertThat(out.resolve("map.vrt")).hasContent(old);
    assertThat(cells(out)).isEqualTo(expected);

    Run.of(again, "--resume --crs 32633").assertRefused("--crs was left to its default");
    Run.succeeding(again, "--resume --chunks 2");
    assertThat(record(out).path("resumed_chunks").asInt()).isBetween(3, 4);
    assertThat(cells(out)).isEqualTo(expected);
    assertThat(parts(out))
        .hasSize(5)
        .allSatisfy(
            tile -> assertThat(out.resolve("map.vrt")).content().contains("" + tile.getFileName()));
    assertThat(out.resolve("map.vrt.ovr")).doesNotExist();

    Files.delete(out.resolve("map.vrt"));
    Run.of(again, "--resume").assertRefused("map.vrt is missing");
  }
}
