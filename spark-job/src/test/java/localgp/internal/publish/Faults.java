package localgp.internal.publish;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.fs.FilterFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.util.Progressable;

/**
 * Two views of the local disk that ask a {@link Hook} before each change: {@code disk:} renames
 * atomically, and {@code store:} behaves like an object store. The drills use them too: with {@code
 * -Dfaults.halt=REGEX} the JVM dies, as if killed, before the first change that matches. With
 * {@code -Dfaults.stall=FILE}, the first task to finish a receipt hangs there until it is killed,
 * and says so in that file.
 */
public final class Faults {
  /** Sees changes such as "create /a/b", "write /a/b", "rename /a/b /a/c" and "delete /a/b". */
  public interface Hook {
    void before(String change) throws IOException;
  }

  public static final Hook NONE = change -> {};

  private static volatile Hook hook = haltingHook();
  private static volatile Hook landed = stallingHook();

  private Faults() {}

  public static void set(Hook newHook) {
    hook = newHook;
    landed = NONE;
  }

  /** Sets a hook that sees each write once it is complete. */
  static void setLanded(Hook newHook) {
    landed = newHook;
  }

  /** Fails each change that matches. */
  public static Hook failing(String pattern) {
    return change -> {
      if (change.matches(pattern)) {
        throw new IOException("No space left on device");
      }
    };
  }

  /** Acts before the first change that matches, and then lets everything through. */
  static Hook once(String pattern, Hook action) {
    return change -> {
      if (change.matches(pattern)) {
        set(NONE);
        action.before(change);
      }
    };
  }

  public static Configuration register(Configuration hadoop) {
    hadoop.setClass("fs.disk.impl", Disk.class, FileSystem.class);
    hadoop.setClass("fs.store.impl", Store.class, FileSystem.class);
    return hadoop;
  }

  private static Hook haltingHook() {
    Pattern fatal = Pattern.compile(System.getProperty("faults.halt", "(?!)"));
    return change -> {
      if (fatal.matcher(change).find()) {
        Runtime.getRuntime().halt(137);
      }
    };
  }

  private static Hook stallingHook() {
    String name = System.getProperty("faults.stall");
    return change -> {
      if (name != null && change.endsWith(".receipt") && new File(name).createNewFile()) {
        try {
          Files.writeString(new File(name).toPath(), change + "\n");
          Thread.sleep(Long.MAX_VALUE);
        } catch (InterruptedException e) {
          Files.writeString(new File(name).toPath(), "killed\n", StandardOpenOption.APPEND);
          throw new InterruptedIOException(change);
        }
      }
    };
  }

  private static void before(String verb, Path... paths) throws IOException {
    StringBuilder change = new StringBuilder(verb);
    for (Path path : paths) {
      change.append(' ').append(path.toUri().getPath());
    }
    hook.before(change.toString());
  }

  /** The write has landed, but its caller may never hear of it. */
  private static void after(Path written) throws IOException {
    landed.before("write " + written.toUri().getPath());
  }

  /** Holds the bytes until the stream is closed. */
  private abstract static class Upload extends ByteArrayOutputStream {
    private boolean closed;

    abstract void finish(byte[] bytes) throws IOException;

    @Override
    public void close() throws IOException {
      if (!closed) {
        closed = true;
        finish(toByteArray());
      }
    }
  }

  private static class Plain extends RawLocalFileSystem {
    @Override
    public URI getUri() {
      return URI.create("store:///");
    }

    @Override
    public void setPermission(Path path, FsPermission permission) {}
  }

  /** A fault can leave half of a file, and half of a folder that was being deleted. */
  public static final class Disk extends Plain {
    @Override
    public URI getUri() {
      return URI.create("disk:///");
    }

    @Override
    protected OutputStream createOutputStreamWithMode(
        Path path, boolean append, FsPermission permission) throws IOException {
      before("create", path);
      OutputStream file = super.createOutputStreamWithMode(path, append, permission);
      return new Upload() {
        @Override
        void finish(byte[] bytes) throws IOException {
          try (file) {
            file.write(bytes, 0, bytes.length / 2);
            before("write", path);
            file.write(bytes, bytes.length / 2, bytes.length - bytes.length / 2);
          }
          after(path);
        }
      };
    }

    @Override
    public boolean rename(Path from, Path to) throws IOException {
      before("rename", from, to);
      return super.rename(from, to);
    }

    @Override
    public boolean delete(Path path, boolean recursive) throws IOException {
      return deleteOneByOne(this, path, recursive) && super.delete(path, false);
    }
  }

  /** An upload appears whole or not at all. A rename is a copy and a delete, and of files only. */
  public static final class Store extends FilterFileSystem {
    public Store() {
      super(new Plain());
    }

    @Override
    public FSDataOutputStream create(
        Path path,
        FsPermission permission,
        boolean overwrite,
        int buffer,
        short replication,
        long block,
        Progressable progress)
        throws IOException {
      Upload upload =
          new Upload() {
            @Override
            void finish(byte[] bytes) throws IOException {
              before("write", path);
              try (OutputStream file = fs.create(path, overwrite)) {
                file.write(bytes);
              }
              after(path);
            }
          };
      return new FSDataOutputStream(upload, null);
    }

    @Override
    public boolean rename(Path from, Path to) throws IOException {
      if (getFileStatus(from).isDirectory()) {
        throw new AssertionError("A store cannot rename the folder " + from);
      }
      return !exists(to) && FileUtil.copy(this, from, this, to, true, getConf());
    }

    @Override
    public boolean delete(Path path, boolean recursive) throws IOException {
      return deleteOneByOne(this, path, recursive) && super.delete(path, false);
    }
  }

  private static boolean deleteOneByOne(FileSystem files, Path path, boolean recursive)
      throws IOException {
    if (!files.exists(path)) {
      return false;
    }
    if (recursive && files.getFileStatus(path).isDirectory()) {
      for (FileStatus entry : files.listStatus(path)) {
        files.delete(entry.getPath(), true);
      }
    }
    before("delete", path);
    return true;
  }
}
