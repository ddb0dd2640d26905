package localgp.internal.table.sql;

import static org.apache.spark.sql.functions.col;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import localgp.internal.table.meta.GeoMetadata;
import localgp.internal.table.meta.SparkMetadata;
import localgp.internal.table.scan.Naming;
import localgp.internal.table.source.Column;
import localgp.internal.table.source.RichType;
import localgp.internal.table.source.Ticks;
import localgp.settings.BadInputException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * The columns of a Dataset that the user keeps, in the types that a Parquet file of it would give.
 *
 * @param values a column for each of them, as {@link RowCodec} takes it
 */
record Projection(List<Column> columns, Dataset<Row> values) {

  static Projection of(Dataset<Row> table, Naming naming, String label) {
    StructField[] fields = table.schema().fields();
    List<Column> columns = new ArrayList<>();
    List<org.apache.spark.sql.Column> values = new ArrayList<>();
    for (Naming.Named kept : naming.apply(List.of(table.columns()), label)) {
      DataType type = fields[kept.position()].dataType();
      StoredType stored = StoredType.of(type);
      String name = "c" + values.size();
      if (stored == null) {
        String problem = "has the type " + type.simpleString() + ", which no output can hold";
        columns.add(Column.unreadable(kept.name(), problem));
        values.add(functions.lit(null).cast(DataTypes.StringType).as(name));
      } else {
        columns.add(Column.typed(kept.name(), describe(kept.name(), type, stored.type())));
        values.add(stored.convert().apply(col("c" + kept.position())).as(name));
      }
    }
    if (columns.isEmpty()) {
      throw new BadInputException(label + " has no columns.");
    }
    // Users' names may repeat, or hold dots and backticks.
    String[] positions =
        IntStream.range(0, fields.length).mapToObj(at -> "c" + at).toArray(String[]::new);
    return new Projection(
        columns, table.toDF(positions).select(values.toArray(org.apache.spark.sql.Column[]::new)));
  }

  private static StructField describe(String name, DataType declared, DataType stored) {
    StructField field = DataTypes.createStructField(name, stored, true);
    String words = declared.catalogString();
    if (StoredType.family(declared).equals("time")) {
      return new Ticks(Ticks.Meaning.TIME_OF_DAY, Ticks.MICROS).field(name);
    } else if (words.equals("geometry(4326)") || words.equals("geography(4326)")) {
      String edges = words.startsWith("geometry") ? "planar" : "spherical";
      return GeoMetadata.geometry(
              RichType.JSON.createObjectNode().put("encoding", "WKB").put("edges", edges))
          .on(field);
    } else if (words.matches("(?s)(.*[<:,])?(variant(?![\\w:])|(time|geometry|geography)\\().*")) {
      return new RichType(RichType.Kind.LOST, declared.sql()).on(field);
    }
    return new SparkMetadata(RichType.parse(new StructType().add(name, declared).json()))
        .describe(field);
  }

  List<StructField> fields() {
    return columns.stream().map(Column::field).toList();
  }

  /**
   * The rows by their first column, then their second, and so on. Rows that tie are equal, so the
   * order depends on nothing but the values.
   */
  Dataset<Row> sorted() {
    List<org.apache.spark.sql.Column> keys = Stream.of(values.columns()).map(values::col).toList();
    // Spark takes -0.0 for 0.0, but spells them apart. It does so only for rows that tie so far.
    Stream<org.apache.spark.sql.Column> zeros =
        Stream.of(values.schema().fields())
            .filter(field -> field.dataType().catalogString().matches("(?s).*(double|float).*"))
            .map(field -> values.col(field.name()).cast(DataTypes.StringType));
    return values
        .repartitionByRange(keys.toArray(org.apache.spark.sql.Column[]::new))
        .sortWithinPartitions(
            Stream.concat(keys.stream(), zeros).toArray(org.apache.spark.sql.Column[]::new));
  }
}
