package localgp.internal.table.raster;

import static mil.nga.tiff.util.TiffConstants.COMPRESSION_NO;
import static mil.nga.tiff.util.TiffConstants.PHOTOMETRIC_INTERPRETATION_BLACK_IS_ZERO;
import static mil.nga.tiff.util.TiffConstants.PLANAR_CONFIGURATION_PLANAR;
import static mil.nga.tiff.util.TiffConstants.SAMPLE_FORMAT_FLOAT;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.stream.LongStream;
import localgp.internal.table.source.ColumnValues;
import localgp.internal.table.source.RowSink;
import mil.nga.tiff.FieldTagType;

/**
 * Streams cells into a GeoTIFF, holding one strip of each band. It is not compressed: the tags must
 * say where each strip is, and Hadoop cannot go back to fill them in.
 */
final class TileSink implements RowSink {
  /** A larger file is a BigTIFF. */
  static final long LARGEST_TIFF = (1L << 32) - 1;

  private static final int STRIP_BYTES = 1 << 16;

  private final OutputStream out;
  private final MapLayout tile;
  private final int stripLines;
  private final ByteBuffer[] strips;

  /** The cells that are not yet in the file. */
  private long left;

  private int held;

  TileSink(OutputStream out, MapLayout tile, long largestTiff) throws IOException {
    this.out = out;
    this.tile = tile;
    Frame frame = tile.frame();
    left = (long) frame.width() * frame.height();
    stripLines = Math.max(1, Math.min(frame.height(), STRIP_BYTES / Double.BYTES / frame.width()));
    strips = new ByteBuffer[tile.bands().size()];
    for (int band = 0; band < strips.length; band++) {
      strips[band] =
          ByteBuffer.allocate(stripCells() * Double.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    }
    DirectoryWriter small = tags(false);
    boolean fits = small.size() + left * strips.length * Double.BYTES <= largestTiff;
    out.write((fits ? small : tags(true)).toBytes());
  }

  private int stripCells() {
    return stripLines * tile.frame().width();
  }

  private DirectoryWriter tags(boolean big) {
    int bands = strips.length;
    DirectoryWriter tags = new DirectoryWriter(big);
    tags.integer(FieldTagType.ImageWidth, tile.frame().width());
    tags.integer(FieldTagType.ImageLength, tile.frame().height());
    tags.integer(FieldTagType.RowsPerStrip, stripLines);
    tags.shorts(FieldTagType.SamplesPerPixel, bands);
    tags.shorts(FieldTagType.BitsPerSample, repeat(Double.SIZE, bands));
    tags.shorts(FieldTagType.SampleFormat, repeat(SAMPLE_FORMAT_FLOAT, bands));
    if (bands > 1) {
      tags.shorts(FieldTagType.ExtraSamples, new long[bands - 1]);
    }
    tags.shorts(FieldTagType.Compression, COMPRESSION_NO);
    tags.shorts(FieldTagType.PhotometricInterpretation, PHOTOMETRIC_INTERPRETATION_BLACK_IS_ZERO);
    tags.shorts(FieldTagType.PlanarConfiguration, PLANAR_CONFIGURATION_PLANAR);
    tags.text(FieldTagType.GDAL_NODATA, "nan");
    Band.describe(tile.names(), tags);
    tile.frame().describe(tags);
    if (tile.crs() != null) {
      tile.crs().describe(tags);
    }
    placeStrips(tags);
    return tags;
  }

  private static long[] repeat(long value, int count) {
    return LongStream.generate(() -> value).limit(count).toArray();
  }

  /** The tags list them band by band, and the file holds them from top to bottom. */
  private void placeStrips(DirectoryWriter tags) {
    int down = (tile.frame().height() - 1) / stripLines + 1;
    long[] offsets = new long[Math.multiplyExact(down, strips.length)];
    long[] lengths = new long[offsets.length];
    tags.offsets(FieldTagType.StripOffsets, offsets);
    tags.offsets(FieldTagType.StripByteCounts, lengths);
    long position = tags.size();
    for (int strip = 0; strip < down; strip++) {
      long length = Math.min(stripCells(), left - (long) strip * stripCells()) * Double.BYTES;
      for (int band = 0; band < strips.length; band++, position += length) {
        offsets[band * down + strip] = position;
        lengths[band * down + strip] = length;
      }
    }
    tags.offsets(FieldTagType.StripOffsets, offsets);
    tags.offsets(FieldTagType.StripByteCounts, lengths);
  }

  @Override
  public void write(List<ColumnValues> columns, int rows) throws IOException {
    if (rows > left - held) {
      throw new IllegalStateException("A tile was given more cells than it has");
    }
    for (int row = 0; row < rows; row++) {
      add(columns, row);
      if (++held == Math.min(left, stripCells())) {
        flush();
      }
    }
  }

  private void add(List<ColumnValues> columns, int row) {
    Object value = null;
    for (int band = 0; band < strips.length; band++) {
      MapLayout.Source source = tile.bands().get(band);
      ColumnValues values = columns.get(source.column());
      if (values.holdsDoubles()) {
        strips[band].putDouble(values.isNull(row) ? Double.NaN : values.getDouble(row));
      } else if (!source.words().isEmpty()) {
        strips[band].putDouble(source.words().indexOf(String.valueOf(values.get(row))));
      } else {
        value = source.element() > 0 ? value : values.get(row);
        Object own = value instanceof Object[] list ? list[source.element()] : value;
        strips[band].putDouble(own instanceof Number number ? number.doubleValue() : Double.NaN);
      }
    }
  }

  @SuppressWarnings("ByteBufferBackingArray") // The constructor allocated them.
  private void flush() throws IOException {
    for (ByteBuffer strip : strips) {
      out.write(strip.array(), 0, strip.position());
      strip.clear();
    }
    left -= held;
    held = 0;
  }

  @Override
  public void close() throws IOException {
    out.close();
    if (left > 0) {
      throw new IllegalStateException("A tile was closed without " + left + " of its cells");
    }
  }
}
