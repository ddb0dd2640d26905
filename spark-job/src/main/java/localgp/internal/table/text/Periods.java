package localgp.internal.table.text;

import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** Writes a pandas period, which is stored as a count of periods since 1970, as pandas does. */
final class Periods {
  private static final List<String> WEEKDAYS =
      List.of("SUN", "MON", "TUE", "WED", "THU", "FRI", "SAT");
  private static final int EPOCH_YEAR = 1970;

  private Periods() {}

  /** The text of each count at a frequency such as M or W-SUN; null if that is none of pandas'. */
  static @Nullable LongFunction<String> of(String frequency) {
    // A multiple, as in 2M, makes a period longer, but is not the unit of the count.
    String[] parts = frequency.replaceFirst("^\\d+", "").split("-", 2);
    return switch (parts[0]) {
      case "Y", "A" -> count -> Long.toString(EPOCH_YEAR + count);
      case "Q" ->
          count -> (EPOCH_YEAR + Math.floorDiv(count, 4)) + "Q" + (Math.floorMod(count, 4) + 1);
      case "M" -> after(ChronoUnit.MONTHS, "uuuu-MM");
      case "W" -> weeks(parts.length == 1 ? 0 : WEEKDAYS.indexOf(parts[1]));
      case "D" -> after(ChronoUnit.DAYS, "uuuu-MM-dd");
      case "h", "H" -> after(ChronoUnit.HOURS, "uuuu-MM-dd HH:mm");
      case "min", "T" -> after(ChronoUnit.MINUTES, "uuuu-MM-dd HH:mm");
      case "s", "S" -> after(ChronoUnit.SECONDS, "uuuu-MM-dd HH:mm:ss");
      case "ms", "L" -> after(ChronoUnit.MILLIS, "uuuu-MM-dd HH:mm:ss.SSS");
      case "us", "U" -> after(ChronoUnit.MICROS, "uuuu-MM-dd HH:mm:ss.SSSSSS");
      case "ns", "N" -> after(ChronoUnit.NANOS, "uuuu-MM-dd HH:mm:ss.SSSSSSSSS");
      default -> null;
    };
  }

  private static LongFunction<String> after(ChronoUnit unit, String pattern) {
    DateTimeFormatter format = DateTimeFormatter.ofPattern(pattern, Locale.ROOT);
    return count -> format.format(LocalDate.EPOCH.atStartOfDay().plus(count, unit));
  }

  /** Week 0 ends so many days after Sunday, 28 December 1969. */
  private static LongFunction<String> weeks(int lastDay) {
    return count -> {
      LocalDate end = LocalDate.of(1969, 12, 28).plusWeeks(count).plusDays(lastDay);
      return end.minusDays(6) + "/" + end;
    };
  }
}
