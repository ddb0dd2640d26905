package localgp.internal.job;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.stream.IntStream;
import localgp.internal.cluster.ChunkPlan;
import localgp.internal.command.Console;
import localgp.internal.engine.OutputColumn;
import localgp.internal.engine.Training;
import localgp.internal.location.MapCells;
import localgp.internal.publish.ChunkStore.Receipt;
import localgp.internal.publish.Destination;
import localgp.internal.publish.Index;
import localgp.internal.table.raster.Crs;
import localgp.internal.table.raster.MapLayout;
import localgp.internal.table.raster.MapLayout.Source;
import localgp.internal.table.raster.Vrt;
import localgp.internal.table.scan.Names;
import localgp.internal.table.source.FileInput;
import localgp.internal.table.source.RowSink;
import localgp.internal.variable.Coordinates;
import localgp.settings.Status;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * GeoTIFF tiles, one for each chunk, and a VRT over them.
 *
 * @param coordinates the names of the columns that the map's frame stands for
 */
record MapParts(MapLayout map, StructType schema, List<String> coordinates) implements Parts {
  private static final String INDEX = "map.vrt";

  /** In a plan. The maps of the first releases had no band for the status. */
  private static final String STATUS_BANDS = "status_bands";

  /** A status is written as its place here. New ones come last. */
  private static final List<String> STATUSES =
      Arrays.stream(Status.values()).map(Status::word).toList();

  /**
   * The output's bands come first, since viewers show the first. The locations' own follow, and
   * then the statuses.
   */
  static MapParts of(
      MapCells cells,
      StructType carried,
      List<OutputColumn> columns,
      boolean float32,
      Training training,
      Console console) {
    StructType schema = PredictTask.schema(carried, columns);
    List<String> coordinates = cells.coordinates().stream().flatMap(Coordinates::both).toList();
    List<Source> bands = new ArrayList<>();
    List<String> lost = new ArrayList<>();
    for (OutputColumn column : columns) {
      int at = schema.fieldIndex(column.name());
      int length = column.length(training.data().inputs().size());
      if (column.type() instanceof NumericType) {
        bands.add(new Source(column.name(), at, -1));
      } else if (length > 0) {
        IntStream.range(0, length)
            .forEach(k -> bands.add(new Source(column.name() + "_" + (k + 1), at, k)));
      } else if (column.type() instanceof ArrayType) {
        lost.add(column.name());
      }
    }
    for (StructField field : carried.fields()) {
      if (!(field.dataType() instanceof NumericType)) {
        lost.add(field.name());
      } else if (!coordinates.contains(field.name())) {
        bands.add(new Source(field.name(), schema.fieldIndex(field.name()), -1));
      }
    }
    for (OutputColumn column : columns) {
      if (column.stem().equals(OutputColumn.STATUS.stem())) {
        bands.add(new Source(column.name(), schema.fieldIndex(column.name()), -1, STATUSES));
      }
    }
    if (!lost.isEmpty()) {
      console.warn("The map has no band for " + Names.list(lost) + ". --format parquet keeps all.");
    }
    Crs crs = crs(cells, training, console).orElse(null);
    return new MapParts(new MapLayout(cells.frame(), crs, bands, float32), schema, coordinates);
  }

  private static Optional<Crs> crs(MapCells cells, Training training, Console console) {
    Optional<Crs> crs = Georeferencing.crsOf(training);
    boolean degrees =
        cells.coordinates().filter(pair -> pair.areDegrees(training.settings())).isPresent();
    if (crs.isEmpty() && degrees) {
      console.say("The map's degrees are taken to be " + Crs.WGS_84 + ". --crs overrides this.");
      return Optional.of(Crs.WGS_84);
    } else if (crs.isEmpty()) {
      console.warn("The map has no CRS, so a GIS cannot place it. Name one with --crs.");
    } else if (crs.get().definition().isEmpty()) {
      console.warn(
          "The CRS has no EPSG code and a rare projection, so the tiles have it, but map.vrt does"
              + " not. gdalbuildvrt makes a VRT that does.");
    }
    return crs;
  }

  @Override
  public int grain() {
    return map.frame().width();
  }

  @Override
  public void addTo(ObjectNode plan) {
    plan.put(STATUS_BANDS, true);
  }

  @Override
  public Parts continuing(JsonNode plan) {
    if (plan.path(STATUS_BANDS).asBoolean()) {
      return this;
    }
    List<Source> numbers = map.bands().stream().filter(band -> band.words().isEmpty()).toList();
    return new MapParts(
        new MapLayout(map.frame(), map.crs(), numbers, map.float32()), schema, coordinates);
  }

  @Override
  public RowSink open(Path file, Configuration conf, ChunkPlan plan, int chunk) throws IOException {
    Vrt.Tile tile = tile(file.getName(), plan, chunk);
    OutputStream stream = FileInput.fileSystem(file, conf).create(file, true);
    try {
      return map.open(stream, tile.first(), tile.lines());
    } catch (IOException | RuntimeException e) {
      try (Closeable unused = stream) {
        throw e;
      }
    }
  }

  private Vrt.Tile tile(String file, ChunkPlan plan, int chunk) {
    return new Vrt.Tile(
        file, (int) (plan.start(chunk) / grain()), (int) (plan.length(chunk) / grain()));
  }

  @Override
  public void publish(
      Destination destination,
      SortedMap<Integer, Receipt> chunks,
      ChunkPlan plan,
      ObjectNode record)
      throws IOException {
    ObjectNode json = record.putObject("map");
    json.put("width", map.frame().width()).put("height", map.frame().height());
    map.frame().transform().forEach(json.putArray("transform")::add);
    json.put("crs", map.crs() == null ? null : map.crs().toString());
    coordinates.forEach(json.putArray("coordinates")::add);
    map.names().forEach(json.putArray("bands")::add);
    STATUSES.forEach(json.putArray("statuses")::add);
    Index index =
        new Index(
            INDEX,
            files ->
                Vrt.of(
                    map,
                    IntStream.range(0, files.size())
                        .mapToObj(chunk -> tile(files.get(chunk), plan, chunk))
                        .toList()));
    destination.publishChunks(chunks, "tif", index, record);
  }
}
