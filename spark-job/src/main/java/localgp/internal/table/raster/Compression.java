package localgp.internal.table.raster;

import static mil.nga.tiff.util.TiffConstants.COMPRESSION_DEFLATE;
import static mil.nga.tiff.util.TiffConstants.COMPRESSION_LZW;
import static mil.nga.tiff.util.TiffConstants.COMPRESSION_NO;
import static mil.nga.tiff.util.TiffConstants.COMPRESSION_PACKBITS;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.util.Map;
import java.util.zip.InflaterInputStream;
import mil.nga.tiff.compression.PackbitsCompression;

/** How a block is compressed. */
enum Compression {
  NONE,
  LZW,
  /** Through the JDK: mil.nga:tiff never returns from a block that is cut short. */
  DEFLATE,
  ZSTD,
  PACKBITS;

  private static final int OLD_DEFLATE = 32_946;
  private static final int ZSTANDARD = 50_000;

  private static final Map<Integer, String> OTHERS =
      Map.of(
          2, "CCITT",
          3, "CCITT",
          4, "CCITT",
          6, "JPEG",
          7, "JPEG",
          34_887, "LERC",
          34_925, "LZMA",
          50_001, "WebP",
          50_002, "JPEG XL",
          52_546, "JPEG XL");

  static Compression of(int code) throws Unsupported {
    return switch (code) {
      case COMPRESSION_NO -> NONE;
      case COMPRESSION_LZW -> LZW;
      case COMPRESSION_DEFLATE, OLD_DEFLATE -> DEFLATE;
      case ZSTANDARD -> ZSTD;
      case COMPRESSION_PACKBITS -> PACKBITS;
      default ->
          throw new Unsupported(
              "is compressed with " + OTHERS.getOrDefault(code, "the method numbered " + code),
              Unsupported.TRANSLATE);
    };
  }

  /** With the others, the predictor's tag means nothing. */
  boolean takesPredictor() {
    return this != NONE && this != PACKBITS;
  }

  InputStream open(byte[] block) throws IOException {
    InputStream stored = new ByteArrayInputStream(block);
    return switch (this) {
      case NONE -> stored;
      case LZW -> new Lzw(stored);
      case DEFLATE -> new InflaterInputStream(stored);
      case ZSTD -> new ZstdInputStreamNoFinalizer(stored);
      case PACKBITS ->
          new ByteArrayInputStream(new PackbitsCompression().decode(block, ByteOrder.BIG_ENDIAN));
    };
  }
}
