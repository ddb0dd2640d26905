package localgp.internal.table.text;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import localgp.internal.table.text.SampleRow.Look;
import org.jspecify.annotations.Nullable;

/** Finds the header among the lines above the first row of data. The first rule to answer wins. */
record HeaderRules(Punctuation marks, SampleBody body) {
  /** A column's name may be "mean sea level"; anything longer reads as a sentence. */
  private static final int WORDS_IN_A_NAME = 3;

  @Nullable SampleRow find(List<SampleRow> sample) {
    List<SampleRow> above = sample.stream().takeWhile(row -> !body.isData(row)).toList();
    List<SampleRow> fitting = above.stream().filter(row -> !row.commented() && fits(row)).toList();
    return lineOfWords(fitting)
        // Some names are numbers, such as years or wavelengths.
        .or(() -> fitting.stream().findFirst())
        .or(this::pandasNumbering)
        .or(() -> lastComment(above))
        .orElse(null);
  }

  /** Titles precede a header and units follow it, so neither the first nor the last will do. */
  private Optional<SampleRow> lineOfWords(List<SampleRow> fitting) {
    return fitting.stream()
        .filter(row -> !row.hasNumbers())
        .reduce((earlier, later) -> isTitleAbove(earlier, later) ? later : earlier);
  }

  /** pandas names columns 0, 1, 2 by default, after a blank for its index, which has no gaps. */
  private Optional<SampleRow> pandasNumbering() {
    List<SampleRow> rows = body.rows();
    boolean numbered =
        body.width() > 1
            && rows.size() > 1
            && rows.get(0).look(0) == Look.BLANK
            && IntStream.range(1, body.width())
                .allMatch(at -> rows.get(0).cells().get(at).equals(Integer.toString(at - 1)))
            && rows.stream().skip(1).noneMatch(row -> row.look(0) == Look.BLANK);
    return numbered ? Optional.of(rows.get(0)) : Optional.empty();
  }

  /** NumPy and gnuplot write the header as a comment. Unlike a remark, it names every column. */
  private Optional<SampleRow> lastComment(List<SampleRow> above) {
    return above.stream()
        .filter(SampleRow::commented)
        .map(row -> row.uncommented(marks))
        .filter(row -> !row.hasNumbers() && row.width() >= body.filledWidth() && fits(row))
        .reduce((earlier, later) -> later);
  }

  /** Whether a line has the shape of a header for the body. */
  private boolean fits(SampleRow row) {
    int width = body.width();
    if (row.hasFusedNumbers()) {
      return false;
    } else if (body.rows().isEmpty()) {
      return row.words() > 0 && (row.width() == width || width == 0);
    } else if (row.filledWidth() <= width
        && (row.width() >= width || row.filledWidth() >= body.filledWidth())) {
      // The widths agree, but for delimiters that close the header or the rows.
      return body.namesNumbers(row, 0);
    }
    // With a name too many it is still the header, so that the short rows are refused by their
    // line. Between spaces, any sentence might have that many words.
    boolean oneTooMany = !marks.aligned() && width > 1 && row.words() == width + 1;
    return oneTooMany || (omitsRowNames(row) && body.namesNumbers(row, 1));
  }

  private boolean isTitleAbove(SampleRow earlier, SampleRow later) {
    if (body.rows().isEmpty()) {
      // The later line may be a row of text, with a word where the header has a blank for an index.
      return later.words() > earlier.words() + 1;
    } else if (later.words() > earlier.words()) {
      // A title fills fewer cells than a header.
      return true;
    }
    boolean setApart = later.line() > earlier.line() + 1;
    boolean sentence =
        earlier.cells().stream()
            .anyMatch(cell -> cell.strip().split(" +").length > WORDS_IN_A_NAME);
    boolean misfit = earlier.width() != body.width() && later.width() == body.width();
    return !isUnits(later)
        && (misfit || (later.words() == earlier.words() && (setApart || sentence)));
  }

  /** Units are in brackets or have no letters, as in a rule of dashes; or else they repeat. */
  private static boolean isUnits(SampleRow row) {
    return row.cells().stream().allMatch(cell -> cell.matches("[\\[(].*[\\])]|\\P{L}*"))
        || row.cells().stream().filter(cell -> !cell.isBlank()).distinct().count() < row.words();
  }

  /** R's write.table gives no name to its row names, which are distinct words or whole numbers. */
  boolean omitsRowNames(SampleRow header) {
    List<SampleRow> rows = body.rows();
    if (rows.isEmpty()
        || header.width() != body.width() - 1
        || body.filledWidth() != body.width()) {
      return false;
    }
    List<String> names = rows.stream().map(row -> row.cells().get(0)).distinct().toList();
    // One name over lines such as 1,5 is a single column with decimal commas.
    boolean decimalCommas = header.width() == 1 && marks.delimiter() == ',';
    return names.size() == rows.size()
        && (rows.stream().allMatch(row -> row.quoted() || row.look(0) == Look.TEXT)
            || (!decimalCommas && names.stream().allMatch(name -> name.matches("\\d+"))));
  }
}
