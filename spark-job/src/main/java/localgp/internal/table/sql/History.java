package localgp.internal.table.sql;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import java.util.Optional;
import java.util.function.Function;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;

/** A table's versions, as its connector lists them to any user. */
interface History {
  /** Of a view, and of any table whose versions are unknown. */
  History NONE = asOf -> Optional.empty();

  /** The version that is meant at this moment, unless there is none. */
  Optional<String> resolve(AsOf asOf);

  /** Whether a read by that version has the columns that a plain read has. */
  default boolean versionsColumns() {
    return true;
  }

  private static Optional<String> first(Dataset<Row> rows, String column) {
    return rows.select(column).takeAsList(1).stream().findFirst().map(row -> "" + row.get(0));
  }

  private static Column notAfter(String column, AsOf time) {
    return col(column).leq(lit(time.value()).cast(DataTypes.TimestampType));
  }

  /** Delta numbers its commits, and a change of columns is one. */
  record Delta(SparkSession spark, TableName name) implements History {
    @Override
    public Optional<String> resolve(AsOf asOf) {
      // A user who may not list the versions may still read the table.
      return Refusals.unlessRefused(() -> listed(asOf)).flatMap(version -> version);
    }

    private Optional<String> listed(AsOf asOf) {
      String query = "DESCRIBE HISTORY " + name.quoted();
      return switch (asOf.kind()) {
        case NOW -> first(spark.sql(query + " LIMIT 1"), "version");
        case VERSION -> Optional.of(asOf.value());
        case TIMESTAMP ->
            first(
                spark.sql(query).where(notAfter("timestamp", asOf)).sort(col("version").desc()),
                "version");
      };
    }
  }

  /**
   * Iceberg has snapshots, to which branches and tags point. A change of columns makes none, and a
   * snapshot is read with the columns of its day.
   *
   * @param metadata reads one of the table's metadata tables
   */
  record Iceberg(SparkSession spark, Function<String, Dataset<Row>> metadata) implements History {
    @Override
    public Optional<String> resolve(AsOf asOf) {
      return switch (asOf.kind()) {
        case NOW -> head(spark.conf().get("spark.wap.branch", "main")).or(() -> head("main"));
        case VERSION -> asOf.isNumber() ? Optional.of(asOf.value()) : head(asOf.value());
        case TIMESTAMP ->
            first(
                metadata
                    .apply("history")
                    .where(notAfter("made_current_at", asOf))
                    .sort(col("made_current_at").desc()),
                "snapshot_id");
      };
    }

    private Optional<String> head(String branchOrTag) {
      return first(metadata.apply("refs").where(col("name").equalTo(branchOrTag)), "snapshot_id");
    }

    @Override
    public boolean versionsColumns() {
      return false;
    }
  }
}
