package localgp.internal.table.text;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where the table lies in the head of a file, under one choice of delimiter. Only lines above the
 * header are ever passed over: each line below it must be a row, or the file is refused.
 */
record TextLayout(
    Punctuation marks, List<SampleRow> sample, SampleBody body, @Nullable SampleRow header) {
  /** How much of a table a delimiter finds, from least to most. */
  private enum Finding {
    NOTHING,
    HEADER_ALONE,
    ROWS_ALONE,
    ONE_NAMED_COLUMN,
    NAMED_COLUMNS
  }

  /** Lays out a sample; {@code headerLine} is as in {@link TextOptions#header}. */
  static TextLayout of(Punctuation marks, List<SampleRow> sample, @Nullable Integer headerLine) {
    SampleBody body = SampleBody.of(sample);
    SampleRow header = null;
    if (headerLine == null) {
      header = new HeaderRules(marks, body).find(sample);
    } else if (!sample.isEmpty() && sample.get(0).line() == headerLine) {
      header = sample.get(0).commented() ? sample.get(0).uncommented(marks) : sample.get(0);
    }
    return new TextLayout(marks, sample, body, header);
  }

  /** The header, or else the first row; null if the sample is empty. */
  @Nullable SampleRow top() {
    return header != null
        ? header
        : filled().filter(row -> row.width() == body.width()).findFirst().orElse(null);
  }

  /** The lines that are neither comments nor empty. */
  Stream<SampleRow> filled() {
    return sample.stream().filter(row -> !row.commented() && row.filledWidth() > 0);
  }

  /** The sampled rows of the table that hold a number. */
  List<SampleRow> rows() {
    return body.rows().stream()
        .filter(row -> header == null || row.line() > header.line())
        .toList();
  }

  /** Whether a row of data is among so many lines below the header. */
  boolean hasRowWithin(int lines) {
    return header != null
        && rows().stream().anyMatch(row -> row.line() <= header.line() + lines && body.isData(row));
  }

  /** Whether the header starts at the second column. */
  boolean shifted() {
    return header != null && new HeaderRules(marks, body).omitsRowNames(header);
  }

  /** A name for each column: blank where the header has none, and V1, V2 and so on without one. */
  List<String> names() {
    if (header == null) {
      // One delimiter may close every line; any more are columns that start with missing values.
      int width = body.filledWidth() == body.width() - 1 ? body.filledWidth() : body.width();
      return IntStream.rangeClosed(1, width).mapToObj(column -> "V" + column).toList();
    }
    // Blank names at the end are closing delimiters, unless there are values under them.
    int shift = shifted() ? 1 : 0;
    int width =
        Math.max(shift + header.filledWidth(), body.rows().isEmpty() ? 1 : body.filledWidth());
    return Stream.concat(Stream.of("").limit(shift), header.cells().stream())
        .map(name -> FormulaGuard.remove(name.strip()))
        .limit(width)
        .toList();
  }

  /** Whether its delimiter explains the head better than a more usual one, which wins a tie. */
  boolean beats(TextLayout usual) {
    long mine = numericLength();
    long theirs = usual.numericLength();
    if (SampleBody.outweighs(mine, theirs) || SampleBody.outweighs(theirs, mine)) {
      return mine > theirs;
    } else if (finding() != usual.finding()) {
      return finding().compareTo(usual.finding()) > 0;
    } else if (marks.aligned() && usual.names().size() > 1) {
      // Spaces also divide the words within fields, so more columns prove nothing. They include
      // tabs, and beat them only where bare rows mix the two.
      return usual.marks.delimiter() == '\t'
          ? usual.header == null && rows().size() > usual.rows().size()
          : mine > theirs;
    }
    // Without any numbers, the delimiter that divides anything is the likelier.
    return mine == 0 ? names().size() > usual.names().size() : mine > theirs;
  }

  private Finding finding() {
    if (header == null || header.filledWidth() > body.width()) {
      return body.rows().isEmpty() ? Finding.NOTHING : Finding.ROWS_ALONE;
    } else if (rows().isEmpty()) {
      return Finding.HEADER_ALONE;
    }
    return names().size() > 1 ? Finding.NAMED_COLUMNS : Finding.ONE_NAMED_COLUMN;
  }

  /** Characters are counted, as a wrong delimiter can cut one number into two. */
  private long numericLength() {
    return rows().stream().mapToLong(SampleRow::numericLength).sum();
  }
}
