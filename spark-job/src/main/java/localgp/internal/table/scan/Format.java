package localgp.internal.table.scan;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import localgp.internal.table.arrow.ArrowFile;
import localgp.internal.table.parquet.ParquetFile;
import localgp.internal.table.raster.GeoTiffFile;
import localgp.internal.table.raster.Vrt;
import localgp.internal.table.source.Contents;
import localgp.internal.table.source.FileInput;
import localgp.internal.table.source.SourceFile;
import localgp.internal.table.text.TextFile;
import localgp.internal.table.text.TextOptions;
import localgp.settings.BadInputException;
import org.apache.hadoop.conf.Configuration;

/** The formats of input files, which are known by their first bytes and not by their names. */
enum Format {
  TEXT,
  PARQUET,
  ARROW,
  GEOTIFF;

  /** What the files that users bring by mistake start with. */
  private static final Map<String, String> FOREIGN =
      Map.ofEntries(
          Map.entry("PK\3\4", "an Excel workbook or a zip archive"),
          Map.entry("\320\317\21\340", "an old Excel workbook"),
          Map.entry("FEA1", "Feather version 1"),
          Map.entry("PARE", "encrypted Parquet"),
          Map.entry("BZh91AY", "compressed with bzip2"),
          Map.entry("\3757zXZ", "compressed with xz"),
          Map.entry("\50\265\57\375", "compressed with Zstandard"),
          Map.entry("\211HDF", "HDF5 or NetCDF"),
          Map.entry("CDF\1", "NetCDF"),
          Map.entry("\0\0\0\14jP  ", "JPEG 2000"),
          Map.entry("\223NUMPY", "a NumPy array"),
          Map.entry("version https://git-lfs", "a Git LFS pointer"));

  static Format of(SourceFile file, Configuration conf) throws IOException {
    String head;
    try (InputStream in = FileInput.open(file, conf)) {
      head = new String(in.readNBytes(32), ISO_8859_1);
    }
    // Text may start with a column named PAR1 or ARROW1; the binary formats go on with controls.
    boolean binary = head.chars().anyMatch(c -> c < '\t' || (c > '\r' && c < 0x1a));
    if (binary && head.startsWith("PAR1")) {
      return PARQUET;
    } else if (binary
        && (head.startsWith(ArrowFile.MAGIC) || head.startsWith("\377\377\377\377"))) {
      return ARROW;
    } else if (GeoTiffFile.startsWith(head)) {
      return GEOTIFF;
    } else if (head.startsWith(Vrt.START)) {
      throw new BadInputException(
          file.label()
              + " is a GDAL VRT, which localgp does not read. Name the folder of its GeoTIFFs, or"
              + " convert it: gdal_translate IN.vrt OUT.tif");
    }
    for (Map.Entry<String, String> foreign : FOREIGN.entrySet()) {
      String mark = foreign.getKey();
      if (head.startsWith(mark) && (binary || !mark.matches("\\w{4}"))) {
        throw new BadInputException(
            String.format(
                "%s is %s. Export the table as CSV (plain or gzipped), Parquet or Arrow, or a raster as GeoTIFF.",
                file.label(), foreign.getValue()));
      }
    }
    return TEXT;
  }

  Contents inspect(SourceFile file, Configuration conf, TextOptions options, long segmentBytes)
      throws IOException {
    return switch (this) {
      case TEXT -> TextFile.inspect(file, conf, options, segmentBytes);
      case PARQUET -> ParquetFile.inspect(file, conf, segmentBytes);
      case ARROW -> ArrowFile.inspect(file, conf, segmentBytes);
      case GEOTIFF -> GeoTiffFile.inspect(file, conf, segmentBytes);
    };
  }
}
