package localgp.internal.table.source;

import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Dates and timestamps with the year first, which is the only order that cannot be misread. */
final class IsoTime {
  private static final Pattern SYNTAX =
      Pattern.compile(
          "(\\d{4})([-/])(\\d\\d)\\2(\\d\\d)"
              + "(?:[T ](\\d\\d):(\\d\\d)(?::(\\d\\d)(?:[.,](\\d{1,9}))?)?"
              + " ?(Z|UTC|[+-]\\d\\d(?::?\\d\\d)?)?)?");

  private IsoTime() {}

  /** Fills the cell if the text is a time. One without an offset is in UTC. */
  static boolean read(String text, Cell cell) {
    if (text.length() < 10 || (text.charAt(4) != '-' && text.charAt(4) != '/')) {
      return false;
    }
    Matcher parts = SYNTAX.matcher(text);
    if (!parts.matches()) {
      return false;
    }
    String fraction = parts.group(8) == null ? "" : parts.group(8);
    String zone = parts.group(9);
    try {
      ZoneOffset offset = zone == null || zone.equals("UTC") ? ZoneOffset.UTC : ZoneOffset.of(zone);
      LocalDateTime time =
          LocalDateTime.of(
              part(parts, 1),
              part(parts, 3),
              part(parts, 4),
              part(parts, 5),
              part(parts, 6),
              part(parts, 7));
      int nanos = Integer.parseInt(fraction + "0".repeat(9 - fraction.length()));
      cell.setTime(time.toEpochSecond(offset), nanos);
      return true;
    } catch (DateTimeException notInTheCalendar) {
      return false;
    }
  }

  private static int part(Matcher parts, int group) {
    return parts.group(group) == null ? 0 : Integer.parseInt(parts.group(group));
  }
}
