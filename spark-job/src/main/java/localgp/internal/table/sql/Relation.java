package localgp.internal.table.sql;

import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import localgp.settings.BadInputException;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * A table or view that the session knows.
 *
 * @param provider its format in lower case; empty for a view, or where the catalog does not say
 * @param location its folder; empty if it has none
 */
record Relation(SparkSession spark, TableName name, String provider, String location) {
  /** Iceberg's way to name a version as a last part, as in {@code db.runs.tag_march}. */
  private static final Pattern SELECTOR = Pattern.compile("(?:branch|tag|snapshot_id)_(.+)");

  static Relation find(SparkSession spark, TableName name) throws IOException {
    if (name.format().isPresent()) {
      return atPath(spark, name);
    }
    Map<String, String> details = details(spark, name);
    String provider = details.getOrDefault("Provider", "").toLowerCase(Locale.ROOT);
    Relation found = new Relation(spark, name, provider, details.getOrDefault("Location", ""));
    Matcher selector = SELECTOR.matcher(name.last());
    if (found.is(Connector.ICEBERG) && selector.matches() && !found.hasIcebergHistory()) {
      List<String> table = name.parts().subList(0, name.parts().size() - 1);
      return name.asOf().equals(AsOf.NOW)
          ? find(spark, new TableName(table, AsOf.version(selector.group(1))))
          : found;
    }
    return found;
  }

  /** Delta takes only absolute paths. */
  private static Relation atPath(SparkSession spark, TableName name) throws IOException {
    Path given = new Path(name.last());
    String path =
        given.getFileSystem(spark.sparkContext().hadoopConfiguration()).makeQualified(given) + "";
    String format = name.format().orElseThrow();
    return new Relation(spark, new TableName(List.of(format, path), name.asOf()), format, path);
  }

  /** The rows below this heading are facts of the table. Those above it are its columns. */
  private static Map<String, String> details(SparkSession spark, TableName name) {
    Optional<List<Row>> rows =
        Refusals.unlessRefused(
            () -> spark.sql("DESCRIBE TABLE EXTENDED " + name.quoted()).collectAsList());
    if (rows.isEmpty()) {
      // This says what is wrong, unless it is a file in this folder, as in parquet.`runs`.
      spark.table(name.quoted());
    }
    Map<String, String> details = new HashMap<>();
    rows.orElse(List.of()).stream()
        .dropWhile(row -> !"# Detailed Table Information".equals(row.getString(0)))
        .forEach(row -> details.putIfAbsent(row.getString(0), row.getString(1)));
    return details;
  }

  private boolean is(Connector connector) {
    return provider.equals(connector.format());
  }

  /** Of the connectors, only Delta lets SQL name a path. */
  private boolean isLoaded() {
    return name.format().flatMap(Connector::of).isPresent() && !is(Connector.DELTA);
  }

  Dataset<Row> read(AsOf asOf) {
    if (isLoaded()) {
      return asOf.asOption(spark.read().format(provider)).load(location);
    } else if (name.format().isPresent() && !is(Connector.DELTA) && !asOf.equals(AsOf.NOW)) {
      throw new BadInputException("Plain " + provider + " files have no versions to choose from.");
    }
    return spark.sql("SELECT * FROM " + name.quoted() + asOf.clause());
  }

  History history() {
    if (is(Connector.DELTA)) {
      return new History.Delta(spark, name);
    }
    return is(Connector.ICEBERG) && hasIcebergHistory()
        ? new History.Iceberg(spark, this::icebergMetadata)
        : History.NONE;
  }

  /** Iceberg's metadata tables have none of their own. */
  private boolean hasIcebergHistory() {
    return Refusals.unlessRefused(() -> icebergMetadata("refs")).isPresent();
  }

  private Dataset<Row> icebergMetadata(String table) {
    if (isLoaded()) {
      return spark.read().format(provider).load(location + "#" + table);
    }
    List<String> parts = new ArrayList<>();
    if (name.parts().size() == 1) {
      // Before a second part, Spark would take the table's name for that of a database.
      parts.add(spark.catalog().currentCatalog());
      String database = spark.catalog().currentDatabase();
      parts.addAll(database.isEmpty() ? List.of() : TableName.parse(database).parts());
    }
    parts.addAll(name.parts());
    parts.add(table);
    return spark.table(new TableName(parts, AsOf.NOW).quoted());
  }

  /** Its files, if its location does not cover them. */
  List<Path> files() {
    boolean covered = !location.isEmpty() && name.format().isEmpty();
    List<Path> files = new ArrayList<>();
    if (!covered && Connector.of(provider).isEmpty()) {
      for (String file : read(name.asOf()).inputFiles()) {
        files.add(path(file));
      }
    }
    return files;
  }

  /** Spark gives some paths as escaped addresses, and others as they are. */
  static Path path(String text) {
    try {
      return new Path(URI.create(text));
    } catch (IllegalArgumentException notEscaped) {
      return new Path(text);
    }
  }
}
