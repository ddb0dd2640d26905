package localgp.internal.table.sql;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import localgp.internal.table.scan.Names;
import localgp.settings.BadInputException;
import org.apache.spark.sql.DataFrameReader;

/**
 * Which state of a table is wanted.
 *
 * @param value a version, snapshot, branch, tag or time; it holds nothing that SQL would interpret
 *     between quotes
 */
record AsOf(Kind kind, String value) {
  static final AsOf NOW = new AsOf(Kind.NOW, "");

  enum Kind {
    NOW,
    VERSION,
    TIMESTAMP
  }

  AsOf {
    if (!value.matches("[\\p{L}\\p{N} _.:/+-]*")) {
      throw new BadInputException(Names.quote(value) + " is not a table's version or a time.");
    }
  }

  static AsOf version(String version) {
    return new AsOf(Kind.VERSION, version);
  }

  /** A number that is too long for a year or a date counts the seconds since 1970, as in SQL. */
  static AsOf time(String text) {
    if (!text.matches("[0-9]{9,11}(\\.[0-9]{1,6})?")) {
      return new AsOf(Kind.TIMESTAMP, text);
    }
    long micros = new BigDecimal(text).movePointRight(6).longValueExact();
    return new AsOf(Kind.TIMESTAMP, Instant.EPOCH.plus(micros, ChronoUnit.MICROS).toString());
  }

  boolean isNumber() {
    return kind == Kind.VERSION && value.matches("[0-9]+");
  }

  /** What follows the table's name in a query. */
  String clause() {
    return kind == Kind.NOW
        ? ""
        : " " + kind + " AS OF " + (isNumber() ? value : "'" + value + "'");
  }

  DataFrameReader asOption(DataFrameReader reader) {
    return switch (kind) {
      case NOW -> reader;
      case VERSION -> reader.option("versionAsOf", value);
      case TIMESTAMP -> reader.option("timestampAsOf", value);
    };
  }
}
