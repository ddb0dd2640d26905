package localgp.internal.table;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import localgp.internal.table.arrow.ArrowSink;
import localgp.internal.table.parquet.ParquetSink;
import localgp.internal.table.scan.Names;
import localgp.internal.table.source.FileInput;
import localgp.internal.table.source.RichType;
import localgp.internal.table.source.RowSink;
import localgp.internal.table.source.Ticks;
import localgp.internal.table.text.CsvSink;
import localgp.internal.table.text.ValueText;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** The formats in which predictions are written as rows. */
public enum OutputFormat {
  PARQUET,
  CSV,
  ARROW;

  /** What its files' names end with, without the dot. It is also the format's name. */
  public String extension() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** A warning for each column whose values this format keeps, but not all their meaning. */
  public List<String> losses(StructType schema) {
    List<String> losses = new ArrayList<>();
    for (StructField column : schema.fields()) {
      for (StructField part : RichType.within(column).toList()) {
        RichType type = RichType.of(part);
        if (type != null && !records(type, part)) {
          losses.add(
              String.format(
                  "Column %s holds %s, a type that %s output cannot record, so it has only the stored values.%s",
                  Names.quote(column.name()),
                  Names.quote(type.name()),
                  extension(),
                  PARQUET.records(type, part) ? " --format parquet keeps the type." : ""));
          break;
        }
      }
    }
    return losses;
  }

  private boolean records(RichType type, StructField field) {
    boolean duration = type.kind() == RichType.Kind.SPARK && Ticks.of(field) != null;
    return type.kind() != RichType.Kind.LOST
        && switch (this) {
          case PARQUET -> true;
          case ARROW -> duration || type.kind() != RichType.Kind.SPARK;
          case CSV -> duration || ValueText.spells(field);
        };
  }

  /**
   * Creates or replaces a file. With no rows written, it still holds the columns. The carried
   * fields must keep their metadata, which holds the types that Spark lacks.
   */
  public RowSink open(Path path, Configuration conf, StructType schema) throws IOException {
    FSDataOutputStream stream = FileInput.fileSystem(path, conf).create(path, true);
    try {
      return switch (this) {
        case PARQUET -> new ParquetSink(stream, schema, conf);
        case CSV -> new CsvSink(stream, schema);
        case ARROW -> new ArrowSink(stream, schema);
      };
    } catch (IOException | RuntimeException e) {
      try (Closeable unused = stream) {
        throw e;
      }
    }
  }
}
