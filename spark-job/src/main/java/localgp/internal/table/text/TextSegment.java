package localgp.internal.table.text;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import localgp.internal.table.source.Cell;
import localgp.internal.table.source.Cursor;
import localgp.internal.table.source.FileSegment;
import localgp.internal.table.source.MalformedLine;
import localgp.internal.table.source.Notation;
import localgp.internal.table.source.ScannedSpan;
import localgp.internal.table.source.SourceFile;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/**
 * The records that start in a range of offsets. Unless its start is exact, a segment guesses that
 * the next line end also ends a record. Within quotes it does not, which the driver sees from where
 * the previous segment ended, and then corrects.
 */
record TextSegment(SourceFile file, Dialect dialect, long start, long end, boolean exact)
    implements FileSegment {

  @Override
  public Cursor open(Configuration conf, int[] columns) throws IOException {
    long offset = exact ? start : start - 1;
    InputStream in = dialect.encoding().open(file, conf, offset);
    RecordReader reader = new RecordReader(in, offset, dialect.marks());
    if (!exact) {
      reader.skipLine();
    }
    return new Rows(in, reader, columns);
  }

  @Override
  public FileSegment startingAt(long offset) {
    return new TextSegment(file, dialect, offset, end, true);
  }

  private final class Rows implements Cursor {
    private final InputStream in;
    private final RecordReader reader;
    private final int[] columns;
    private final long firstOffset;
    private final long firstLine;
    private final Notation notation = dialect.notation();
    private final Charset charset = dialect.encoding().cellCharset();
    private final Cell scratch = new Cell();
    private long guessedLine = -1;

    Rows(InputStream in, RecordReader reader, int[] columns) {
      this.in = in;
      this.reader = reader;
      this.columns = columns;
      this.firstOffset = reader.offset();
      this.firstLine = reader.lines();
    }

    @Override
    public boolean next() throws IOException {
      try {
        while (reader.offset() < end && reader.next()) {
          if (isRow()) {
            requireText();
            return true;
          }
        }
        return false;
      } catch (CharacterCodingException e) {
        throw dialect.encoding().refusal(file, e);
      }
    }

    private boolean isRow() throws MalformedLine {
      int width = dialect.width();
      boolean fits = reader.fields() >= width && reader.filledFields() <= width;
      if (reader.commented()) {
        return fits && !dialect.alwaysComment() && looksLikeRow();
      }
      String problem = reader.problem();
      if (problem != null) {
        throw new MalformedLine(problem);
      } else if (fits || reader.filledFields() == 0) {
        return fits;
      }
      int found = reader.fields() < width ? reader.fields() : reader.filledFields();
      throw new MalformedLine(
          String.format(
              "has %s field%s divided by %s, but the table has %s columns. Mend or remove the"
                  + " line; text that holds the delimiter needs quotes.",
              found, found == 1 ? "" : "s", dialect.marks().delimiterInWords(), width));
    }

    /** An id such as #12, a colour or Excel's #N/A can start a row as well as a comment. */
    private boolean looksLikeRow() {
      if (dialect.marks().aligned() && reader.end(0) - reader.start(0) == 1) {
        return false;
      }
      for (int field = 0; field < dialect.width(); field++) {
        readField(field, scratch);
        if (scratch.kind() != Cell.Kind.TEXT) {
          return true;
        }
      }
      return false;
    }

    /** Checks the fields that hold more than ASCII, so that decoding cannot fail later. */
    private void requireText() throws MalformedLine {
      byte[] bytes = reader.buffer();
      int all = 0;
      for (int at = reader.start(0), last = reader.end(reader.fields() - 1); at < last; at++) {
        all |= bytes[at];
      }
      for (int column = 0; all < 0 && column < columns.length; column++) {
        byte[] field = reader.bytes(columns[column]);
        if (TextEncoding.decode(field, charset) != null) {
          continue;
        }
        if (!dialect.encoding().guessed()
            || TextEncoding.decodeMixed(field, charset).indexOf('\ufffd') >= 0) {
          throw new MalformedLine("is not valid " + charset + ". Name the file's --encoding.");
        }
        guessedLine = guessedLine < 0 ? line() : guessedLine;
      }
    }

    @Override
    public void read(int column, Cell cell) {
      readField(columns[column], cell);
    }

    private void readField(int field, Cell cell) {
      if (!notation.readNumber(reader.buffer(), reader.start(field), reader.end(field), cell)) {
        notation.read(text(field), cell);
      }
    }

    @Override
    public @Nullable Object value(int column) {
      int field = columns[column];
      return reader.start(field) == reader.end(field) && !reader.quoted(field) ? null : text(field);
    }

    private String text(int field) {
      return TextEncoding.decodeMixed(reader.bytes(field), charset);
    }

    @Override
    public long line() {
      return reader.line() - firstLine;
    }

    @Override
    public ScannedSpan span() {
      return new ScannedSpan(firstOffset, reader.offset(), reader.lines() - firstLine, guessedLine);
    }

    @Override
    public void close() throws IOException {
      in.close();
    }
  }
}
