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
 * @param overrides what files beside the rasters say of them
 */
public record Georeference(int x, int y, List<Frame> frames, @Nullable Crs crs, String overrides) {

  /** Nothing, if the files are not rasters. It refuses two CRSs. */
  public static Optional<Georeference> of(MatchedFiles matched) {
    Map<String, Frame> frames = new LinkedHashMap<>();
    Crs crs = null;
    String source = "";
    StringBuilder overrides = new StringBuilder();
    for (TableSegment segment : matched.segments()) {
      String label = segment.origin().label();
      if (segment.segment() instanceof RasterSegment raster
          && frames.put(label, raster.frame()) == null) {
        overrides.append(raster.overrides().isEmpty() ? "" : label + raster.overrides());
        Crs own = raster.crs();
        if (crs != null && own != null) {
          crs.requireSame(source, own, label);
        }
        if (own != null && (crs == null || own.hasCode() || !crs.hasCode())) {
          crs = own;
          source = label;
        }
      }
    }
    if (frames.isEmpty()) {
      return Optional.empty();
    }
    List<Integer> inFile = matched.segments().get(0).origin().positions();
    return Optional.of(
        new Georeference(
            inFile.indexOf(0),
            inFile.indexOf(1),
            List.copyOf(frames.values()),
            crs,
            overrides.toString()));
  }

  public boolean hasCoordinates() {
    return x >= 0 && y >= 0;
  }
}
