package localgp.internal.table.text;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.summingInt;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import localgp.internal.table.text.SampleRow.Look;

/**
 * The sampled rows that hold the table's numbers. They are found first, and the header from them.
 *
 * @param width the number of fields in each of them
 * @param filledWidth the same, without the columns at the end that are blank throughout
 * @param numeric the columns that hold numbers, and no more words than numbers
 */
record SampleBody(List<SampleRow> rows, int width, int filledWidth, List<Integer> numeric) {
  static SampleBody of(List<SampleRow> sample) {
    List<SampleRow> lines = sample.stream().filter(row -> !row.commented()).toList();
    int width = width(lines);
    List<SampleRow> rows =
        lines.stream().filter(row -> row.width() == width && row.hasNumbers()).toList();
    return new SampleBody(
        rows,
        width,
        rows.stream().mapToInt(SampleRow::filledWidth).max().orElse(width),
        IntStream.range(0, width).filter(column -> isNumeric(rows, column)).boxed().toList());
  }

  /**
   * Whether one amount of numbers outweighs a header over another. A header is the better evidence,
   * but a few stray lines can look like one with its rows: they then hold a small part of the
   * numbers, which is taken as under a fifth.
   */
  static boolean outweighs(long numbers, long underHeader) {
    return numbers > 4 * underHeader;
  }

  /**
   * The width that holds most numbers, unless a line of words vouches for another. So a short file
   * with an overlong row is refused by that line, and is not read as a table of that row alone.
   */
  private static int width(List<SampleRow> lines) {
    Map<Integer, Integer> numbers =
        lines.stream()
            .collect(groupingBy(SampleRow::width, summingInt(row -> row.count(Look.NUMBER))));
    ToIntFunction<Integer> held = width -> numbers.getOrDefault(width, 0);
    Comparator<Integer> fuller = Comparator.comparingInt(held).thenComparingInt(width -> width);
    int fullest = numbers.keySet().stream().max(fuller).orElse(0);
    int headed =
        lines.stream()
            .filter(row -> !row.hasNumbers() && row.words() > 0)
            .map(SampleRow::width)
            .max(fuller)
            .orElse(fullest);
    boolean headerless =
        held.applyAsInt(headed) == 0
            || outweighs(held.applyAsInt(fullest), held.applyAsInt(headed));
    return headerless ? fullest : headed;
  }

  private static boolean isNumeric(List<SampleRow> rows, int column) {
    long numbers = rows.stream().filter(row -> row.look(column) == Look.NUMBER).count();
    return numbers > 0
        && numbers >= rows.stream().filter(row -> row.look(column) == Look.TEXT).count();
  }

  /** Whether a line can be nothing but a row, so that the header must be above it. */
  boolean isData(SampleRow row) {
    return !row.commented() && row.width() == width && row.hasNumbers() && !namesNumbers(row, 0);
  }

  /** Whether a line, moved right by so many columns, has a word over a column of numbers. */
  boolean namesNumbers(SampleRow row, int shift) {
    return numeric.stream().anyMatch(at -> at >= shift && row.look(at - shift) == Look.TEXT);
  }
}
