package localgp.internal.publish;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Optional;
import localgp.settings.BadInputException;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.QuotaUsage;
import org.apache.hadoop.security.AccessControlException;

/**
 * What a user has set on the output folder: permissions, owner, ACL, quotas and the like. A new
 * folder gets those that can be copied, and takes the old one's place only if it is then its equal.
 * A folder in an object store is never swapped, so it needs none of this.
 */
final class Attributes {
  private Attributes() {}

  /** Refuses, before any work is done, a folder that the result could not be moved into. */
  static void requireReplaceable(Folder out) throws IOException {
    if (!out.exists()) {
      return;
    }
    if (!out.local().map(Files::isWritable).orElse(true)) {
      throw BadInputException.of(
          "Cannot write to {out} %s. Change its permissions, or choose another.", out);
    }
    if (out.isOnHdfs() && status(out).isEncrypted() && !status(out.parent()).isEncrypted()) {
      throw BadInputException.of(
          "{out} %s is the root of an encryption zone, so the result would be prepared outside the"
              + " zone. Name a folder in it.",
          out);
    }
  }

  /** Creates an empty folder that is as much like the original as this user can make it. */
  static void createLike(Folder original, Folder copy) throws IOException {
    if (!original.exists() || copy.exists()) {
      return;
    }
    Optional<Path> local = original.local();
    if (local.isPresent()) {
      // On Linux this takes the extended attributes too, and the ACLs are among them.
      Files.copy(local.get(), copy.local().orElseThrow(), StandardCopyOption.COPY_ATTRIBUTES);
    } else if (original.isOnHdfs()) {
      createOnHdfs(status(original), copy);
    }
  }

  private static void createOnHdfs(FileStatus original, Folder copy) throws IOException {
    FileSystem files = copy.files();
    copy.create();
    if (status(copy).hasAcl()) {
      files.removeAcl(copy.path());
    }
    if (original.hasAcl()) {
      files.modifyAclEntries(copy.path(), files.getAclStatus(original.getPath()).getEntries());
    }
    files.setPermission(copy.path(), original.getPermission());
    try {
      files.setOwner(copy.path(), null, original.getGroup());
    } catch (AccessControlException e) {
      // This user is not in the group. The folders then differ, and are not swapped.
    }
  }

  /** Whether one rename can put the staged folder in the other's place, with nothing lost. */
  static boolean canSwap(Folder out, Folder staged) throws IOException {
    Optional<Path> local = out.local();
    if (local.isPresent()) {
      return !out.exists() || onDisk(local.get()).equals(onDisk(staged.local().orElseThrow()));
    }
    try {
      return out.isOnHdfs() && (!out.exists() || onHdfs(out).equals(onHdfs(staged)));
    } catch (IOException e) {
      // A cluster can turn these questions off. Keeping the folder is always safe.
      return false;
    }
  }

  /** The file store tells a mount point, which cannot be renamed. */
  private static List<Object> onDisk(Path folder) throws IOException {
    boolean unix = folder.getFileSystem().supportedFileAttributeViews().contains("unix");
    return List.of(
        Files.getFileStore(folder),
        Files.readAttributes(folder, unix ? "unix:mode,uid,gid" : "owner:owner"));
  }

  private static List<Object> onHdfs(Folder folder) throws IOException {
    FileSystem files = folder.files();
    FileStatus status = status(folder);
    QuotaUsage quota = files.getQuotaUsage(folder.path());
    return List.of(
        List.of(status.getOwner(), status.getGroup(), status.getPermission()),
        status.hasAcl() ? files.getAclStatus(folder.path()).getEntries() : List.of(),
        List.of(quota.getQuota(), quota.getSpaceQuota(), quota.isTypeQuotaSet()),
        List.of(status.isSnapshotEnabled(), status.isErasureCoded()),
        files.getStoragePolicy(folder.path()).getName(),
        files.getXAttrs(folder.path()).keySet());
  }

  private static FileStatus status(Folder folder) throws IOException {
    return folder.files().getFileStatus(folder.path());
  }
}
