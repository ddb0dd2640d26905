package localgp.internal.table.sql;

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
