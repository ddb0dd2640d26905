package localgp.internal.table.scan;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import localgp.settings.BadInputException;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.security.AccessControlException;

/** Keeps the files of deleted and uncommitted rows out of a table, or else refuses it. */
final class CurrentFiles {
  private final Folders folders;
  private final String label;
  private final Consumer<String> warn;
  private final Set<Path> checked = new HashSet<>();
  private final Map<Path, CommitMarkers> markers = new HashMap<>();

  CurrentFiles(Folders folders, String label, Consumer<String> warn) {
    this.folders = folders;
    this.label = label;
    this.warn = warn;
  }

  /** Lists a folder that is to be read whole. */
  List<FileStatus> enter(Path folder) throws IOException {
    List<FileStatus> children = folders.list(folder);
    if (checked.add(folder)) {
      ManagedTable.refuse(folder, folders, label);
    }
    return children;
  }

  /** The current ones of some files, which were found in or as {@code top}. */
  List<FileStatus> of(List<FileStatus> files, Path top) throws IOException {
    List<FileStatus> current = new ArrayList<>();
    boolean suspect = false;
    for (FileStatus status : files) {
      Path file = status.getPath();
      if (ManagedTable.mayOwn(file)) {
        suspect = true;
        // A glob passes through folders without entering them.
        for (Path folder = file.getParent();
            folder.depth() >= top.depth() && !folder.isRoot();
            folder = folder.getParent()) {
          enter(folder);
        }
      }
      if (isCommitted(file, top)) {
        current.add(status);
      }
    }
    if (suspect) {
      refuseAbove(top);
    }
    if (current.isEmpty() && !files.isEmpty()) {
      throw new BadInputException(
          label
              + " has only files that Databricks' commit markers show to be removed or uncommitted.");
    } else if (current.size() < files.size()) {
      warn.accept(
          String.format(
              "%s: left out %s of %s files, which Databricks' commit markers show to be removed or uncommitted.",
              label, files.size() - current.size(), files.size()));
    }
    return current;
  }

  private boolean isCommitted(Path file, Path top) throws IOException {
    Path folder = file.getParent();
    CommitMarkers known = markers.get(folder);
    if (known == null && (checked.contains(folder) || CommitMarkers.mayConcern(file))) {
      try {
        known = new CommitMarkers(folder, folders);
        markers.put(folder, known);
      } catch (AccessDeniedException | AccessControlException e) {
        // Leave to read one file need not be leave to list its folder.
        if (!file.equals(top)) {
          throw e;
        }
      }
    }
    return known == null || known.isCurrent(file.getName());
  }

  /** Looks for a table's root in the folders above, where the user may have no leave to look. */
  private void refuseAbove(Path top) throws IOException {
    List<Path> starts = new ArrayList<>(List.of(top));
    if (folders.system() instanceof RawLocalFileSystem local) {
      // A link may lead into a table.
      starts.add(new Path(local.pathToFile(top).getCanonicalFile().toURI()));
    }
    for (Path start : starts) {
      for (Path folder = start.getParent();
          folder != null && checked.add(folder);
          folder = folder.getParent()) {
        try {
          ManagedTable.refuse(folder, folders, label);
        } catch (AccessDeniedException | AccessControlException notOurs) {
          break;
        } catch (IOException e) {
          warn.accept(
              label
                  + " is read as plain files, though the folders above it could not be checked for a table's log: "
                  + e.getMessage());
          break;
        }
      }
    }
  }
}
