package localgp.internal.table.raster;

import static mil.nga.tiff.util.TiffConstants.COMPRESSION_DEFLATE;
import static mil.nga.tiff.util.TiffConstants.PHOTOMETRIC_INTERPRETATION_BLACK_IS_ZERO;
import static mil.nga.tiff.util.TiffConstants.PLANAR_CONFIGURATION_PLANAR;
import static mil.nga.tiff.util.TiffConstants.PREDICTOR_FLOATINGPOINT;
import static mil.nga.tiff.util.TiffConstants.SAMPLE_FORMAT_FLOAT;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import localgp.internal.table.source.ColumnValues;
import localgp.internal.table.source.RowSink;
import mil.nga.tiff.FieldTagType;

/**
 * Streams cells into a compressed GeoTIFF, holding one strip of each band. The tags come first, so
 * that one read opens the file. They must say where each strip is, and Hadoop cannot go back to
 * fill them in, so the strips wait in a temporary file.
 */
final class TileSink implements RowSink {
  /** A larger file is a BigTIFF. */
  static final long LARGEST_TIFF = (1L << 32) - 1;

  private static final int STRIP_BYTES = 1 << 16;

  private final OutputStream out;
  private final MapLayout tile;
  private final int stripLines;
  private final double[][] strips;
  private final long largestTiff;
  private final StripPacker packer;
  private final FileChannel spool;
  private final OutputStream spooling;

  /** Of each strip, band by band as the tags list them. The file holds them from top to bottom. */
  private final long[] lengths;

  private int stripsDone;

  /** The cells that are not yet in the file. */
  private long left;

  private int held;

  TileSink(OutputStream out, MapLayout tile, long largestTiff) throws IOException {
    this.out = out;
    this.tile = tile;
    this.largestTiff = largestTiff;
    Frame frame = tile.frame();
    left = (long) frame.width() * frame.height();
    stripLines =
        Math.max(1, Math.min(frame.height(), STRIP_BYTES / tile.sampleBytes() / frame.width()));
    strips = new double[tile.bands().size()][stripCells()];
    lengths = new long[Math.multiplyExact(stripsDown(), strips.length)];
    spool =
        FileChannel.open(
            Files.createTempFile("localgp-tile", null),
            StandardOpenOption.READ,
            StandardOpenOption.WRITE,
            StandardOpenOption.DELETE_ON_CLOSE);
    spooling = new BufferedOutputStream(Channels.newOutputStream(spool), STRIP_BYTES);
    packer = new StripPacker(frame.width(), tile.sampleBytes());
  }

  private int stripsDown() {
    return (tile.frame().height() - 1) / stripLines + 1;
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
    tags.shorts(FieldTagType.BitsPerSample, repeat((long) Byte.SIZE * tile.sampleBytes(), bands));
    tags.shorts(FieldTagType.SampleFormat, repeat(SAMPLE_FORMAT_FLOAT, bands));
    if (bands > 1) {
      tags.shorts(FieldTagType.ExtraSamples, new long[bands - 1]);
    }
    tags.shorts(FieldTagType.Compression, COMPRESSION_DEFLATE);
    tags.shorts(FieldTagType.Predictor, PREDICTOR_FLOATINGPOINT);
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

  private void placeStrips(DirectoryWriter tags) {
    int down = stripsDown();
    long[] offsets = new long[lengths.length];
    tags.offsets(FieldTagType.StripOffsets, offsets);
    tags.offsets(FieldTagType.StripByteCounts, lengths);
    long position = tags.size();
    for (int strip = 0; strip < down; strip++) {
      for (int band = 0; band < strips.length; band++) {
        offsets[band * down + strip] = position;
        position += lengths[band * down + strip];
      }
    }
    tags.offsets(FieldTagType.StripOffsets, offsets);
  }

  @Override
  public void write(List<ColumnValues> columns, int rows) throws IOException {
    if (rows > left - held) {
      throw new IllegalStateException("A tile was given more cells than it has");
    }
    for (int from = 0, to; from < rows; from = to) {
      int full = (int) Math.min(left, stripCells());
      to = Math.min(rows, from + full - held);
      for (int band = 0; band < strips.length; band++) {
        add(columns.get(tile.bands().get(band).column()), band, from, to);
      }
      held += to - from;
      if (held == full) {
        flush();
      }
    }
  }

  private void add(ColumnValues values, int band, int from, int to) {
    double[] strip = strips[band];
    int shift = held - from;
    if (values.holdsDoubles()) {
      for (int row = from; row < to; row++) {
        strip[shift + row] = values.isNull(row) ? Double.NaN : values.getDouble(row);
      }
      return;
    }
    MapLayout.Source source = tile.bands().get(band);
    for (int row = from, end; row < to; row = end) {
      end = values.runEnd(row, to);
      double number =
          source.words().isEmpty()
              ? values.number(row, source.element())
              : source.words().indexOf(String.valueOf(values.get(row)));
      Arrays.fill(strip, shift + row, shift + end, number);
    }
  }

  private void flush() throws IOException {
    for (int band = 0; band < strips.length; band++) {
      lengths[band * stripsDown() + stripsDone] = packer.pack(strips[band], held, spooling);
    }
    stripsDone++;
    left -= held;
    held = 0;
  }

  @Override
  public void close() throws IOException {
    try (out;
        spool;
        packer) {
      if (left > 0) {
        throw new IllegalStateException("A tile was closed without " + left + " of its cells");
      }
      spooling.flush();
      DirectoryWriter small = tags(false);
      out.write((small.size() + spool.size() <= largestTiff ? small : tags(true)).toBytes());
      Channels.newInputStream(spool.position(0)).transferTo(out);
    }
  }
}
