package localgp.internal.table.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.core.io.NumberInput;
import localgp.internal.table.source.Cell.Kind;
import localgp.internal.table.source.Cell.Spelling;

/**
 * The grammar of a decimal number, with Fortran's exponents, and its correctly rounded value. It is
 * stricter than {@link Double#parseDouble}, which takes "1f", "2d" and hexadecimal.
 */
final class DecimalNumber {
  /** Enough for the largest double written out in full. */
  static final int LONGEST = 400;

  private static final long EXACT_IN_A_DOUBLE = 1L << 53;
  private static final int DIGITS_OF_A_LONG = 18;
  private static final int DIGITS_OF_A_DOUBLE = 17;
  private static final int DIGITS_OF_NUMPY = 19;
  private static final double[] POWERS_OF_TEN = {
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22
  };

  private DecimalNumber() {}

  /** Fills the cell if the bytes are exactly one number. */
  static boolean read(byte[] bytes, int from, int to, char decimal, Cell cell) {
    if (from == to || to - from > LONGEST) {
      return false;
    }
    boolean negative = bytes[from] == '-';
    int first = isSign(bytes[from]) ? from + 1 : from;
    int at = first;
    int point = -1;
    int significant = 0;
    long digits = 0;
    for (; at < to; at++) {
      int digit = bytes[at] - '0';
      if (digit >= 0 && digit <= 9) {
        if (significant > 0 || digit > 0) {
          significant++;
          digits = 10 * digits + digit;
        }
      } else if (bytes[at] == decimal && point < 0) {
        point = at;
      } else {
        break;
      }
    }
    int end = at;
    if (end - first == (point < 0 ? 0 : 1)) {
      return false;
    }
    boolean padded = bytes[first] == '0' && (point < 0 ? end : point) - first > 1;
    if (point < 0 && end == to) {
      Spelling spelling =
          padded ? Spelling.PADDED : bytes[from] == '+' ? Spelling.FRAGILE : Spelling.PLAIN;
      if (significant <= DIGITS_OF_A_LONG || (significant == DIGITS_OF_A_LONG + 1 && digits > 0)) {
        cell.setInteger(negative ? -digits : digits, spelling);
      } else {
        double value = convert(bytes, first, end, point, 0);
        cell.set(Kind.NUMBER, negative ? -value : value, padded ? spelling : Spelling.FRAGILE);
      }
      return true;
    }

    int exponent = 0;
    boolean signed = false;
    if (end < to) {
      int letter = bytes[at] | 0x20;
      if (letter == 'e' || letter == 'd') {
        at++;
      } else if (point < 0 || !isSign(bytes[at]) || to - at != 4 || bytes[at + 1] == '0') {
        // Fortran drops the letter before an exponent of three digits, as in 0.1234567-100.
        return false;
      } else if (end - point < 4 || point - first > 1) {
        return false;
      }
      signed = at < to && isSign(bytes[at]);
      boolean below = signed && bytes[at] == '-';
      at += signed ? 1 : 0;
      if (at == to) {
        return false;
      }
      for (; at < to; at++) {
        int digit = bytes[at] - '0';
        if (digit < 0 || digit > 9) {
          return false;
        }
        exponent = Math.min(10 * exponent + digit, 100_000);
      }
      exponent = below ? -exponent : exponent;
    }

    int scale = exponent - (point < 0 ? 0 : end - point - 1);
    double value;
    if (significant <= DIGITS_OF_A_LONG
        && digits <= EXACT_IN_A_DOUBLE
        && Math.abs(scale) < POWERS_OF_TEN.length) {
      // Both operands are exact, so the one operation rounds correctly (Clinger, 1990).
      value = scale < 0 ? digits / POWERS_OF_TEN[-scale] : digits * POWERS_OF_TEN[scale];
    } else {
      value = convert(bytes, first, end, point, exponent);
    }
    boolean fragile =
        (point < 0 && !signed)
            || significant > (end < to ? DIGITS_OF_NUMPY : DIGITS_OF_A_DOUBLE)
            || Double.isInfinite(value)
            || (value == 0 && significant > 0);
    Spelling spelling = padded ? Spelling.PADDED : fragile ? Spelling.FRAGILE : Spelling.PLAIN;
    cell.set(Kind.NUMBER, negative ? -value : value, spelling);
    return true;
  }

  private static boolean isSign(byte character) {
    return character == '-' || character == '+';
  }

  /** Jackson's fast parser is correctly rounded, and several times quicker than Java 17's. */
  private static double convert(byte[] bytes, int from, int to, int point, int exponent) {
    String text = new String(bytes, from, to - from, ISO_8859_1);
    if (point >= 0 && bytes[point] != '.') {
      text = text.replace(',', '.');
    }
    return NumberInput.parseDouble(exponent == 0 ? text : text + "e" + exponent, true);
  }
}
