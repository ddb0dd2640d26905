package localgp.internal.table.raster;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import localgp.internal.table.source.Contents;
import localgp.internal.table.source.Quoted;
import localgp.settings.BadInputException;
import org.apache.hadoop.fs.Path;

/** Makes rasters over the same cells the bands of one. */
public final class Stack {
  private Stack() {}

  /** The cells of a file that was read as a raster. */
  public static Frame frameOf(Contents file) {
    return rasterOf(file).frame();
  }

  public static boolean hasOneBand(Contents file) {
    return rasterOf(file).bands().size() == 1;
  }

  private static Raster rasterOf(Contents file) {
    return ((RasterSegment) file.segments().get(0)).layers.get(0);
  }

  /** The files' frames must coincide. It refuses two CRSs, and two bands of one name. */
  public static Contents of(List<Contents> files, long segmentBytes) {
    List<Raster> layers = new ArrayList<>();
    Map<String, Raster> byBand = new HashMap<>();
    for (Contents file : files) {
      Raster raster = named(rasterOf(file), files.size() > 1);
      Crs crs = raster.crs();
      for (Raster other : layers) {
        if (crs != null && other.crs() != null) {
          other.crs().requireSame(other.file().label(), crs, raster.file().label());
          break;
        }
      }
      for (Band band : raster.bands()) {
        Raster other = byBand.putIfAbsent(band.name().toLowerCase(Locale.ROOT), raster);
        if (other != null && !other.file().equals(raster.file())) {
          throw BadInputException.of(
              "With {stack}, %s and %s would both be the band %s. Rename one, or put each scene in"
                  + " a folder such as date=2024-01-31.",
              other.file().label(), raster.file().label(), Quoted.of(band.name()));
        }
      }
      layers.add(raster);
    }
    return GeoTiffFile.contents(List.copyOf(layers), segmentBytes, List.of());
  }

  /** A lone band takes its file's name. Several have it before their own, among other files. */
  private static Raster named(Raster raster, boolean accompanied) {
    String stem = new Path(raster.file().path()).getName().replaceFirst("(?<=.)\\.[^.]*$", "");
    List<Band> bands = raster.bands();
    if (bands.size() == 1) {
      return raster.with(List.of(bands.get(0).named(stem)));
    }
    return accompanied
        ? raster.with(bands.stream().map(band -> band.named(stem + "_" + band.name())).toList())
        : raster;
  }
}
