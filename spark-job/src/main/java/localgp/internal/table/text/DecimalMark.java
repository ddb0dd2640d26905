package localgp.internal.table.text;

import java.util.List;
import java.util.regex.Pattern;
import localgp.internal.table.text.SampleRow.Look;
import localgp.settings.BadInputException;

/**
 * Decides between decimal points and decimal commas. A number with the other mark is then text,
 * which is refused by its line wherever it is needed as a number.
 */
final class DecimalMark {
  /** One number with a decimal mark, and another with a thousands separator. */
  private static final Pattern AMBIGUOUS = Pattern.compile("[+-]?[1-9]\\d{0,2}[.,]\\d{3}");

  private static final Pattern SMALL_INTEGER = Pattern.compile("[+-]?[1-9]\\d{0,2}");

  private DecimalMark() {}

  static char of(TextLayout layout, TextOptions options, String label) {
    if (options.decimal() != null) {
      return options.decimal();
    } else if (options.thousands() == '.' || options.thousands() == ',') {
      return options.thousands() == '.' ? ',' : '.';
    }
    List<SampleRow> body = layout.rows();
    int points = 0;
    int commas = 0;
    boolean doubtfulPoints = false;
    boolean doubtfulCommas = false;
    for (SampleRow row : body) {
      for (int field = 0; field < row.width(); field++) {
        String cell = row.cells().get(field).strip();
        char mark = row.look(field) == Look.NUMBER ? lastMark(cell) : 0;
        if (mark != 0 && AMBIGUOUS.matcher(cell).matches()) {
          doubtfulPoints |= mark == '.';
          doubtfulCommas |= mark == ',';
        } else {
          points += mark == '.' ? 1 : 0;
          commas += mark == ',' ? 1 : 0;
        }
      }
    }
    if (points + commas > 0) {
      return commas > points ? ',' : '.';
    } else if (layout.marks().delimiter() != ';') {
      return '.';
    }
    // Semicolons suggest a locale with decimal commas, in which 1.234 is above a thousand.
    char mark = doubtfulCommas || !doubtfulPoints ? ',' : '.';
    if (doubtfulPoints != doubtfulCommas) {
      refuseLikelyThousands(body, label);
    }
    return mark;
  }

  /** The decimal mark that a number shows, or 0 for a time, an integer or 1,234,567. */
  private static char lastMark(String cell) {
    int at = Math.max(cell.lastIndexOf('.'), cell.lastIndexOf(','));
    return at < 0 || cell.indexOf(':') >= 0 || cell.indexOf(cell.charAt(at)) < at
        ? 0
        : cell.charAt(at);
  }

  /** Refuses a column such as 987 and 1.234, whose only marks could all group thousands. */
  private static void refuseLikelyThousands(List<SampleRow> body, String label) {
    for (int column = 0; column < body.get(0).width(); column++) {
      SampleRow example = null;
      boolean small = false;
      for (SampleRow row : body) {
        String cell = row.cells().get(column).strip();
        small |= SMALL_INTEGER.matcher(cell).matches();
        if (example == null && AMBIGUOUS.matcher(cell).matches()) {
          example = row;
        }
      }
      if (small && example != null) {
        String cell = example.cells().get(column).strip();
        char mark = lastMark(cell);
        throw new BadInputException(
            String.format(
                "%s, line %s: '%s' could have a decimal mark or a thousands separator. Say which"
                    + " with --decimal '%s' or --thousands '%s'.",
                label, example.line(), cell, mark, mark));
      }
    }
  }
}
