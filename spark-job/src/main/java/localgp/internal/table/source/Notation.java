package localgp.internal.table.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import localgp.internal.table.source.Cell.Kind;
import localgp.internal.table.source.Cell.Spelling;

/** How a file spells numbers, times and missing values: the one place where text becomes them. */
public final class Notation implements Serializable {
  private static final long serialVersionUID = 1;

  /** No thousands separator. */
  public static final char UNGROUPED = 0;

  /** Decimal points, and only the usual words for a missing value. */
  public static final Notation STANDARD = new Notation('.', UNGROUPED, List.of());

  private static final Set<String> MISSING =
      Set.of("", "na", "n/a", "#n/a", "<na>", "nan", "-nan", "+nan", "nat", "null", "none", "\\n");
  private static final Set<String> INFINITE = Set.of("inf", "+inf", "infinity", "+infinity");
  private static final Pattern LIMIT = Pattern.compile("([<\u2264]|[>\u2265])=?\\s*([-+.,\\d].*)");
  private static final int LONGEST_WORD = 64;

  private final char decimal;
  private final char thousands;
  private final Pattern grouped;
  private final Set<String> missingWords;
  private final double[] missingNumbers;

  /** A notation in which the words or numbers of {@code missing} also mean a missing value. */
  public Notation(char decimal, char thousands, List<String> missing) {
    this.decimal = decimal;
    this.thousands = thousands;
    String separator = Pattern.quote(String.valueOf(thousands));
    this.grouped =
        Pattern.compile("[+-]?[1-9]\\d{0,2}(" + separator + "\\d{3})+([" + decimal + "]\\d*)?");
    this.missingWords = Set.copyOf(missing);
    this.missingNumbers =
        missing.stream().mapToDouble(Notation::numberOrNaN).filter(Double::isFinite).toArray();
  }

  private static double numberOrNaN(String word) {
    Cell cell = new Cell();
    byte[] bytes = word.getBytes(UTF_8);
    return DecimalNumber.read(bytes, 0, bytes.length, '.', cell) ? cell.number() : Double.NaN;
  }

  /** Reads text into a cell. */
  public void read(String text, Cell cell) {
    if (text.length() > LONGEST_WORD + DecimalNumber.LONGEST) {
      cell.setText();
      return;
    }
    String word = normalize(text);
    if (missingWords.contains(word)) {
      cell.setMissing();
      return;
    }
    if (thousands != UNGROUPED && grouped.matcher(word).matches()) {
      word = word.replace(String.valueOf(thousands), "");
    }
    byte[] bytes = word.getBytes(ISO_8859_1);
    if (!readNumber(bytes, 0, bytes.length, cell)) {
      readWord(word, cell);
    }
    if (cell.kind() == Kind.TEXT) {
      readLimit(word, cell);
    }
  }

  private void readLimit(String word, Cell cell) {
    Matcher limit = LIMIT.matcher(word);
    if (limit.matches()) {
      read(limit.group(2), cell);
      if ((cell.kind() == Kind.INTEGER || cell.kind() == Kind.NUMBER)
          && Double.isFinite(cell.number())) {
        cell.setLimit("<\u2264".contains(limit.group(1)) ? -1 : 1, cell.number());
      } else {
        cell.setText();
      }
    }
  }

  /** The quick way for plain numbers. If it returns false, {@link #read} has the last word. */
  public boolean readNumber(byte[] bytes, int from, int to, Cell cell) {
    if (!DecimalNumber.read(bytes, from, to, decimal, cell)) {
      return false;
    }
    for (double sentinel : missingNumbers) {
      if (cell.number() == sentinel) {
        cell.setMissing();
      }
    }
    return true;
  }

  /** Spreadsheets and word processors write no-break spaces and a true minus sign. */
  private static String normalize(String text) {
    return text.replace('\u00a0', ' ').replace('\u202f', ' ').replace('\u2212', '-').strip();
  }

  private static void readWord(String word, Cell cell) {
    String lower = word.toLowerCase(Locale.ROOT);
    if (MISSING.contains(lower)) {
      cell.setMissing();
    } else if (INFINITE.contains(lower)) {
      cell.set(Kind.NUMBER, Double.POSITIVE_INFINITY, Spelling.PLAIN);
    } else if (lower.equals("-inf") || lower.equals("-infinity")) {
      cell.set(Kind.NUMBER, Double.NEGATIVE_INFINITY, Spelling.PLAIN);
    } else if (lower.equals("true") || lower.equals("false")) {
      cell.set(Kind.BOOLEAN, lower.equals("true") ? 1 : 0, Spelling.PLAIN);
    } else if (!IsoTime.read(word, cell)) {
      cell.setText();
    }
  }
}
