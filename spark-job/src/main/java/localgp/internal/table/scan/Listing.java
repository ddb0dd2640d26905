package localgp.internal.table.scan;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URLDecoder;
import java.nio.file.AccessDeniedException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import localgp.internal.table.source.FileInput;
import localgp.internal.table.source.SourceFile;
import localgp.settings.BadInputException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.UnsupportedFileSystemException;
import org.apache.hadoop.security.AccessControlException;

/** Finds the files that a path, a folder or a glob stands for. */
final class Listing {
  private static final String NULL_PARTITION = "__HIVE_DEFAULT_PARTITION__";

  private Listing() {}

  /**
   * A file, with the values of the {@code name=value} folders that it lies in.
   *
   * @param partition by name; an empty value is missing
   */
  record Entry(SourceFile file, Map<String, String> partition) {}

  /** The files in the order of their paths; at least one. */
  static List<Entry> of(String pathOrGlob, Configuration conf) {
    String label = SourceFile.label(pathOrGlob);
    List<Entry> entries;
    try {
      entries = list(path(pathOrGlob), conf, label);
    } catch (FileNotFoundException | AccessDeniedException | AccessControlException e) {
      throw new BadInputException(label + " cannot be listed: " + e.getMessage(), e);
    } catch (UnsupportedFileSystemException e) {
      throw new BadInputException(
          label + " is on a file system that this Hadoop lacks. Add its connector's jar.", e);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    if (entries.size() == 1 && entries.get(0).file.size() == 0) {
      throw new BadInputException(
          entries.get(0).file.label() + " is empty, or is a pipe rather than a file.");
    }
    entries.removeIf(entry -> entry.file.size() == 0);
    if (entries.isEmpty()) {
      throw new BadInputException(
          label
              + " holds no data files. Empty files and names that start with _ or . are skipped.");
    }
    entries.sort(Comparator.comparing(entry -> entry.file.path()));
    return entries;
  }

  private static Path path(String text) {
    if (text.isEmpty()) {
      throw new BadInputException("The path of a table is empty. Name a file, folder or glob.");
    }
    try {
      // Hadoop would take what precedes a colon in a relative name for a scheme.
      return text.matches("(?s)/.*|[A-Za-z][\\w+.-]*:[/\\\\].*")
          ? new Path(text)
          : new Path("./" + text);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(SourceFile.label(text) + " is not a valid path.", e);
    }
  }

  private static List<Entry> list(Path given, Configuration conf, String label) throws IOException {
    FileSystem system = FileInput.fileSystem(given, conf);
    Path path = system.makeQualified(given);
    List<Entry> entries = new ArrayList<>();
    // A name such as run[1].csv is a glob only if there is no such file.
    if (system.exists(path)) {
      add(system, system.getFileStatus(path), path.depth(), entries);
      return entries;
    }
    Path fixed = path;
    while (fixed.toUri().getPath().matches("(?s).*[*?\\[{].*")) {
      fixed = fixed.getParent();
    }
    FileStatus[] matches = fixed.equals(path) ? null : glob(system, path, label);
    if (matches == null || matches.length == 0) {
      throw new BadInputException(
          (fixed.equals(path) ? "There is no file or folder " : "No file matches ") + label + ".");
    }
    for (FileStatus match : matches) {
      if (!isHidden(match)) {
        add(system, match, fixed.depth(), entries);
      }
    }
    return entries;
  }

  private static FileStatus[] glob(FileSystem system, Path pattern, String label)
      throws IOException {
    try {
      return system.globStatus(pattern);
    } catch (IOException e) {
      if (String.valueOf(e.getMessage()).startsWith("Illegal file pattern")) {
        throw new BadInputException(label + " is neither a file nor a valid glob.", e);
      }
      throw e;
    }
  }

  private static void add(FileSystem system, FileStatus status, int rootDepth, List<Entry> entries)
      throws IOException {
    Path path = status.getPath();
    if (status.isDirectory()) {
      for (FileStatus child : system.listStatus(path)) {
        refuseTransactionLog(child);
        if (!isHidden(child)) {
          add(system, child, rootDepth, entries);
        }
      }
    } else {
      SourceFile file =
          new SourceFile(path.toString(), status.getLen(), status.getModificationTime());
      entries.add(new Entry(file, partition(path.getParent(), rootDepth)));
    }
  }

  /** Such a table keeps files of deleted rows, which only its log tells from the rest. */
  private static void refuseTransactionLog(FileStatus child) {
    String name = child.getPath().getName();
    if (name.equals("_delta_log") || name.equals(".hoodie")) {
      throw new BadInputException(
          SourceFile.label(child.getPath().getParent().toString())
              + " is a Delta or Hudi table, whose files may hold deleted rows. Export it as plain"
              + " Parquet.");
    }
  }

  private static boolean isHidden(FileStatus status) {
    String name = status.getPath().getName();
    return name.startsWith(".")
        || name.endsWith("_$folder$")
        || (name.startsWith("_") && !(status.isDirectory() && name.contains("=")));
  }

  private static Map<String, String> partition(Path folder, int rootDepth) {
    if (folder.depth() <= rootDepth) {
      return new LinkedHashMap<>();
    }
    Map<String, String> values = partition(folder.getParent(), rootDepth);
    String[] pair = folder.getName().split("=", 2);
    if (pair.length == 2 && !pair[0].isEmpty()) {
      values.put(unescape(pair[0]), pair[1].equals(NULL_PARTITION) ? "" : unescape(pair[1]));
    }
    return values;
  }

  private static String unescape(String text) {
    return URLDecoder.decode(
        text.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"), UTF_8);
  }
}
