package localgp.internal.table.sql;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;

/** What a session needs in order to use the connectors and the metastore that it was given. */
public final class SessionDefaults {
  static final String CATALOG = "spark.sql.catalog.spark_catalog";
  static final String DELTA_EXTENSION = "io.delta.sql.DeltaSparkSessionExtension";
  private static final String EXTENSIONS = "spark.sql.extensions";

  private SessionDefaults() {}

  /** Adds to the settings of a session that is yet to start, and replaces none. */
  public static void addTo(SparkConf conf) {
    if (Connector.DELTA.isPresent()) {
      conf.setIfMissing(CATALOG, Connector.DELTA.marker());
      String extensions = conf.get(EXTENSIONS, "");
      if (conf.get(CATALOG).equals(Connector.DELTA.marker())
          && !extensions.contains(DELTA_EXTENSION)) {
        conf.set(EXTENSIONS, (extensions.isBlank() ? "" : extensions + ",") + DELTA_EXTENSION);
      }
    }
    if (hasHive() && knowsMetastore(conf)) {
      conf.setIfMissing("spark.sql.catalogImplementation", "hive");
    }
  }

  static boolean hasHive() {
    return Connector.isPresent("org.apache.spark.sql.hive.HiveSessionStateBuilder");
  }

  /** Spark's shells always use Hive. Without a metastore, that would create one in this folder. */
  private static boolean knowsMetastore(SparkConf conf) {
    return Connector.hasResource("hive-site.xml")
        || Files.isDirectory(Path.of("metastore_db"))
        || Stream.of(
                "spark.hadoop.hive.metastore.uris",
                "spark.hive.metastore.uris",
                "spark.hadoop.javax.jdo.option.ConnectionURL")
            .anyMatch(conf::contains);
  }
}
