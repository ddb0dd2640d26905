package localgp.internal.table.raster;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import localgp.internal.table.source.FileInput;
import localgp.internal.table.source.SourceFile;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** The files that GIS programs leave beside a raster. None is read, but some change its meaning. */
public final class Sidecars {
  private static final Pattern RASTER = Pattern.compile("(?is).*\\.tiff?");
  private static final Pattern SIDECAR =
      Pattern.compile("(?is).*\\.(xml|ovr|msk|tfw|tifw|wld|prj|vrt|qml|vat\\.dbf|vat\\.cpg)");

  /** What GDAL prefers to the raster's own tags. It also keeps mere statistics there. */
  private static final List<String> OVERRIDES =
      List.of("SRS", "GeoTransform", "NoDataValue", "Scale", "Offset");

  private static final int LONGEST = 1 << 22;

  private final FileSystem system;
  private final SourceFile raster;

  Sidecars(SourceFile raster, Configuration conf) throws IOException {
    this.raster = raster;
    system = FileInput.fileSystem(new Path(raster.path()), conf);
  }

  public static boolean isRaster(SourceFile file) {
    return RASTER.matcher(file.path()).matches();
  }

  public static boolean isSidecar(SourceFile file) {
    return SIDECAR.matcher(file.path()).matches();
  }

  void requireNoMask() throws IOException {
    if (system.exists(new Path(raster.path() + ".msk"))) {
      throw new Unsupported(
          "has its mask in a .msk file beside it",
          "Move the mask inside: gdal_translate --config GDAL_TIFF_INTERNAL_MASK YES IN.tif OUT.tif");
    }
  }

  void requireNoWorldFile() throws IOException {
    String stem = raster.path().replaceFirst("\\.[^./]*$", "");
    for (String ending : List.of(".tfw", ".TFW", ".tifw", ".wld")) {
      if (system.exists(new Path(stem + ending))) {
        throw new Unsupported(
            "is placed by a " + ending + " file beside it", Unsupported.TRANSLATE);
      }
    }
  }

  /** A warning, if GDAL may see the raster otherwise than its tags say. */
  Optional<String> overrides() throws IOException {
    Path path = new Path(raster.path() + ".aux.xml");
    if (!system.exists(path)) {
      return Optional.empty();
    }
    String xml;
    try (InputStream in = system.open(path)) {
      xml = new String(in.readNBytes(LONGEST), UTF_8);
    }
    List<String> found =
        OVERRIDES.stream()
            .filter(name -> Stream.of(">", " ").anyMatch(end -> xml.contains("<" + name + end)))
            .toList();
    return Optional.of(found)
        .filter(names -> !names.isEmpty())
        .map(
            names ->
                String.format(
                    "%s.aux.xml sets %s, but only the GeoTIFF itself is read. If they differ, merge"
                        + " them: gdal_translate IN.tif OUT.tif",
                    raster.label(), String.join(", ", names)));
  }
}
