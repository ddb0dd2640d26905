package localgp.internal.table.raster;

import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.List;
import localgp.internal.table.source.RowSink;
import localgp.settings.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * A map to be written, as tiles of whole lines. Its bands hold floats or doubles, and NaN for no
 * data.
 */
public record MapLayout(Frame frame, @Nullable Crs crs, List<Source> bands, boolean float32)
    implements Serializable {
  private static final long LONGEST_LINE = 256 << 20;

  /**
   * A band, and where its values are in the rows that are written.
   *
   * @param element its place in the column's lists, or -1 if the column holds plain numbers.
   * @param words if the column holds text, its values: each is written as its place here
   */
  public record Source(String name, int column, int element, List<String> words)
      implements Serializable {
    public Source(String name, int column, int element) {
      this(name, column, element, List.of());
    }
  }

  public MapLayout {
    if (bands.size() > Character.MAX_VALUE
        || (long) frame.width() * bands.size() * Double.BYTES > LONGEST_LINE) {
      throw BadInputException.of(
          "A map %,d cells wide cannot have %,d bands: the limits are 65,535 bands, and 256 MiB for"
              + " one line of them all. Choose another {format}.",
          frame.width(), bands.size());
    }
  }

  int sampleBytes() {
    return float32 ? Float.BYTES : Double.BYTES;
  }

  public List<String> names() {
    return bands.stream().map(Source::name).toList();
  }

  /** Starts the tile that has so many lines, from the one numbered {@code first}. */
  public RowSink open(OutputStream out, int first, int lines) throws IOException {
    return new TileSink(
        out, new MapLayout(frame.lines(first, lines), crs, bands, float32), TileSink.LARGEST_TIFF);
  }
}
