package localgp.internal.location;

import java.util.List;
import java.util.Optional;
import localgp.internal.table.FileTable;
import localgp.internal.table.Grid;
import localgp.internal.table.Table;
import localgp.internal.table.raster.Frame;
import localgp.internal.table.scan.Georeference;
import localgp.internal.variable.Coordinates;
import localgp.settings.BadInputException;
import localgp.settings.Settings;

/**
 * Locations whose rows are the cells of one frame, line by line.
 *
 * @param coordinates the columns that the frame stands for, unless they were dropped
 */
public record MapCells(Table table, Frame frame, Optional<Coordinates> coordinates) {

  /** A raster keeps its own frame. A grid is put in order from the north-west. */
  public static MapCells of(Table table, Settings settings) {
    Optional<Coordinates> coordinates = Coordinates.of(table, settings);
    if (table instanceof Grid grid) {
      if (coordinates.isEmpty()) {
        throw BadInputException.of(
            "{format} geotiff needs a {grid} in which just two axes have more than one point, but"
                + " it has %s. Hold any other input at one value, as in z=5:5:1.",
            grid.varying().size());
      }
      Grid ordered = grid.northUp(coordinates.get().x(), coordinates.get().y());
      return new MapCells(ordered, ordered.frame(), coordinates);
    }
    List<Frame> frames = table.georeference().map(Georeference::frames).orElse(List.of());
    if (frames.isEmpty()) {
      throw BadInputException.of(
          "{format} geotiff needs a GeoTIFF as {at}, or a {grid}, but %s is a table.",
          table.label());
    } else if (frames.size() > 1) {
      throw BadInputException.of(
          "{format} geotiff needs one raster as {at}, but %s holds %s. Join them with gdalwarp, or"
              + " map each on its own.",
          table.label(), frames.size());
    }
    return new MapCells(table, frames.get(0), coordinates);
  }

  /** The tiles of a map as a table, with the names that its columns had when it was written. */
  public static Table named(Table tiles, List<String> names) {
    if (!(tiles instanceof FileTable files) || files.names().size() != names.size()) {
      throw new BadInputException(
          "The tiles in " + tiles.label() + " do not have the bands that _run.json lists.");
    }
    return files.renamed(names);
  }
}
