package localgp.internal.table.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.CharacterCodingException;
import java.util.ArrayList;
import java.util.List;
import localgp.internal.table.source.Column;
import localgp.internal.table.source.Contents;
import localgp.internal.table.source.FileSegment;
import localgp.internal.table.source.Notation;
import localgp.internal.table.source.SourceFile;
import localgp.settings.BadInputException;
import org.apache.hadoop.conf.Configuration;

/** Decides from the head of a text file how all of it is read. */
public final class TextFile {
  private static final String DELIMITERS = ",;\t| ";
  private static final int FIRST_HEAD = 1 << 16;
  private static final int ENOUGH_ROWS = 20;

  private final SourceFile file;
  private final Configuration conf;
  private final TextOptions options;
  private final TextEncoding encoding;

  private TextFile(SourceFile file, Configuration conf, TextOptions options) throws IOException {
    this.file = file;
    this.conf = conf;
    this.options = options;
    this.encoding = TextEncoding.detect(file, conf, options.encoding());
  }

  /** The columns of a file, and segments of about the given size. */
  public static Contents inspect(
      SourceFile file, Configuration conf, TextOptions options, long segmentBytes)
      throws IOException {
    TextFile text = new TextFile(file, conf, options);
    try {
      return text.contents(text.layout(), segmentBytes);
    } catch (CharacterCodingException e) {
      throw text.encoding.refusal(file, e);
    }
  }

  /** Reads ever more of the head, until it shows enough rows. */
  private TextLayout layout() throws IOException {
    for (int size = FIRST_HEAD; ; size *= 8) {
      byte[] head;
      try (InputStream in = encoding.open(file, conf, 0)) {
        head = in.readNBytes(size);
      }
      boolean cut = head.length == size;
      TextLayout best = bestLayout(head, cut);
      boolean many = best.rows().size() >= ENOUGH_ROWS;
      boolean shortLines = best.top() != null && size > FIRST_HEAD && lines(head) > size / 1024;
      if (!cut || many || shortLines || size > RecordReader.LONGEST_RECORD) {
        if (cut && best.top() == null) {
          throw new BadInputException(
              file.label()
                  + " starts with a line longer than the limit of 16 MiB. Is it delimited text?");
        }
        return best;
      }
    }
  }

  private static int lines(byte[] head) {
    int lines = 0;
    for (byte each : head) {
      lines += each == '\n' || each == '\r' ? 1 : 0;
    }
    return lines;
  }

  private TextLayout bestLayout(byte[] head, boolean cut) throws IOException {
    String text = new String(head, ISO_8859_1);
    if (text.matches("(?s)\\s*(\\{\\s*\"|\\[\\s*[\\[{]\\s*[\"\\d\\[-]|<[?!]|<html).*")) {
      throw new BadInputException(
          file.label() + " looks like JSON, XML or HTML. Export the table as CSV or Parquet.");
    }
    String delimiters = DELIMITERS;
    if (options.delimiter() != null) {
      delimiters = options.delimiter().toString();
    } else if (text.matches("(?s)sep=[ -~\t][\r\n].*")) {
      delimiters = text.substring(4, 5);
    }
    TextLayout best = layout(head, cut, delimiters.charAt(0));
    boolean triedAbsent = text.indexOf(delimiters.charAt(0)) < 0;
    for (char delimiter : delimiters.substring(1).toCharArray()) {
      // All the delimiters that never occur give the same single column.
      boolean absent = text.indexOf(delimiter) < 0 && (delimiter != ' ' || text.indexOf('\t') < 0);
      if (!absent || !triedAbsent) {
        TextLayout other = layout(head, cut, delimiter);
        best = other.beats(best) ? other : best;
      }
      triedAbsent |= absent;
    }
    return best;
  }

  private TextLayout layout(byte[] head, boolean cut, char delimiter) throws IOException {
    char comment = options.comment() == null ? '#' : options.comment();
    Punctuation marks = new Punctuation(delimiter, options.quote(), options.backslash(), comment);
    List<SampleRow> sample = SampleRow.read(head, cut, marks, encoding.cellCharset(), options);
    return TextLayout.of(marks, sample, options.header());
  }

  private Contents contents(TextLayout layout, long segmentBytes) throws IOException {
    SampleRow top = layout.top();
    Integer headerLine = options.header();
    if (headerLine != null && headerLine > 0 && layout.header() == null) {
      throw new BadInputException(
          file.label() + " has no names on line " + headerLine + ". Check --header.");
    } else if (top == null) {
      throw new BadInputException(
          file.label() + " holds no table: it has neither a header nor a well-formed row.");
    }
    List<String> names = names(layout);
    Notation notation =
        new Notation(
            DecimalMark.of(layout, options, file.label()), options.thousands(), options.missing());
    Dialect dialect =
        new Dialect(encoding, layout.marks(), notation, names.size(), options.comment() != null);

    boolean headed = layout.header() != null;
    long start;
    long firstLine;
    try (InputStream in = encoding.open(file, conf, top.start())) {
      RecordReader reader = new RecordReader(in, top.start(), layout.marks());
      if (headed) {
        reader.next();
      }
      int skip = headed || headerLine == null ? options.skip() : 0;
      for (int line = 0; line < skip; line++) {
        reader.skipLine();
      }
      start = reader.offset();
      firstLine = top.line() + reader.lines();
    }
    String reading =
        "text divided by "
            + layout.marks().delimiterInWords()
            + (headed ? ", with its header on line " + top.line() : ", with no header")
            + " (--delimiter and --header say otherwise)";
    return new Contents(
        names.stream().map(Column::text).toList(),
        !headed,
        segments(dialect, start, segmentBytes),
        firstLine,
        reading,
        warnings(layout, top));
  }

  private List<String> names(TextLayout layout) {
    List<String> found = layout.names();
    // The same options serve every table, and a header that has one of the names knows their order.
    if (options.names().isEmpty()
        || (layout.header() != null
            && found.stream()
                .anyMatch(name -> options.names().stream().anyMatch(name::equalsIgnoreCase)))) {
      return found;
    } else if (options.names().size() == found.size()) {
      return options.names();
    } else if (layout.header() == null && options.names().size() < found.size()) {
      throw new BadInputException(
          String.format(
              "--column-names gives %s names, but %s has %s columns.",
              options.names().size(), file.label(), found.size()));
    }
    // Locations usually lack the last columns of the training data, or have a header of their own.
    return layout.header() == null ? options.names().subList(0, found.size()) : found;
  }

  private List<FileSegment> segments(Dialect dialect, long start, long segmentBytes) {
    long length = file.size() - encoding.mark() - start;
    long count =
        encoding.splittable() ? Math.max(1, (length + segmentBytes - 1) / segmentBytes) : 1;
    long step = length / count;
    List<FileSegment> segments = new ArrayList<>();
    for (long segment = 0; segment < count; segment++) {
      long end = segment + 1 == count ? Long.MAX_VALUE : start + (segment + 1) * step;
      segments.add(new TextSegment(file, dialect, start + segment * step, end, segment == 0));
    }
    return segments;
  }

  private List<String> warnings(TextLayout layout, SampleRow top) {
    List<String> warnings = new ArrayList<>();
    if (encoding.guessed() && encoding.charset().equals(TextEncoding.WINDOWS.name())) {
      warnings.add(
          file.label()
              + " is not UTF-8, and was read as Windows-1252. If its accents come out wrong, name"
              + " its --encoding.");
    }
    boolean titled =
        layout
            .filled()
            .anyMatch(row -> row.line() < top.line() && !row.cells().get(0).equals("sep="));
    if (options.header() == null && titled) {
      warnings.add(
          String.format(
              "%s: the table starts on line %s, and what is above it was taken as a title. If that"
                  + " is wrong, pass --header.",
              file.label(), top.line()));
    }
    if (layout.header() == null && options.header() == null && options.names().isEmpty()) {
      warnings.add(
          file.label()
              + " has no header, so its columns are V1, V2 and so on. Name them with"
              + " --column-names, or point to the header with --header.");
    }
    if (layout.hasRowWithin(options.skip())) {
      warnings.add(file.label() + ": --skip passes over a line that looks like a row of data.");
    }
    if (layout.shifted()) {
      warnings.add(
          file.label()
              + ": the header is one name short, so the first column was taken as row names.");
    }
    return warnings;
  }
}
