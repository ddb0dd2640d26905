package localgp.internal.table.scan;

import java.io.IOException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import localgp.internal.table.source.Cell;
import localgp.internal.table.source.Cursor;
import localgp.internal.table.source.FileSegment;
import localgp.internal.table.source.Notation;
import localgp.internal.table.source.ScannedSpan;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/**
 * A file's segment whose columns are addressed as the table's.
 *
 * @param origin what all the segments of its file share
 */
public record TableSegment(Origin origin, FileSegment segment) implements FileSegment {

  /**
   * A file within its table.
   *
   * @param label its path, for messages
   * @param text whether it has lines rather than rows
   * @param firstLine the number of the line or row at which its first segment starts
   * @param positions where each of the table's columns is in it, or -1
   * @param constants the values that its folders give to some of the table's columns
   */
  record Origin(
      String label,
      boolean text,
      long firstLine,
      List<Integer> positions,
      Map<Integer, String> constants)
      implements Serializable {

    String place(long line) {
      return label + (text ? ", line " : ", row ") + line;
    }
  }

  /** Opens the table's columns at the given positions, of which none is repeated. */
  @Override
  public Cursor open(Configuration conf, int[] columns) throws IOException {
    int[] inFile = Arrays.stream(columns).map(origin.positions::get).toArray();
    int[] present = Arrays.stream(inFile).filter(position -> position >= 0).toArray();
    Cursor file = segment.open(conf, present);
    return present.length == columns.length ? file : new Padded(file, columns, inFile);
  }

  @Override
  public TableSegment startingAt(long offset) {
    return new TableSegment(origin, segment.startingAt(offset));
  }

  /** Adds the columns that the file lacks: constant, or else missing. */
  private final class Padded implements Cursor {
    private final Cursor file;
    private final int[] opened;
    private final String[] constants;

    Padded(Cursor file, int[] columns, int[] inFile) {
      this.file = file;
      opened = new int[columns.length];
      constants = new String[columns.length];
      int next = 0;
      for (int at = 0; at < columns.length; at++) {
        opened[at] = inFile[at] < 0 ? -1 : next++;
        constants[at] = origin.constants.getOrDefault(columns[at], "");
      }
    }

    @Override
    public boolean next() throws IOException {
      return file.next();
    }

    @Override
    public void read(int column, Cell cell) {
      if (opened[column] < 0) {
        Notation.STANDARD.read(constants[column], cell);
      } else {
        file.read(opened[column], cell);
      }
    }

    @Override
    public @Nullable Object value(int column) {
      if (opened[column] >= 0) {
        return file.value(opened[column]);
      }
      return constants[column].isEmpty() ? null : constants[column];
    }

    @Override
    public long line() {
      return file.line();
    }

    @Override
    public ScannedSpan span() {
      return file.span();
    }

    @Override
    public void close() throws IOException {
      file.close();
    }
  }
}
