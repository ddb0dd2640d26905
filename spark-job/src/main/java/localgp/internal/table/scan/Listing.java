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
import java.util.function.Consumer;
import localgp.internal.table.raster.Sidecars;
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
  static List<Entry> of(String pathOrGlob, Configuration conf, Consumer<String> warn) {
    String label = SourceFile.label(pathOrGlob);
    List<Entry> entries;
    try {
      entries = list(path(pathOrGlob), conf, label, warn);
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
    if (entries.stream().anyMatch(entry -> Sidecars.isRaster(entry.file))) {
      entries.removeIf(entry -> Sidecars.isSidecar(entry.file));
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

  private static List<Entry> list(
      Path given, Configuration conf, String label, Consumer<String> warn) throws IOException {
    FileSystem system = FileInput.fileSystem(given, conf);
    Path path = system.makeQualified(given);
    CurrentFiles current = new CurrentFiles(new Folders(system), label, warn);
    List<FileStatus> files = new ArrayList<>();
    Path top = path;
    // A name such as run[1].csv is a glob only if there is no such file.
    if (system.exists(path)) {
      add(system.getFileStatus(path), current, files);
    } else {
      while (top.toUri().getPath().matches("(?s).*[*?\\[{].*")) {
        top = top.getParent();
      }
      FileStatus[] matches = top.equals(path) ? null : glob(system, path, label);
      if (matches == null || matches.length == 0) {
        throw new BadInputException(
            (top.equals(path) ? "There is no file or folder " : "No file matches ") + label + ".");
      }
      for (FileStatus match : matches) {
        if (!isHidden(match) && !passesHiddenFolder(match.getPath(), path, top)) {
          add(match, current, files);
        }
      }
    }
    List<Entry> entries = new ArrayList<>();
    for (FileStatus file : current.of(files, top)) {
      entries.add(
          new Entry(
              new SourceFile(file.getPath().toString(), file.getLen(), file.getModificationTime()),
              partition(file.getPath().getParent(), top.depth())));
    }
    return entries;
  }

  /** Whether a wildcard led into a folder such as _temporary, which the glob does not name. */
  private static boolean passesHiddenFolder(Path match, Path glob, Path top) {
    List<String> named = List.of(glob.toUri().getPath().split("[/{,}]"));
    for (Path folder = match.getParent();
        folder.depth() > top.depth();
        folder = folder.getParent()) {
      if (isHidden(folder.getName(), true) && !named.contains(folder.getName())) {
        return true;
      }
    }
    return false;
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

  private static void add(FileStatus status, CurrentFiles current, List<FileStatus> files)
      throws IOException {
    if (!status.isDirectory()) {
      files.add(status);
      return;
    }
    for (FileStatus child : current.enter(status.getPath())) {
      if (!isHidden(child)) {
        add(child, current, files);
      }
    }
  }

  private static boolean isHidden(FileStatus status) {
    return isHidden(status.getPath().getName(), status.isDirectory());
  }

  private static boolean isHidden(String name, boolean folder) {
    return name.startsWith(".")
        || name.endsWith("_$folder$")
        || (name.startsWith("_") && !(folder && name.contains("=")));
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
