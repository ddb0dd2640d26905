package localgp.internal.table.text;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Divides bytes into records and fields. Unlike the CSV libraries it knows each record's byte
 * offset, which lets a file be read in segments, and it makes no string of a number.
 */
final class RecordReader {
  /** The most bytes in a record. */
  static final int LONGEST_RECORD = 16 << 20;

  private static final int NEEDS_MORE = -1;
  private static final int NO_MARK = 256;
  private static final byte DOS_END_OF_FILE = 0x1a;

  private final InputStream in;
  private final int delimiter;
  private final int quote;
  private final int comment;
  private final boolean aligned;
  private final boolean backslash;

  private byte[] buffer = new byte[1 << 16];
  private long bufferOffset;
  private int position;
  private int limit;
  private boolean exhausted;

  private int[] starts = new int[16];
  private int[] ends = new int[16];
  private boolean[] quoted = new boolean[16];
  private int fields;
  private boolean commented;
  private @Nullable String problem;
  private int innerLines;
  private long line;
  private long lines;

  /** Reads from a stream that stands at the given offset of its text. */
  RecordReader(InputStream in, long offset, Punctuation marks) {
    this.in = in;
    this.bufferOffset = offset;
    this.delimiter = marks.delimiter();
    this.quote = marks.quote() == TextOptions.NONE ? NO_MARK : marks.quote();
    this.comment = marks.comment() == TextOptions.NONE ? NO_MARK : marks.comment();
    this.aligned = marks.aligned();
    this.backslash = marks.backslash();
  }

  /** Moves to the next record, which may be blank, a comment or malformed. */
  boolean next() throws IOException {
    line = lines;
    while (position < limit || !exhausted) {
      int end = parse();
      if (end - position > LONGEST_RECORD
          || (end == NEEDS_MORE && limit - position > LONGEST_RECORD)) {
        problem =
            "is longer than the limit of 16 MiB. Look for a quote that is never closed, or convert"
                + " the file to Parquet.";
      } else if (end == NEEDS_MORE) {
        fill();
        continue;
      }
      if (problem == null) {
        position = end;
        lines += 1 + innerLines;
      } else {
        fields = 0;
        skipLine();
      }
      return true;
    }
    return false;
  }

  /** Moves past the next line end, whatever the quotes. */
  void skipLine() throws IOException {
    lines++;
    while (true) {
      while (position < limit && !isLineEnd(buffer[position])) {
        position++;
      }
      int end = afterLineEnd(position);
      if (end != NEEDS_MORE) {
        position = end;
        return;
      }
      fill();
    }
  }

  private void fill() throws IOException {
    System.arraycopy(buffer, position, buffer, 0, limit - position);
    bufferOffset += position;
    limit -= position;
    position = 0;
    if (limit == buffer.length) {
      buffer = Arrays.copyOf(buffer, Math.min(2 * limit, LONGEST_RECORD + 2));
    }
    limit += in.readNBytes(buffer, limit, buffer.length - limit);
    exhausted = limit < buffer.length;
  }

  /** Finds the fields of the record at the position, and returns its end. */
  private int parse() {
    fields = 0;
    innerLines = 0;
    problem = null;
    int at = skipPadding(position);
    commented = at < limit && buffer[at] == comment;
    if (at == limit || isLineEnd(buffer[at])) {
      return afterLineEnd(at);
    }
    while (true) {
      at = at < limit && buffer[at] == quote ? quotedField(at) : bareField(at);
      if (at == NEEDS_MORE || problem != null) {
        return at;
      }
      int next = skipPadding(at);
      if (next == limit || isLineEnd(buffer[next])) {
        return afterLineEnd(next);
      } else if (aligned ? next > at : buffer[next] == delimiter) {
        at = aligned ? next : skipPadding(next + 1);
      } else {
        problem =
            "has text after a closing quote. Pass --escape backslash if the file writes quotes as"
                + " \\\", or --quote none if its quotes are ordinary text.";
        return next;
      }
    }
  }

  private int bareField(int start) {
    byte[] bytes = buffer;
    int at = start;
    while (at < limit) {
      byte next = bytes[at];
      if (next == delimiter || (next <= '\r' && (isLineEnd(next) || (aligned && next == '\t')))) {
        break;
      }
      at++;
    }
    int end = at;
    while (end > start && isPadding(bytes[end - 1])) {
      end--;
    }
    addField(start, end, false);
    return at;
  }

  private int quotedField(int opening) {
    boolean escaped = false;
    for (int at = opening + 1; at < limit; at++) {
      byte next = buffer[at];
      if (at + 1 == limit && !exhausted) {
        return NEEDS_MORE;
      }
      int following = at + 1 < limit ? buffer[at + 1] : NO_MARK;
      if (isLineEnd(next)) {
        if (commented) {
          problem = "is a comment.";
          return at;
        }
        innerLines += next == '\r' && following == '\n' ? 0 : 1;
      } else if (!escaped && next == quote && following != quote) {
        addField(opening + 1, at, true);
        return at + 1;
      }
      escaped = !escaped && escapes(next, following);
    }
    if (!exhausted) {
      return NEEDS_MORE;
    }
    problem =
        "opens a quote that is never closed. Mend it, or pass --quote none if quotes are ordinary"
            + " text.";
    return limit;
  }

  private boolean escapes(int first, int second) {
    return (first == quote && second == quote)
        || (backslash && first == '\\' && (second == quote || second == '\\'));
  }

  private void addField(int start, int end, boolean inQuotes) {
    if (fields == starts.length) {
      starts = Arrays.copyOf(starts, 2 * fields);
      ends = Arrays.copyOf(ends, 2 * fields);
      quoted = Arrays.copyOf(quoted, 2 * fields);
    }
    starts[fields] = start;
    ends[fields] = end;
    quoted[fields++] = inQuotes;
  }

  private int afterLineEnd(int at) {
    if (at == limit || (buffer[at] == '\r' && at + 1 == limit)) {
      return exhausted ? limit : NEEDS_MORE;
    }
    return buffer[at] == '\r' && buffer[at + 1] == '\n' ? at + 2 : at + 1;
  }

  private int skipPadding(int from) {
    int at = from;
    while (at < limit && isPadding(buffer[at])) {
      at++;
    }
    return at;
  }

  private boolean isPadding(byte next) {
    return next == ' ' || (next == '\t' && delimiter != '\t') || next == DOS_END_OF_FILE;
  }

  private static boolean isLineEnd(byte next) {
    return next == '\n' || next == '\r';
  }

  /** The offset at which the next record starts. */
  long offset() {
    return bufferOffset + position;
  }

  /** The lines before the current record. */
  long line() {
    return line;
  }

  /** The lines before the next record. */
  long lines() {
    return lines;
  }

  /** What is wrong with the current record, as the rest of a sentence about its line. */
  @Nullable String problem() {
    return problem;
  }

  /** Whether the current record starts with the comment mark. */
  boolean commented() {
    return commented;
  }

  /** The fields of the current record; none if it is blank or malformed. */
  int fields() {
    return fields;
  }

  /** The fields up to the last one that is not empty. */
  int filledFields() {
    int filled = fields;
    while (filled > 0 && starts[filled - 1] == ends[filled - 1]) {
      filled--;
    }
    return filled;
  }

  byte[] buffer() {
    return buffer;
  }

  int start(int field) {
    return starts[field];
  }

  int end(int field) {
    return ends[field];
  }

  boolean quoted(int field) {
    return quoted[field];
  }

  /** A field's bytes, with its escapes undone. */
  byte[] bytes(int field) {
    byte[] bytes = Arrays.copyOfRange(buffer, starts[field], ends[field]);
    if (!quoted[field]) {
      return bytes;
    }
    int length = 0;
    int at = 0;
    while (at < bytes.length) {
      at += at + 1 < bytes.length && escapes(bytes[at], bytes[at + 1]) ? 1 : 0;
      bytes[length++] = bytes[at++];
    }
    return length == bytes.length ? bytes : Arrays.copyOf(bytes, length);
  }
}
