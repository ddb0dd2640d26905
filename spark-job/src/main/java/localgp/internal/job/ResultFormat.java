package localgp.internal.job;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import localgp.internal.command.Arguments;
import localgp.internal.command.Console;
import localgp.internal.command.Option;
import localgp.internal.engine.OutputColumn;
import localgp.internal.engine.Training;
import localgp.internal.location.MapCells;
import localgp.internal.table.OutputFormat;
import localgp.internal.table.Table;
import localgp.internal.table.scan.Names;
import localgp.settings.BadInputException;
import localgp.settings.Settings;
import org.apache.spark.sql.types.StructType;

/** What {@code --format} names: rows in one of their formats, or a map. */
interface ResultFormat {
  Option FORMAT =
      Option.value(
          "format",
          "FORMAT",
          "One of parquet, csv, arrow, or geotiff for a raster or a 2-D grid. Default: parquet.");

  Option FLOAT32 =
      Option.flag(
          "float32", "Write the predictions' columns, or all a map's bands, as 32-bit floats.");

  static ResultFormat of(Arguments arguments) {
    boolean float32 = arguments.flag(FLOAT32);
    List<ResultFormat> all = new ArrayList<>();
    Arrays.stream(OutputFormat.values()).map(format -> new Rows(format, float32)).forEach(all::add);
    all.add(new GeoTiff(float32));
    String word = arguments.text(FORMAT).orElse(OutputFormat.PARQUET.extension());
    return all.stream()
        .filter(format -> format.word().equalsIgnoreCase(word.strip()))
        .findFirst()
        .orElseThrow(
            () ->
                BadInputException.of(
                    "{format} must be one of %s, but got %s.",
                    String.join(", ", all.stream().map(ResultFormat::word).toList()),
                    Names.quote(word)));
  }

  String word();

  /** The locations in the order in which it writes them. It refuses those that it cannot hold. */
  Table arrange(Table locations, Settings settings);

  /** For locations that were arranged, and that carry the given columns. */
  Parts parts(
      Table locations,
      StructType carried,
      List<OutputColumn> columns,
      Training training,
      Console console);

  /** A row for each location. */
  record Rows(OutputFormat format, boolean float32) implements ResultFormat {
    @Override
    public String word() {
      return format.extension();
    }

    @Override
    public Table arrange(Table locations, Settings settings) {
      return locations;
    }

    @Override
    public Parts parts(
        Table locations,
        StructType carried,
        List<OutputColumn> columns,
        Training training,
        Console console) {
      format.losses(carried).forEach(console::warn);
      Parts parts = new Parts.OfRows(format, PredictTask.schema(carried, columns));
      return float32 ? FloatParts.of(format, parts.schema(), columns.size()) : parts;
    }
  }

  /** A cell for each location. */
  record GeoTiff(boolean float32) implements ResultFormat {
    @Override
    public String word() {
      return "geotiff";
    }

    @Override
    public Table arrange(Table locations, Settings settings) {
      return MapCells.of(locations, settings).table();
    }

    @Override
    public Parts parts(
        Table locations,
        StructType carried,
        List<OutputColumn> columns,
        Training training,
        Console console) {
      MapCells cells = MapCells.of(locations, training.settings());
      return MapParts.of(cells, carried, columns, float32, training, console);
    }
  }
}
