package localgp.internal.table.sql;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.NoSuchFileException;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import localgp.settings.BadInputException;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.SparkSession;

/** Turns what Spark or a connector throws about a table into a refusal with a remedy. */
record Refusals(SparkSession spark, String label, TableName name) {
  /** A question to Spark, which throws checked exceptions that no signature declares. */
  interface Query<T> {
    T run() throws IOException;
  }

  /** A failure that is not the table's fault, such as a lost executor, passes as it is. */
  <T> T explaining(Query<T> query) {
    try {
      return query.run();
    } catch (IOException e) {
      refuse(e);
      throw new UncheckedIOException(e);
    } catch (Exception | LinkageError e) {
      refuse(e);
      throw e;
    }
  }

  /** The answer, or nothing if Spark finds the question invalid. */
  static <T> Optional<T> unlessRefused(Supplier<T> query) {
    try {
      return Optional.of(query.get());
    } catch (Exception e) {
      if (e instanceof AnalysisException) {
        return Optional.empty();
      }
      throw e;
    }
  }

  /** Without the connector, Spark would only say that there is no such table. */
  void requireConnector() {
    Optional<Connector> connector = name.format().flatMap(Connector::of);
    if (connector.isPresent() && !connector.get().isPresent()) {
      throw new BadInputException(label + " " + connector.get().needed(spark.version()));
    }
  }

  private void refuse(Throwable failure) {
    List<Throwable> causes = ExceptionUtils.getThrowableList(failure);
    if (causes.stream().noneMatch(BadInputException.class::isInstance)) {
      Optional<String> problem =
          causes.stream()
              .flatMap(cause -> missing(cause).stream())
              .findFirst()
              .or(() -> causes.stream().flatMap(cause -> unreadable(cause).stream()).findFirst());
      if (problem.isPresent()) {
        throw new BadInputException(label + " " + problem.get(), failure);
      }
    }
  }

  private Optional<String> missing(Throwable cause) {
    String words = words(cause);
    boolean absent =
        cause instanceof ClassNotFoundException || words.contains("No suitable driver");
    Optional<Connector> connector =
        Arrays.stream(Connector.values())
            .filter(each -> !each.isPresent())
            .filter(each -> words.toLowerCase(Locale.ROOT).contains(each.format()))
            .findFirst();
    if (cause instanceof LinkageError) {
      return Optional.of(
          "cannot be read, as its connector is incomplete or was not built for Spark %s (%s: %s)."
              .formatted(spark.version(), cause.getClass().getSimpleName(), words));
    } else if (!absent) {
      return Optional.empty();
    }
    return connector
        .map(known -> known.needed(spark.version()))
        .or(
            () ->
                Optional.of(
                    "needs a connector or driver that this Spark lacks (%s). Add it with spark-submit --packages, or with LOCALGP_CLASSPATH."
                        .formatted(words)));
  }

  private Optional<String> unreadable(Throwable cause) {
    String words = words(cause);
    String kind = cause.getClass().getName();
    if (kind.endsWith(".NoSuchTableException")
        || words.matches(
            "\\[(TABLE_OR_VIEW_NOT_FOUND|REQUIRES_SINGLE_PART_NAMESPACE|SCHEMA_NOT_FOUND)].*")) {
      return Optional.of("was not found." + whereLooked());
    } else if (cause instanceof FileNotFoundException
        || cause instanceof NoSuchFileException
        || kind.equals("org.apache.iceberg.exceptions.NotFoundException")) {
      return Optional.of(
          "cannot be read, as one of its files is gone (%s). The table was overwritten, or this version was vacuumed or has expired."
              .formatted(words));
    }
    boolean refused =
        cause instanceof AnalysisException
            || cause instanceof IllegalArgumentException
            || cause instanceof SQLException
            || words.matches("\\[(DELTA_|CAST_).*")
            || kind.startsWith("org.apache.iceberg.exceptions.Validation");
    return refused ? Optional.of("cannot be read: " + words) : Optional.empty();
  }

  private String whereLooked() {
    String first = name.parts().get(0);
    String setting = "spark.sql.catalog." + first;
    boolean declared = spark.conf().getOption(setting).isDefined();
    if (name.format().isPresent()) {
      return " Check the path. A table that a catalog manages needs its name in that catalog.";
    } else if (declared && !first.equals("spark_catalog")) {
      return " Check its spelling.";
    } else if (name.parts().size() > 2 && !first.equals("spark_catalog")) {
      return String.format(
          " Spark has no catalog %s. Declare it with --conf %s=CLASS, such as %s, and add its connector with --packages.",
          first, setting, Connector.ICEBERG.marker());
    } else if (spark.conf().get("spark.sql.catalogImplementation").equals("hive")) {
      return " Check its spelling, and that Spark is given the right metastore.";
    }
    return " Check its spelling. For a table in a Hive metastore, "
        + (SessionDefaults.hasHive()
            ? "pass --conf spark.sql.catalogImplementation=hive."
            : "run localgp.jar with the spark-submit of a Spark that has Hive.")
        + " For another catalog, declare it with --conf spark.sql.catalog.NAME=CLASS.";
  }

  private static String words(Throwable cause) {
    return Objects.requireNonNullElse(cause.getMessage(), "").lines().findFirst().orElse("");
  }
}
