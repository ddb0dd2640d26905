package localgp.internal.table.scan;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** What some folders hold. An object store is asked about each of them once. */
final class Folders {
  private final FileSystem system;
  private final Map<Path, List<FileStatus>> listings = new HashMap<>();

  Folders(FileSystem system) {
    this.system = system;
  }

  FileSystem system() {
    return system;
  }

  List<FileStatus> list(Path folder) throws IOException {
    List<FileStatus> children = listings.get(folder);
    if (children == null) {
      children = List.of(system.listStatus(folder));
      listings.put(folder, children);
    }
    return children;
  }

  List<String> names(Path folder) throws IOException {
    return list(folder).stream().map(child -> child.getPath().getName()).toList();
  }

  /** Whether a folder has a subfolder. One that is not yet listed, and may be vast, stays so. */
  boolean hasSubfolder(Path folder, String name) throws IOException {
    List<FileStatus> children = listings.get(folder);
    if (children != null) {
      return children.stream()
          .anyMatch(child -> child.isDirectory() && child.getPath().getName().equals(name));
    }
    try {
      return system.getFileStatus(new Path(folder, name)).isDirectory();
    } catch (FileNotFoundException absent) {
      return false;
    }
  }
}
