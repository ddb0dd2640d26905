package localgp.internal.job;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Optional;
import localgp.internal.command.Option;
import localgp.internal.store.ModelFolder;
import localgp.internal.table.SqlTable;
import localgp.internal.table.Table;
import localgp.internal.table.source.FileInput;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * What one option of a job reads.
 *
 * @param given the option's value
 * @param fingerprint changes whenever the data does
 * @param table what a {@code table:NAME} says of its snapshot
 */
record Input(
    Option option, String given, String fingerprint, List<Path> files, Optional<ObjectNode> table) {

  static Input ofTable(Option option, String given, Table table, String fingerprint) {
    List<Path> files = table.files().stream().map(file -> new Path(file.path())).toList();
    return new Input(
        option,
        given,
        fingerprint,
        files,
        table instanceof SqlTable named ? Optional.of(describe(named)) : Optional.empty());
  }

  /** The version is text, as Iceberg's ids are too long for the numbers of many JSON readers. */
  private static ObjectNode describe(SqlTable table) {
    String provider = table.lookup().provider();
    return JsonNodeFactory.instance
        .objectNode()
        .put("provider", provider.isEmpty() ? null : provider)
        .put("version", table.version().orElse(null))
        .put("rows", table.count());
  }

  /** A model's last file holds the checksums of the others, so a copy is the same model. */
  static Input ofModel(Option option, String given, Path folder, Configuration hadoop)
      throws IOException {
    List<Path> files = ModelFolder.FILES.stream().map(name -> new Path(folder, name)).toList();
    Path checksums = files.get(files.size() - 1);
    FileSystem system = FileInput.fileSystem(folder, hadoop);
    if (!system.exists(checksums)) {
      // This says what is wrong with the folder.
      ModelFolder.read(folder, hadoop);
    }
    try (InputStream in = system.open(checksums)) {
      return new Input(option, given, DigestUtils.sha256Hex(in), files, Optional.empty());
    }
  }
}
