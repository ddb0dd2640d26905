package localgp.internal.table.raster;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import localgp.internal.table.source.FileInput;
import localgp.internal.table.source.SourceFile;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** The files that GIS programs leave beside a raster. Some change its meaning. */
public final class Sidecars {
  private static final Pattern RASTER = Pattern.compile("(?is).*\\.tiff?");
  private static final Pattern SIDECAR =
      Pattern.compile("(?is).*\\.(xml|ovr|msk|tfw|tifw|wld|prj|vrt|qml|vat\\.dbf|vat\\.cpg)");

  private static final int LONGEST = 1 << 26;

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

  /** As in GDAL, a file that is not XML sets nothing. */
  Auxiliary auxiliary(Consumer<String> warn) throws IOException {
    Path path = new Path(raster.path() + ".aux.xml");
    if (!system.exists(path)) {
      return Auxiliary.NONE;
    }
    byte[] xml;
    try (InputStream in = system.open(path)) {
      xml = in.readNBytes(LONGEST);
    }
    Auxiliary auxiliary = Auxiliary.NONE;
    try {
      auxiliary = Auxiliary.parse(new String(xml, UTF_8).replaceFirst("^[\\uFEFF\\s]+", ""));
    } catch (IOException e) {
      warn.accept(raster.label() + ".aux.xml is not plain XML in UTF-8, so it is passed over.");
    }
    if (auxiliary.setsCrs()) {
      warn.accept(
          raster.label()
              + ".aux.xml sets a CRS, but only that of the GeoTIFF itself is read. If they differ,"
              + " merge them: gdal_translate IN.tif OUT.tif");
    }
    return auxiliary;
  }
}
