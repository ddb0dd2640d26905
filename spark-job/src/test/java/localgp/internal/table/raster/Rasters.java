package localgp.internal.table.raster;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import localgp.internal.table.source.ColumnValues;
import localgp.internal.table.source.Contents;
import localgp.internal.table.source.Cursor;
import localgp.internal.table.source.FileInput;
import localgp.internal.table.source.FileSegment;
import localgp.internal.table.source.RowSink;
import localgp.internal.table.source.SourceFile;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.types.DataTypes;

/** Reads and writes rasters without Spark. */
public final class Rasters {
  /** Rasters that GDAL wrote. */
  public static final Path FOLDER = Path.of("src/test/resources/rasters");

  static final Configuration HADOOP = new Configuration();

  private Rasters() {}

  static Contents inspect(Path path, long segmentCells) throws IOException {
    SourceFile file =
        new SourceFile(
            "file:" + path.toAbsolutePath(),
            Files.size(path),
            Files.getLastModifiedTime(path).toMillis());
    try {
      return GeoTiffFile.inspect(file, HADOOP, segmentCells);
    } catch (IOException | RuntimeException e) {
      throw FileInput.blame(file.label(), e);
    }
  }

  /** Each cell's coordinates and bands. */
  public static List<List<Object>> cells(Path path) throws IOException {
    return cells(inspect(path, Long.MAX_VALUE), Window.MOST_BYTES);
  }

  static List<List<Object>> cells(Contents contents, long windowBytes) throws IOException {
    int[] all = IntStream.range(0, contents.columns().size()).toArray();
    List<List<Object>> cells = new ArrayList<>();
    for (FileSegment segment : contents.segments()) {
      try (Cursor cursor = ((RasterSegment) segment).open(HADOOP, all, windowBytes)) {
        while (cursor.next()) {
          cells.add(IntStream.of(all).mapToObj(cursor::value).toList());
        }
      }
    }
    return cells;
  }

  /** A north-up frame of square cells. */
  public static Frame frame(int width, int height, double west, double north, double cell) {
    return new Frame(width, height, new Frame.Axis(west, cell, 0), new Frame.Axis(north, 0, -cell));
  }

  static MapLayout layout(Frame frame, Crs crs, List<String> names) {
    return new MapLayout(
        frame,
        crs,
        IntStream.range(0, names.size())
            .mapToObj(at -> new MapLayout.Source(names.get(at), at, -1))
            .toList(),
        false);
  }

  /** Each band is a function of the cell's number. The CRS may be null. */
  public static Path write(
      Path path, Frame frame, String crs, List<String> names, IntToDoubleFunction... bands)
      throws IOException {
    int cells = frame.width() * frame.height();
    List<ColumnValues> columns = new ArrayList<>();
    for (IntToDoubleFunction band : bands) {
      ColumnValues values = new ColumnValues(DataTypes.DoubleType, cells);
      IntStream.range(0, cells).forEach(cell -> values.setDouble(cell, band.applyAsDouble(cell)));
      columns.add(values);
    }
    Files.createDirectories(path.getParent());
    MapLayout map = layout(frame, crs == null ? null : Crs.parse(crs), names);
    try (RowSink sink = map.open(Files.newOutputStream(path), 0, frame.height())) {
      sink.write(columns, cells);
    }
    return path;
  }
}
