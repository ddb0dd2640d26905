package localgp.internal.table.raster;

import static mil.nga.tiff.util.TiffConstants.PLANAR_CONFIGURATION_PLANAR;
import static mil.nga.tiff.util.TiffConstants.PREDICTOR_FLOATINGPOINT;
import static mil.nga.tiff.util.TiffConstants.PREDICTOR_HORIZONTAL;
import static mil.nga.tiff.util.TiffConstants.PREDICTOR_NO;

import java.io.IOException;
import java.io.Serializable;
import mil.nga.tiff.FieldTagType;

/**
 * How an image's samples are stored. A block is a tile or a strip. Blocks are numbered across, then
 * down, then by plane; a plane holds either one band or all of them.
 */
final class Image implements Serializable {
  private static final long serialVersionUID = 1;

  /** A compressed block cannot be entered in the middle, and a line is never divided. */
  private static final long LARGEST_PIECE = 256 << 20;

  private static final int Y_CB_CR = 6;

  final int width;
  final int height;
  final int bands;
  final int planes;
  final int blockWidth;
  final int blockHeight;
  final SampleType type;
  final Compression compression;
  final int predictor;
  final boolean bigEndian;
  final Field offsets;
  final Field lengths;

  Image(Directory tags) throws IOException {
    compression = Compression.of((int) tags.integer(FieldTagType.Compression, 1));
    type = SampleType.of(tags);
    bigEndian = tags.bigEndian();
    width = tags.size(FieldTagType.ImageWidth);
    height = tags.size(FieldTagType.ImageLength);
    bands = tags.has(FieldTagType.SamplesPerPixel) ? tags.size(FieldTagType.SamplesPerPixel) : 1;
    planes =
        tags.integer(FieldTagType.PlanarConfiguration, 1) == PLANAR_CONFIGURATION_PLANAR
            ? bands
            : 1;
    boolean tiled = tags.has(FieldTagType.TileWidth);
    long strip = tags.integer(FieldTagType.RowsPerStrip, height);
    blockWidth = tiled ? tags.size(FieldTagType.TileWidth) : width;
    blockHeight =
        tiled
            ? tags.size(FieldTagType.TileLength)
            : (int) (strip < 1 ? height : Math.min(strip, height));
    offsets = tags.field(tiled ? FieldTagType.TileOffsets : FieldTagType.StripOffsets);
    lengths = tags.field(tiled ? FieldTagType.TileByteCounts : FieldTagType.StripByteCounts);
    predictor =
        compression.takesPredictor()
            ? (int) tags.integer(FieldTagType.Predictor, PREDICTOR_NO)
            : PREDICTOR_NO;
    requireReadable(tags);
  }

  private void requireReadable(Directory tags) throws IOException {
    double blocks = (double) across() * down() * planes;
    double blockLine = (double) blockWidth * bandsInPlane() * type.bits() / Byte.SIZE;
    if (bands > Character.MAX_VALUE || Math.min(offsets.count(), lengths.count()) < blocks) {
      throw new IOException("its size and its list of blocks disagree");
    } else if (tags.integer(FieldTagType.PhotometricInterpretation, 1) == Y_CB_CR) {
      throw new Unsupported("holds colours as YCbCr", Unsupported.TRANSLATE);
    } else if (tags.integer(FieldTagType.FillOrder, 1) != 1) {
      throw new Unsupported("has the bits of each byte reversed", Unsupported.TRANSLATE);
    } else if (predictor != PREDICTOR_NO
        && !(predictor == PREDICTOR_HORIZONTAL && type.isAligned())
        && !(predictor == PREDICTOR_FLOATINGPOINT && type.real())) {
      throw new Unsupported(
          "uses predictor " + predictor + " on its type of number", Unsupported.TRANSLATE);
    } else if (blockLine * across() * planes > LARGEST_PIECE) {
      throw new Unsupported("has lines of over 256 MiB", "Cut it into narrower rasters.");
    } else if (blockLine * linesTogether() > LARGEST_PIECE) {
      throw new Unsupported("has compressed blocks of over 256 MiB", Unsupported.TRANSLATE);
    }
  }

  int across() {
    return (width - 1) / blockWidth + 1;
  }

  int down() {
    return (height - 1) / blockHeight + 1;
  }

  int bandsInPlane() {
    return bands / planes;
  }

  /** The bytes of one line of one block. */
  int lineBytes() {
    return (int) (((long) blockWidth * bandsInPlane() * type.bits() + Byte.SIZE - 1) / Byte.SIZE);
  }

  /** How many lines are decoded in order to reach the last of them. */
  int linesTogether() {
    return compression == Compression.NONE ? 1 : blockHeight;
  }
}
