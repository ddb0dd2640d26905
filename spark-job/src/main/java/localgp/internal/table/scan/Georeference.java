package localgp.internal.table.scan;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import localgp.internal.table.raster.Crs;
import localgp.internal.table.raster.Frame;
import localgp.internal.table.raster.RasterSegment;
import org.jspecify.annotations.Nullable;

/**
 * Where the rows of a table of rasters are.
 *
 * @param x the position of the column that has the first coordinate, or -1 if it was dropped
 * @param frames one for each file
 * @param crs that of every file that names one
 */
public record Georeference(int x, int y, List<Frame> frames, @Nullable Crs crs) {

  /** Nothing, if the files are not rasters. It refuses two CRSs. */
  public static Optional<Georeference> of(MatchedFiles matched) {
    Map<String, Frame> frames = new LinkedHashMap<>();
    Crs crs = null;
    String source = "";
    for (TableSegment segment : matched.segments()) {
      String label = segment.origin().label();
      if (segment.segment() instanceof RasterSegment raster
          && frames.put(label, raster.frame()) == null
          && raster.crs() != null) {
        if (crs != null) {
          crs.requireSame(source, raster.crs(), label);
        }
        crs = raster.crs();
        source = label;
      }
    }
    if (frames.isEmpty()) {
      return Optional.empty();
    }
    List<Integer> inFile = matched.segments().get(0).origin().positions();
    return Optional.of(
        new Georeference(inFile.indexOf(0), inFile.indexOf(1), List.copyOf(frames.values()), crs));
  }

  public boolean hasCoordinates() {
    return x >= 0 && y >= 0;
  }
}
