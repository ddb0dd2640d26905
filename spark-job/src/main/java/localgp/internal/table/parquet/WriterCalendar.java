package localgp.internal.table.parquet;

import java.time.Instant;
import java.time.LocalDate;
import java.util.Map;
import localgp.internal.table.source.RowValues;
import localgp.internal.table.source.Ticks;
import localgp.internal.table.source.ValueLimits;
import org.apache.spark.sql.catalyst.util.RebaseDateTime;

/**
 * The calendar in which a file counts its days. Parquet's is Gregorian throughout. Spark 2, and
 * later Sparks in their legacy mode, count in the Julian one before 1582, and say so in the footer.
 */
record WriterCalendar(boolean legacy, boolean legacyInt96, String zone) {
  private static final String VERSION = "org.apache.spark.version";
  private static final Ticks MICROS = new Ticks(Ticks.Meaning.INSTANT, Ticks.MICROS);

  static WriterCalendar of(Map<String, String> footer) {
    String version = footer.getOrDefault(VERSION, "");
    return new WriterCalendar(
        version.matches("[12]\\..*") || footer.containsKey("org.apache.spark.legacyDateTime"),
        version.matches("([12]|3\\.0)\\..*") || footer.containsKey("org.apache.spark.legacyINT96"),
        footer.getOrDefault("org.apache.spark.timeZone", "UTC"));
  }

  /** Spark 3 refuses the old dates of a file that does not say which Spark wrote it. */
  static Map<String, String> entries() {
    return Map.of(VERSION, org.apache.spark.package$.MODULE$.SPARK_VERSION_SHORT());
  }

  LocalDate date(int days) {
    return LocalDate.ofEpochDay(legacy ? RebaseDateTime.rebaseJulianToGregorianDays(days) : days);
  }

  /** A timestamp value. Those without a time zone were never counted in the Julian calendar. */
  Object timestamp(Object stored, boolean int96) {
    return (int96 ? legacyInt96 : legacy)
            && stored instanceof Instant time
            && ValueLimits.isTimestamp(time)
        ? RowValues.timestamp(
            RebaseDateTime.rebaseJulianToGregorianMicros(zone, RowValues.micros(time)), MICROS)
        : stored;
  }
}
