package localgp.internal.table.text;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import localgp.internal.table.source.Cell;
import localgp.internal.table.source.Notation;

/**
 * A record from the head of a file, as one choice of delimiter divides it.
 *
 * @param line its number, from 1
 * @param start its offset
 * @param cells its fields
 * @param looks what each field looks like
 * @param quoted whether its first field is in quotes
 * @param commented whether it starts with the comment mark
 */
record SampleRow(
    long line,
    long start,
    List<String> cells,
    List<Look> looks,
    boolean quoted,
    boolean commented) {
  private static final int ROWS = 500;
  private static final Notation COMMAS = new Notation(',', Notation.UNGROUPED, List.of());
  private static final Pattern DECIMAL_COMMA = Pattern.compile("\\d,\\d");
  private static final Pattern GROUPED =
      Pattern.compile("[+-]?\\d{1,3}(([.,' ])\\d{3})(\\2\\d{3})*((?!\\2)[.,]\\d+)?");

  /** What a field looks like before the decimal mark is known. */
  enum Look {
    BLANK,
    MISSING,
    NUMBER,
    TEXT
  }

  /** The first records that are not blank; without the last one, if the head is cut. */
  static List<SampleRow> read(
      byte[] head, boolean cut, Punctuation marks, Charset charset, TextOptions options)
      throws IOException {
    RecordReader reader = new RecordReader(new ByteArrayInputStream(head), 0, marks);
    Notation points = new Notation('.', Notation.UNGROUPED, options.missing());
    List<SampleRow> rows = new ArrayList<>();
    long firstLine = options.header() == null ? 1 : options.header();
    if (firstLine == 0) {
      firstLine = 1L + options.skip();
    }
    while (reader.lines() + 1 < firstLine && reader.offset() < head.length) {
      reader.skipLine();
    }
    int wanted = ROWS;
    for (long start = reader.offset(); wanted > 0 && reader.next(); start = reader.offset()) {
      if (reader.fields() > 0 && !(cut && reader.offset() == head.length)) {
        rows.add(of(reader, start, charset, points));
        wanted -= reader.commented() ? 0 : 1;
      }
    }
    return rows;
  }

  private static SampleRow of(RecordReader reader, long start, Charset charset, Notation points) {
    List<String> cells = new ArrayList<>();
    List<Look> looks = new ArrayList<>();
    Cell cell = new Cell();
    for (int field = 0; field < reader.fields(); field++) {
      String text = TextEncoding.decodeMixed(reader.bytes(field), charset);
      cells.add(text);
      looks.add(look(text, points, cell));
    }
    return new SampleRow(
        reader.line() + 1, start, cells, looks, reader.quoted(0), reader.commented());
  }

  private static Look look(String text, Notation points, Cell cell) {
    if (text.isBlank()) {
      return Look.BLANK;
    }
    points.read(text, cell);
    if (cell.kind() == Cell.Kind.TEXT && DECIMAL_COMMA.matcher(text).find()) {
      COMMAS.read(text, cell);
    }
    return switch (cell.kind()) {
      case MISSING -> Look.MISSING;
      case INTEGER, NUMBER, TIME -> Look.NUMBER;
      case BOOLEAN -> Look.TEXT;
      case TEXT -> GROUPED.matcher(text).matches() ? Look.NUMBER : Look.TEXT;
    };
  }

  int width() {
    return cells.size();
  }

  /** The width without the blank fields at the end. */
  int filledWidth() {
    int width = width();
    while (width > 0 && looks.get(width - 1) == Look.BLANK) {
      width--;
    }
    return width;
  }

  Look look(int field) {
    return field < looks.size() ? looks.get(field) : Look.BLANK;
  }

  int count(Look look) {
    return Collections.frequency(looks, look);
  }

  int words() {
    return count(Look.TEXT);
  }

  boolean hasNumbers() {
    return looks.contains(Look.NUMBER);
  }

  /** Whether some field is several numbers, so that another delimiter divides this line. */
  boolean hasFusedNumbers() {
    Cell cell = new Cell();
    return cells.stream()
        .map(text -> text.strip().split("[\\s;|]+", -1))
        .anyMatch(
            parts ->
                parts.length > 1
                    && Arrays.stream(parts)
                        .allMatch(part -> look(part, Notation.STANDARD, cell) != Look.TEXT));
  }

  /** The characters of its numbers, each with its delimiter. */
  int numericLength() {
    int length = 0;
    for (int field = 0; field < width(); field++) {
      length += looks.get(field) == Look.NUMBER ? cells.get(field).length() + 1 : 0;
    }
    return length;
  }

  /** This comment as a header, the way NumPy and gnuplot write one. */
  SampleRow uncommented(Punctuation marks) {
    List<String> names = new ArrayList<>(cells);
    List<Look> newLooks = new ArrayList<>(looks);
    String first = names.get(0).replaceFirst(Pattern.quote("" + marks.comment()) + "+", "").strip();
    if (!first.isEmpty()) {
      names.set(0, first.replaceFirst("^\"(.*)\"$", "$1"));
      newLooks.set(0, look(first, Notation.STANDARD, new Cell()));
    } else if (marks.aligned()) {
      names.remove(0);
      newLooks.remove(0);
    }
    return new SampleRow(line, start, names, newLooks, quoted, true);
  }
}
