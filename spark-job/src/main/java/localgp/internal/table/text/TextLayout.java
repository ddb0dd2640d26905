package localgp.internal.table.text;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import localgp.internal.table.text.SampleRow.Look;
import org.jspecify.annotations.Nullable;

/**
 * Where the table lies in the head of a file, under one choice of delimiter. Only lines above the
 * header are ever passed over: each line below it must be a row, or the file is refused.
 */
final class TextLayout {
  private final Punctuation marks;
  private final List<SampleRow> rows;
  private final int commonWidth;
  private final List<SampleRow> body;
  private final int filledWidth;
  private final boolean[] numeric;
  private final @Nullable SampleRow header;

  /** Lays out a sample; {@code headerLine} is as in {@link TextOptions#header}. */
  TextLayout(Punctuation marks, List<SampleRow> rows, @Nullable Integer headerLine) {
    this.marks = marks;
    this.rows = rows;
    List<SampleRow> uncommented = rows.stream().filter(row -> !row.commented()).toList();
    int width = commonWidth(uncommented);
    this.commonWidth = width;
    this.body =
        uncommented.stream()
            .filter(row -> row.width() == width && row.count(Look.NUMBER) > 0)
            .toList();
    this.filledWidth = body.stream().mapToInt(SampleRow::filledWidth).max().orElse(width);
    this.numeric = numericColumns(body, width);
    if (headerLine == null) {
      this.header = findHeader();
    } else if (rows.isEmpty() || rows.get(0).line() != headerLine) {
      this.header = null;
    } else {
      this.header = rows.get(0).commented() ? rows.get(0).uncommented(marks) : rows.get(0);
    }
  }

  /** The width that holds the most numbers, with a bonus for one that a line of words shares. */
  private static int commonWidth(List<SampleRow> rows) {
    Map<Integer, Integer> numbers = new TreeMap<>();
    Set<Integer> headed = new HashSet<>();
    for (SampleRow row : rows) {
      numbers.merge(row.width(), row.count(Look.NUMBER), Integer::sum);
      if (row.count(Look.NUMBER) == 0 && row.count(Look.TEXT) > 0) {
        headed.add(row.width());
      }
    }
    return numbers.entrySet().stream()
        .max(
            Comparator.comparingInt(
                    (Map.Entry<Integer, Integer> each) ->
                        each.getValue() * (headed.contains(each.getKey()) ? 3 : 1))
                .thenComparing(Map.Entry::getKey))
        .map(Map.Entry::getKey)
        .orElse(0);
  }

  private static boolean[] numericColumns(List<SampleRow> body, int width) {
    boolean[] numeric = new boolean[width];
    for (int column = 0; column < width; column++) {
      int numbers = 0;
      int words = 0;
      for (SampleRow row : body) {
        numbers += row.look(column) == Look.NUMBER ? 1 : 0;
        words += row.look(column) == Look.TEXT ? 1 : 0;
      }
      numeric[column] = numbers > 0 && numbers >= words;
    }
    return numeric;
  }

  private @Nullable SampleRow findHeader() {
    List<SampleRow> above = rows.stream().takeWhile(row -> !isPlainData(row)).toList();
    List<SampleRow> fitting =
        above.stream().filter(row -> !row.commented() && couldBeHeader(row)).toList();
    SampleRow best = null;
    for (SampleRow row : fitting) {
      if (row.count(Look.NUMBER) == 0 && (best == null || isBetterHeader(row, best))) {
        best = row;
      }
    }
    if (best != null) {
      return best;
    } else if (!fitting.isEmpty()) {
      return fitting.get(0);
    } else if (!body.isEmpty() && isPandasNumbering(body.get(0))) {
      return body.get(0);
    }
    for (int at = above.size() - 1; at >= 0; at--) {
      if (above.get(at).commented()) {
        SampleRow row = above.get(at).uncommented(marks);
        if (row.count(Look.NUMBER) == 0 && row.width() >= filledWidth && couldBeHeader(row)) {
          return row;
        }
      }
    }
    return null;
  }

  private boolean isPlainData(SampleRow row) {
    return !row.commented()
        && row.width() == commonWidth
        && row.count(Look.NUMBER) > 0
        && !hasWordOverNumbers(row, 0);
  }

  private boolean hasWordOverNumbers(SampleRow row, int shift) {
    return IntStream.range(shift, commonWidth)
        .anyMatch(column -> numeric[column] && row.look(column - shift) == Look.TEXT);
  }

  private boolean couldBeHeader(SampleRow row) {
    if (row.hasFusedNumbers()) {
      return false;
    } else if (body.isEmpty()) {
      return row.count(Look.TEXT) > 0 && (row.width() == commonWidth || commonWidth == 0);
    }
    boolean fits =
        row.filledWidth() <= commonWidth
            && (row.width() >= commonWidth || row.filledWidth() >= filledWidth);
    if (fits) {
      return hasWordOverNumbers(row, 0);
    }
    // A header wider than its rows is still the header; the rows are then refused by their line.
    return (lacksRowNames(row) && hasWordOverNumbers(row, 1))
        || (!marks.aligned() && commonWidth > 1 && row.count(Look.TEXT) == commonWidth + 1);
  }

  /**
   * A later line of words beats a title, but a line of units or dashes does not beat a header. Of
   * two like lines in a row the first is the header, unless it reads as a sentence.
   */
  private boolean isBetterHeader(SampleRow later, SampleRow earlier) {
    if (body.isEmpty()) {
      return later.count(Look.TEXT) > earlier.count(Look.TEXT) + 1;
    }
    boolean fitsBetter = later.width() == commonWidth && earlier.width() != commonWidth;
    boolean units =
        later.cells().stream().allMatch(cell -> cell.matches("[\\[(].*[\\])]|\\P{L}*"))
            || later.cells().stream().filter(cell -> !cell.isBlank()).distinct().count()
                < later.count(Look.TEXT);
    int gain = later.count(Look.TEXT) - earlier.count(Look.TEXT);
    boolean title =
        later.line() > earlier.line() + 1
            || earlier.cells().stream().anyMatch(cell -> cell.strip().split(" +").length > 3);
    return gain > 0 || (!units && ((gain == 0 && title) || fitsBetter));
  }

  /** R's write.table leaves the column of row names out of the header. */
  private boolean lacksRowNames(SampleRow row) {
    if (body.isEmpty() || row.width() != commonWidth - 1 || filledWidth != commonWidth) {
      return false;
    }
    List<String> names = body.stream().map(each -> each.cells().get(0)).toList();
    // One name over lines such as 1,5 is a single column with decimal commas.
    boolean numbered =
        (row.width() > 1 || marks.delimiter() != ',')
            && names.stream().allMatch(name -> name.matches("\\d+"));
    return new HashSet<>(names).size() == names.size()
        && (numbered || body.stream().allMatch(each -> each.quoted() || each.look(0) == Look.TEXT));
  }

  /** pandas names columns 0, 1, 2 by default, after a blank for its index. */
  private boolean isPandasNumbering(SampleRow row) {
    return row.width() > 1
        && body.size() > 1
        && row.look(0) == Look.BLANK
        && countsFrom(row.cells().subList(1, row.width()), 0)
        && body.stream().skip(1).noneMatch(each -> each.look(0) == Look.BLANK);
  }

  private static boolean countsFrom(List<String> cells, int first) {
    return IntStream.range(0, cells.size())
        .allMatch(at -> cells.get(at).equals(Integer.toString(first + at)));
  }

  Punctuation marks() {
    return marks;
  }

  @Nullable SampleRow header() {
    return header;
  }

  /** The header, or else the first row; null if the sample is empty. */
  @Nullable SampleRow top() {
    if (header != null) {
      return header;
    }
    return rows.stream()
        .filter(row -> !row.commented() && row.width() == commonWidth)
        .filter(row -> row.filledWidth() > 0)
        .findFirst()
        .orElse(null);
  }

  /** The lines above the table that are not comments. */
  List<SampleRow> titles() {
    SampleRow top = top();
    return rows.stream()
        .takeWhile(row -> top != null && row.line() < top.line())
        .filter(row -> !row.commented() && row.filledWidth() > 0)
        .toList();
  }

  /** The sampled rows of the table that hold a number. */
  List<SampleRow> body() {
    return body.stream().filter(row -> header == null || row.line() > header.line()).toList();
  }

  /** Whether a row of data is among so many lines below the header. */
  boolean hasRowWithin(int lines) {
    return header != null
        && body().stream().anyMatch(row -> row.line() <= header.line() + lines && isPlainData(row));
  }

  /** Whether the header starts at the second column. */
  boolean shifted() {
    return header != null && lacksRowNames(header);
  }

  /** A name for each column: blank where the header has none, and V1, V2 and so on without one. */
  List<String> names() {
    if (header == null) {
      // One delimiter may close every line; any more are columns that start with missing values.
      int width = filledWidth == commonWidth - 1 ? filledWidth : commonWidth;
      return IntStream.rangeClosed(1, width).mapToObj(column -> "V" + column).toList();
    }
    List<String> names = new ArrayList<>(Collections.nCopies(shifted() ? 1 : 0, ""));
    header.cells().forEach(name -> names.add(FormulaGuard.remove(name.strip())));
    int width = Math.max(names.size() - header.width() + header.filledWidth(), 1);
    return names.subList(
        0, Math.min(names.size(), Math.max(width, body.isEmpty() ? 0 : filledWidth)));
  }

  /** How plausible this layout is: a header over several columns, over one, or none. */
  int rank() {
    if (header == null || header.filledWidth() > commonWidth) {
      return body.isEmpty() ? 0 : 2;
    } else if (body().isEmpty()) {
      return 1;
    }
    return names().size() > 1 ? 4 : 3;
  }

  /** How much of the sample this layout explains as numbers. */
  long numericLength() {
    return body().stream().mapToLong(SampleRow::numericLength).sum();
  }
}
