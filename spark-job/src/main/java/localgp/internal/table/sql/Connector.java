package localgp.internal.table.sql;

import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** The table formats that a user adds to Spark, and how each is added. */
enum Connector {
  DELTA("Delta Lake", "org.apache.spark.sql.delta.catalog.DeltaCatalog"),
  ICEBERG("Iceberg", "org.apache.iceberg.spark.SparkCatalog"),
  HUDI("Hudi", "org.apache.hudi.DefaultSource"),
  PAIMON("Paimon", "org.apache.paimon.spark.SparkCatalog");

  private static final Map<String, String> TRIED_DELTA = Map.of("3.5", "3.3.2", "4.0", "4.0.0");
  private static final Map<String, String> TRIED_ICEBERG = Map.of("3.5", "1.10.1", "4.0", "1.10.1");

  private final String title;

  /** A class that only this connector has. */
  private final String marker;

  Connector(String title, String marker) {
    this.title = title;
    this.marker = marker;
  }

  /** The connector of a format, in lower case, if it needs one of these. */
  static Optional<Connector> of(String format) {
    return Arrays.stream(values()).filter(each -> each.format().equals(format)).findFirst();
  }

  static boolean isPresent(String className) {
    return hasResource(className.replace('.', '/') + ".class");
  }

  /** It looks where Spark does, which includes the jars of {@code --packages}. */
  static boolean hasResource(String name) {
    return Thread.currentThread().getContextClassLoader().getResource(name) != null;
  }

  String format() {
    return name().toLowerCase(Locale.ROOT);
  }

  String marker() {
    return marker;
  }

  boolean isPresent() {
    return isPresent(marker);
  }

  /** What a table needs, to follow its name. */
  String needed(String sparkVersion) {
    return String.format(
        "needs the %s connector, which this Spark %s lacks. Run localgp.jar with spark-submit"
            + " --packages %s%s. For scripts/localgp, put the connector's jars in LOCALGP_CLASSPATH.",
        title, sparkVersion, coordinates(sparkVersion), settings());
  }

  /** VERSION stands for a release that was not tried. */
  private String coordinates(String sparkVersion) {
    String spark = sparkVersion.replaceFirst("^(\\d+\\.\\d+).*", "$1");
    String scalaRelease = scala.util.Properties.versionNumberString().substring(0, 4);
    String both = spark + "_" + scalaRelease;
    return switch (this) {
      case DELTA ->
          TRIED_DELTA.containsKey(spark)
              ? "io.delta:delta-spark_" + scalaRelease + ":" + TRIED_DELTA.get(spark)
              : "io.delta:delta-spark_" + both + ":VERSION";
      case ICEBERG ->
          "org.apache.iceberg:iceberg-spark-runtime-%s:%s"
              .formatted(both, TRIED_ICEBERG.getOrDefault(spark, "VERSION"));
      case HUDI -> "org.apache.hudi:hudi-spark%s-bundle_%s:VERSION".formatted(spark, scalaRelease);
      case PAIMON -> "org.apache.paimon:paimon-spark-" + both + ":VERSION";
    };
  }

  private String settings() {
    return switch (this) {
      case DELTA ->
          " --conf spark.sql.extensions=%s --conf %s=%s"
              .formatted(SessionDefaults.DELTA_EXTENSION, SessionDefaults.CATALOG, marker);
      case ICEBERG, PAIMON ->
          ", and for a table in a catalog --conf spark.sql.catalog.NAME="
              + marker
              + " with the catalog's own settings";
      case HUDI -> "";
    };
  }
}
