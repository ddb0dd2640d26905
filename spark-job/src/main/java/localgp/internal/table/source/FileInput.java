package localgp.internal.table.source;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import localgp.settings.BadInputException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.security.AccessControlException;

/**
 * The bytes of one file. It marks failures of the storage, which are worth a retry, so that any
 * other failure of a decoder can be blamed on the file's content.
 */
public final class FileInput extends InputStream {
  /** Object stores round the times in their listings. */
  private static final long CLOCK_TOLERANCE_MILLIS = 1_000;

  private final FSDataInputStream in;

  private FileInput(FSDataInputStream in) {
    this.in = in;
  }

  /** A path's file system; locally the one that neither writes nor trusts {@code .crc} files. */
  public static FileSystem fileSystem(Path path, Configuration conf) throws IOException {
    FileSystem system = path.getFileSystem(conf);
    return system instanceof LocalFileSystem local ? local.getRawFileSystem() : system;
  }

  /** Opens a file, which must not have changed since it was listed. */
  public static FileInput open(SourceFile file, Configuration conf) {
    Path path = new Path(file.path());
    try {
      FileSystem system = fileSystem(path, conf);
      FileStatus now = system.getFileStatus(path);
      long age = Math.abs(now.getModificationTime() - file.modificationTime());
      if (now.getLen() != file.size() || age >= CLOCK_TOLERANCE_MILLIS) {
        throw changed(file.label());
      }
      return new FileInput(system.open(path));
    } catch (FileNotFoundException | AccessDeniedException | AccessControlException e) {
      throw new BadInputException(
          file.label()
              + " cannot be opened: "
              + e.getMessage()
              + ". The driver and every executor must be able to read it.",
          e);
    } catch (IOException e) {
      throw new StorageFailure(e);
    }
  }

  /** The refusal of a file that two passes found to differ. */
  public static BadInputException changed(String label) {
    return new BadInputException(
        label + " changed while it was being read. Run again once it is complete.");
  }

  /** What to throw after a decoder failed on a file: the storage's failure, or else a refusal. */
  public static RuntimeException blame(String label, Exception failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof StorageFailure || cause instanceof BadInputException) {
        return (RuntimeException) cause;
      }
    }
    String reason = failure.getMessage() == null ? "it ends too early" : failure.getMessage();
    return new BadInputException(
        label
            + " is damaged or cut short ("
            + reason.lines().findFirst().orElse("")
            + "). Copy or export it again.",
        failure);
  }

  public long position() {
    try {
      return in.getPos();
    } catch (IOException e) {
      throw new StorageFailure(e);
    }
  }

  public void seek(long position) throws IOException {
    in.seek(position);
  }

  @Override
  public int read() {
    try {
      return in.read();
    } catch (IOException e) {
      throw new StorageFailure(e);
    }
  }

  @Override
  public int read(byte[] bytes, int offset, int length) {
    try {
      return length == 0 ? 0 : in.read(bytes, offset, length);
    } catch (IOException e) {
      throw new StorageFailure(e);
    }
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  private static final class StorageFailure extends UncheckedIOException {
    private static final long serialVersionUID = 1;

    StorageFailure(IOException cause) {
      super(cause);
    }
  }
}
