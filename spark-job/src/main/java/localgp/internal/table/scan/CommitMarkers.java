package localgp.internal.table.scan;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import localgp.internal.table.source.RichType;
import localgp.internal.table.source.SourceFile;
import localgp.settings.BadInputException;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * The markers that Databricks leaves in a folder. A write has an id, which is in its files' names.
 * It makes {@code _started_ID} first, and last {@code _committed_ID}, which lists the files that it
 * added and those that it removed. The files of failed tasks and of earlier writes may remain.
 */
final class CommitMarkers {
  private static final Pattern WRITE = Pattern.compile("-tid-(\\d+)-");
  private static final String STARTED = "_started_";
  private static final String COMMITTED = "_committed_";

  private final Set<String> marked = new HashSet<>();
  private final Set<String> added = new HashSet<>();
  private final Set<String> removed = new HashSet<>();

  CommitMarkers(Path folder, Folders folders) throws IOException {
    for (FileStatus child : folders.list(folder)) {
      String name = child.getPath().getName();
      if (name.startsWith(STARTED)) {
        marked.add(name.substring(STARTED.length()));
      } else if (name.startsWith(COMMITTED) && child.isFile()) {
        marked.add(name.substring(COMMITTED.length()));
        read(child.getPath(), folders.system());
      }
    }
  }

  private void read(Path marker, FileSystem system) throws IOException {
    JsonNode commit;
    try (InputStream in = system.open(marker)) {
      commit = RichType.parse(new String(in.readAllBytes(), UTF_8));
    }
    // The marker of a vacuum says only that other files were deleted.
    if (!commit.path("added").isArray() && marker.getName().matches(COMMITTED + "\\d+")) {
      throw new BadInputException(
          SourceFile.label(marker.toString())
              + " does not list the files of its Databricks commit, so the folder's rows are not known. Wait for the write to end, or write the folder again.");
    }
    commit.path("added").forEach(name -> added.add(name.asText()));
    commit.path("removed").forEach(name -> removed.add(name.asText()));
  }

  /** Whether a file is named as those that Databricks writes. */
  static boolean mayConcern(Path file) {
    return WRITE.matcher(file.getName()).find();
  }

  /**
   * Whether a file of the folder holds its rows. Old markers are deleted, so one with none does.
   */
  boolean isCurrent(String name) {
    Matcher write = WRITE.matcher(name);
    return !removed.contains(name)
        && (!write.find() || !marked.contains(write.group(1)) || added.contains(name));
  }
}
