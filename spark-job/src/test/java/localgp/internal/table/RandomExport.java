package localgp.internal.table;

import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/** A random table, and its text under random habits of the programs that save tables. */
final class RandomExport {
  private static final List<String> NAMES =
      List.of("x", "y", "x.1", "sea level", "Höhe", "T (K)", "a,b", "p;q", "`z`", "2nd", "rate_%");
  private static final List<String> WORDS =
      List.of("north", "Zürich", "a b", "a, b", "5; 6", "say \"x\"", "two\nlines", "it's", "p|q");

  private final Random random;
  private final String delimiter;
  private final boolean decimalComma;
  private final boolean quoteAll;
  private final String padding;
  private final String lineEnd;
  private final int textColumn;
  private final List<String> names = new ArrayList<>();
  private final List<List<Object>> rows = new ArrayList<>();
  private final StringBuilder text = new StringBuilder();

  RandomExport(Random random) {
    this.random = random;
    delimiter = pick(",", ",", ";", ";", "\t", "|", " ", "   ");
    decimalComma = (delimiter.equals(";") || delimiter.equals("\t")) && random.nextBoolean();
    quoteAll = sometimes();
    padding = sometimes() ? " " : "";
    lineEnd = pick("\n", "\r\n", "\r");
    int width = random.nextInt(2, 7);
    textColumn = random.nextInt(2 * width);
    boolean headed = !sometimes() || textColumn < width;
    if (sometimes()) {
      // Where there is no header, a comment with a word for each column is one, as NumPy writes it.
      text.append(pick("# results", "#", headed ? "# n = 5, seed 3; fast" : "##")).append(lineEnd);
    }
    if (headed && sometimes()) {
      text.append(pick("Results", "Results of the run of 2024-01-31, by a script on node 7"));
      text.append(lineEnd.repeat(random.nextInt(1, 3)));
    }
    List<String> shuffled = new ArrayList<>(NAMES);
    Collections.shuffle(shuffled, random);
    for (int column = 0; column < width; column++) {
      names.add(headed ? shuffled.get(column) : "V" + (column + 1));
    }
    if (headed) {
      addLine(names);
    }
    List<String> formats = new ArrayList<>();
    names.forEach(name -> formats.add(pick("%.0f", "%.1f", "%.3f", "%.6f", "%.4E", "%s", "%.8e")));
    for (int row = random.nextInt(3, 30); row > 0; row--) {
      addRow(formats);
    }
  }

  private void addRow(List<String> formats) {
    List<Object> values = new ArrayList<>();
    List<String> cells = new ArrayList<>();
    for (int column = 0; column < formats.size(); column++) {
      String cell;
      if (isText(column)) {
        cell = WORDS.get(random.nextInt(WORDS.size()));
        values.add(cell);
      } else if (rows.size() != 1 && random.nextInt(15) == 0) {
        cell = pick("NA", "NaN", delimiter.isBlank() || rows.isEmpty() ? "nan" : "");
        values.add(Double.NaN);
      } else {
        double value = random.nextGaussian() * Math.pow(10, random.nextInt(-2, 5));
        cell = String.format(Locale.ROOT, formats.get(column), value).replaceAll("^-0$", "0");
        values.add(Double.parseDouble(cell));
        cell = decimalComma ? cell.replace('.', ',') : cell.replace('E', 'D');
      }
      cells.add(cell);
    }
    rows.add(values);
    addLine(cells);
    if (random.nextInt(20) == 0) {
      text.append(pick("", "  ", "# restarted here")).append(lineEnd);
    }
  }

  private void addLine(List<String> cells) {
    List<String> fields = new ArrayList<>();
    for (String cell : cells) {
      boolean quoted =
          quoteAll
              || cell.contains(delimiter.substring(0, 1))
              || cell.contains("\"")
              || cell.contains("\n");
      fields.add(padding + (quoted ? '"' + cell.replace("\"", "\"\"") + '"' : cell));
    }
    text.append(String.join(delimiter, fields)).append(lineEnd);
  }

  private boolean sometimes() {
    return random.nextInt(5) == 0;
  }

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  byte[] bytes() {
    String charset = pick("UTF-8", "UTF-8", "UTF-16LE", "UTF-16BE", "windows-1252");
    boolean marked = charset.startsWith("UTF") && random.nextBoolean();
    return ((marked ? "\ufeff" : "") + text).getBytes(Charset.forName(charset));
  }

  boolean isText(int column) {
    return column == textColumn;
  }

  List<String> names() {
    return names;
  }

  List<List<Object>> rows() {
    return rows;
  }

  String text() {
    return text.toString();
  }
}
