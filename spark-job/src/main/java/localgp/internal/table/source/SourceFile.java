package localgp.internal.table.source;

import java.io.Serializable;

/**
 * A file as it was when it was listed.
 *
 * @param path its qualified Hadoop path
 * @param size its length in bytes
 * @param modificationTime in milliseconds since 1970
 */
public record SourceFile(String path, long size, long modificationTime) implements Serializable {

  /** The path as messages show it: without a {@code file:} scheme, a user or a password. */
  public String label() {
    return label(path);
  }

  /** Any path as messages show it. */
  public static String label(String path) {
    return path.replaceFirst("^file:(//)?(?=/)", "").replaceFirst("://[^/@]*:[^@]*@", "://");
  }
}
