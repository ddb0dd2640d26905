package localgp.internal.table.scan;

import java.io.IOException;
import localgp.internal.table.source.SourceFile;
import localgp.settings.BadInputException;
import org.apache.hadoop.fs.Path;

/**
 * The kinds of folder whose files are not their rows. They keep files of deleted or uncommitted
 * rows, which only a log tells from the rest, so neither they nor any part of them is read as
 * files.
 */
enum ManagedTable {
  DELTA("a Delta table", "delta", "_delta_log", ""),
  HUDI("a Hudi table", "hudi", ".hoodie", ""),
  ICEBERG("an Iceberg table", "iceberg", "metadata", ".*\\.metadata\\.json(\\.gz)?"),
  PAIMON("a Paimon table", "paimon", "snapshot", "snapshot-\\d+"),
  STREAM("the output of a Spark stream", "parquet", "_spark_metadata", "");

  private final String description;
  private final String sparkFormat;
  private final String log;

  /** What some file in the log is called, where any folder might have the log's name. */
  private final String entry;

  ManagedTable(String description, String sparkFormat, String log, String entry) {
    this.description = description;
    this.sparkFormat = sparkFormat;
    this.log = log;
    this.entry = entry;
  }

  /** Whether a file has such a name as these tables give, unlike an export that lies in one. */
  static boolean mayOwn(Path file) {
    return file.getName().matches("(?s)part-.*|.*\\.parquet");
  }

  /** Refuses a folder that is the root of such a table. The label is what the user asked for. */
  static void refuse(Path folder, Folders folders, String label) throws IOException {
    for (ManagedTable kind : values()) {
      if (folders.hasSubfolder(folder, kind.log)
          && (kind.entry.isEmpty()
              || folders.names(new Path(folder, kind.log)).stream()
                  .anyMatch(name -> name.matches(kind.entry)))) {
        throw new BadInputException(
            String.format(
                "%s cannot be read as files: %s is %s, whose files may hold deleted rows or uncommitted ones. %s",
                label, SourceFile.label(folder.toString()), kind.description, kind.remedy(folder)));
      }
    }
  }

  private String remedy(Path folder) {
    return String.format(
        "Read it through Spark, as 'table:%s.`%s`'%s",
        sparkFormat,
        SourceFile.label(folder.toString()).replace("`", "``"),
        this == STREAM
            ? ", with the stream's format if that is another."
            : ", or as table:NAME by its name in a catalog.");
  }
}
