package localgp.internal.table.raster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import localgp.internal.table.source.ColumnValues;
import localgp.internal.table.source.RowSink;
import mil.nga.tiff.TiffReader;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.spark.sql.types.DataTypes;

class TileSinkTest {
  /** The library's reader checks a plain TIFF, and ours, which GDAL checks, a BigTIFF. */
  @Property(seed = "1", tries = 25)
  void holdsEachCellHoweverTheRowsArrive(
      @ForAll @IntRange(min = 1, max = 900) int width,
      @ForAll @IntRange(min = 1, max = 25) int height,
      @ForAll @IntRange(min = 1, max = 3) int bands,
      @ForAll long seed)
      throws IOException {
    List<String> names = List.of("a", "b", "c").subList(0, bands);
    MapLayout map = Rasters.layout(Rasters.frame(width, height, 10, 50, 0.01), Crs.WGS_84, names);
    Random random = new Random(seed);
    mil.nga.tiff.Rasters plain =
        TiffReader.readTiff(write(map, TileSink.LARGEST_TIFF, random))
            .getFileDirectory()
            .readRasters();
    byte[] big = write(map, 0, random);
    assertThat(big[2]).isEqualTo((byte) Directory.BIG_TIFF);
    Path path = Files.write(Files.createTempFile("tile", ".tif"), big);
    List<List<Object>> cells = Rasters.cells(path);
    Files.delete(path);

    for (int band = 0; band < bands; band++) {
      int at = band;
      double[] expected =
          IntStream.range(0, width * height).mapToDouble(c -> c + at / 4.0).toArray();
      assertThat(cells.stream().mapToDouble(cell -> (double) cell.get(2 + at)).toArray())
          .isEqualTo(expected);
      assertThat(
              IntStream.range(0, width * height)
                  .mapToDouble(c -> plain.getPixelSample(at, c % width, c / width).doubleValue())
                  .toArray())
          .isEqualTo(expected);
    }
  }

  private static byte[] write(MapLayout map, long largestTiff, Random random) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    int cells = map.frame().width() * map.frame().height();
    try (RowSink sink = new TileSink(out, map, largestTiff)) {
      for (int first = 0, rows; first < cells; first += rows) {
        rows = 1 + random.nextInt(cells - first);
        List<ColumnValues> columns = new ArrayList<>();
        for (int band = 0; band < map.bands().size(); band++) {
          columns.add(new ColumnValues(DataTypes.DoubleType, rows));
          for (int row = 0; row < rows; row++) {
            columns.get(band).setDouble(row, first + row + band / 4.0);
          }
        }
        sink.write(columns, rows);
      }
    }
    return out.toByteArray();
  }

  @Example
  void aTileThatLacksCellsIsNotTakenForWhole() throws IOException {
    MapLayout map = Rasters.layout(Rasters.frame(2, 2, 0, 0, 1), null, List.of("a"));
    RowSink sink = map.open(new ByteArrayOutputStream(), 0, 2);
    sink.write(List.of(new ColumnValues(DataTypes.DoubleType, 3)), 3);
    assertThatThrownBy(sink::close).isInstanceOf(IllegalStateException.class);
  }

  @Example
  void namesStayTextInTheVrt() throws IOException {
    String name = "</Description><SourceFilename>&lt; \"%s\" é\r\n\1";
    MapLayout map = Rasters.layout(Rasters.frame(2, 2, 0, 0, 1), null, List.of(name));
    String xml = new String(Vrt.of(map, List.of(new Vrt.Tile("a.tif", 0, 2))), UTF_8);
    assertThat(Xml.elements(xml, "Description").get(0).getTextContent())
        .isEqualTo(name.replace("\1", ""));
    assertThat(Xml.elements(xml, "SourceFilename")).hasSize(1);
  }

  /** Smooth, noisy and missing stretches make the packer change its ways within a strip. */
  @Property(seed = "2", tries = 25)
  void packsEveryBitOfAnySurface(
      @ForAll @IntRange(min = 200, max = 9_000) int width,
      @ForAll boolean float32,
      @ForAll long seed)
      throws IOException {
    Random random = new Random(seed);
    double[] values = new double[width * 6];
    Arrays.setAll(
        values,
        cell ->
            switch (cell / width % 3) {
              case 0 -> 20 + Math.sin(cell / 300.0);
              case 1 -> Double.longBitsToDouble(random.nextLong() >>> 2);
              default -> cell % width < 50 ? Double.NaN : 7;
            });
    ColumnValues column = new ColumnValues(DataTypes.DoubleType, values.length);
    IntStream.range(0, values.length).forEach(cell -> column.setDouble(cell, values[cell]));
    List<MapLayout.Source> band = List.of(new MapLayout.Source("a", 0, -1));
    Path path = Files.createTempFile("tile", ".tif");
    try (RowSink sink =
        new MapLayout(Rasters.frame(width, 6, 0, 0, 1), null, band, float32)
            .open(Files.newOutputStream(path), 0, 6)) {
      sink.write(List.of(column), values.length);
    }
    long size = Files.size(path);
    List<List<Object>> cells = Rasters.cells(path);
    Files.delete(path);

    assertThat(
            cells.stream()
                .mapToDouble(cell -> cell.get(2) instanceof Double own ? own : Double.NaN)
                .toArray())
        .isEqualTo(Arrays.stream(values).map(value -> float32 ? (float) value : value).toArray());
    assertThat(size).isLessThan(1_000 + values.length * (float32 ? 3L : 6L));
  }
}
