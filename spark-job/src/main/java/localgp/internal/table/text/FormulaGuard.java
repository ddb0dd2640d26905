package localgp.internal.table.text;

import java.util.regex.Pattern;

/** The apostrophe that keeps a spreadsheet from running text as a formula. */
final class FormulaGuard {
  private static final Pattern FORMULA = Pattern.compile("[\t\r]|\\s*[=+\\-@]");
  private static final Pattern NUMBER = Pattern.compile("[+-]\\d+(\\.\\d+)?([eE][+-]?\\d+)?");

  private FormulaGuard() {}

  static String add(String text) {
    return isFormula(text) ? "'" + text : text;
  }

  static String remove(String text) {
    return text.startsWith("'") && isFormula(text.substring(1)) ? text.substring(1) : text;
  }

  private static boolean isFormula(String text) {
    return FORMULA.matcher(text).lookingAt() && !NUMBER.matcher(text).matches();
  }
}
