package localgp.internal.table.raster;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import localgp.internal.table.source.Contents;
import localgp.internal.table.source.FileSegment;
import localgp.internal.table.source.SourceFile;
import mil.nga.tiff.FieldTagType;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** A GeoTIFF as a table with a row for each cell, line by line. Only its tags are read here. */
public final class GeoTiffFile {
  private static final int PIXEL_IS_POINT = 2;

  // The bits of an image's NewSubfileType.
  private static final int OVERVIEW = 1;
  private static final int MASK = 4;

  /**
   * Segments are small, so that a chunk starts near the start of one, unless they would be many.
   */
  private static final long SEGMENT_CELLS = 1 << 18;

  private static final long MOST_SEGMENTS = 4_096;

  private GeoTiffFile() {}

  /** Whether a file that starts with these bytes, read as ISO 8859-1, is a TIFF or a BigTIFF. */
  public static boolean startsWith(String head) {
    return Stream.of("II*\0", "MM\0*", "II+\0", "MM\0+").anyMatch(head::startsWith);
  }

  public static Contents inspect(SourceFile file, Configuration conf, long segmentBytes)
      throws IOException {
    List<String> warnings = new ArrayList<>();
    try (TiffInput in = new TiffInput(file, conf)) {
      Raster raster = read(file, Directory.all(in), new Sidecars(file, conf), warnings);
      return contents(List.of(raster), segmentBytes, warnings);
    } catch (Unsupported e) {
      throw e.refusal(file.label());
    }
  }

  /** Of one raster, or of several over the same cells. */
  static Contents contents(List<Raster> layers, long segmentBytes, List<String> warnings) {
    return new Contents(
        Raster.columns(layers),
        false,
        segments(layers, segmentBytes),
        1,
        "a GeoTIFF, whose columns --rename can name, as in band_1=elevation",
        warnings);
  }

  private static Raster read(
      SourceFile file, List<Directory> images, Sidecars sidecars, List<String> warnings)
      throws IOException {
    Directory tags = images.get(0);
    Image image = new Image(tags);
    GeoKeys keys = GeoKeys.of(tags);
    Auxiliary auxiliary = sidecars.auxiliary(warnings::add);
    Optional<Frame> frame = auxiliary.frame(image);
    if (frame.isEmpty()) {
      frame = Frame.of(tags, image, keys.code(GeoKeys.RASTER_TYPE) == PIXEL_IS_POINT);
    }
    if (frame.isEmpty()) {
      sidecars.requireNoWorldFile();
      warnings.add(
          file.label() + " has no georeferencing, so x and y count its columns and lines.");
    }
    Image mask = mask(images, image);
    if (mask == null) {
      sidecars.requireNoMask();
    }
    if (hasOtherPages(images)) {
      warnings.add(file.label() + " holds several images, of which only the first is read.");
    }
    Map<String, String> metadata = Band.metadata(tags);
    return new Raster(
        file,
        frame.orElse(Frame.unplaced(image)),
        frame.isEmpty() ? null : Crs.of(keys).orElse(null),
        image,
        Band.all(metadata, auxiliary, image.bands),
        NoData.of(tags, image, mask, metadata, auxiliary),
        auxiliary.values().isEmpty() ? "" : auxiliary.values().toString());
  }

  private static @Nullable Image mask(List<Directory> images, Image masked) throws IOException {
    for (Directory tags : images.subList(1, images.size())) {
      if (kind(tags) == MASK) {
        Image mask = new Image(tags);
        if (mask.width != masked.width || mask.height != masked.height || mask.bands != 1) {
          throw new Unsupported(
              "has a mask for each band, or one of another size",
              "Give it a no-data value instead.");
        }
        return mask;
      }
    }
    return null;
  }

  private static boolean hasOtherPages(List<Directory> images) throws IOException {
    for (Directory tags : images.subList(1, images.size())) {
      if (kind(tags) == 0) {
        return true;
      }
    }
    return false;
  }

  private static long kind(Directory tags) throws IOException {
    return tags.integer(FieldTagType.NewSubfileType, 0) & (OVERVIEW | MASK);
  }

  private static List<FileSegment> segments(List<Raster> layers, long mostCells) {
    Image image = layers.get(0).image();
    long all = (long) image.width * image.height;
    long cells = Math.max(Math.min(SEGMENT_CELLS, mostCells), all / MOST_SEGMENTS);
    long together =
        layers.stream().mapToInt(layer -> layer.image().linesTogether()).max().orElseThrow();
    long lines = Math.max(1, cells / image.width / together) * together;
    List<FileSegment> segments = new ArrayList<>();
    for (long from = 0; from < image.height; from += lines) {
      segments.add(
          new RasterSegment(layers, (int) from, (int) Math.min(image.height, from + lines)));
    }
    return segments;
  }
}
