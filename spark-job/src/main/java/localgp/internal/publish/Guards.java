package localgp.internal.publish;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;

/**
 * Unreadable files that stop a reader of the whole folder while it holds parts of two results.
 *
 * <p>Their text is no Parquet or Arrow file, and for most CSV readers a quotation that never ends.
 * Spark takes any text for CSV, but fails on a {@code .gz} file that is not compressed. So CSV has
 * two more guards: such a file, for a reader of the folder, and a folder that holds one, for a
 * reader of {@code *.csv}.
 */
final class Guards {
  private static final String PREFIX = "part--incomplete";

  private static final byte[] TEXT =
      ("\"localgp is replacing the result in this folder. Until this file is gone, read only the"
              + " files that _run.json lists. If the run has died, repeat it with --resume.\n")
          .getBytes(StandardCharsets.UTF_8);

  private Guards() {}

  /** Guards each format that is among the names of the old and the new files. */
  static void raise(Folder out, List<String> names) throws IOException {
    List<String> extensions =
        names.stream()
            .filter(name -> name.startsWith("part-"))
            .map(name -> name.substring(name.lastIndexOf('.')))
            .distinct()
            .toList();
    for (String extension : extensions) {
      out.write(PREFIX + extension, TEXT);
      if (extension.equals(".csv")) {
        out.write(PREFIX + ".csv.gz", TEXT);
        out.child(PREFIX + ".folder.csv").write(PREFIX + ".csv.gz", TEXT);
      }
    }
  }

  static void lower(Folder out) throws IOException {
    for (String name : out.sizes().keySet()) {
      if (name.startsWith(PREFIX)) {
        out.child(name).delete();
      }
    }
  }
}
