package localgp.internal.publish;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.nio.channels.FileChannel;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.hdfs.DistributedFileSystem;

/** A folder, or an entry of one, whose operations throw where Hadoop's return false. */
final class Folder {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Set<String> HDFS = Set.of("hdfs", "webhdfs", "swebhdfs");

  /** Schemes that are names for the same store. */
  private static final List<Set<String>> ONE_STORE =
      List.of(Set.of("s3", "s3a", "s3n"), Set.of("abfs", "abfss"), Set.of("wasb", "wasbs"));

  private final FileSystem files;
  private final Path path;

  private Folder(FileSystem files, Path path) {
    this.files = files;
    this.path = path;
  }

  /** Local links are resolved, so that two spellings of one folder are one folder. */
  static Folder at(Path path, Configuration hadoop) throws IOException {
    FileSystem files = path.getFileSystem(hadoop);
    Path qualified = files.makeQualified(path);
    if (files instanceof LocalFileSystem checksummed) {
      files = checksummed.getRawFileSystem();
    }
    if (files instanceof RawLocalFileSystem local) {
      String real = local.pathToFile(qualified).getCanonicalPath();
      qualified = files.makeQualified(new Path(null, null, real));
    }
    return new Folder(files, qualified);
  }

  FileSystem files() {
    return files;
  }

  /** The same place for {@code java.nio}, if it is on a local disk. */
  Optional<java.nio.file.Path> local() {
    return files instanceof RawLocalFileSystem local
        ? Optional.of(local.pathToFile(path).toPath())
        : Optional.empty();
  }

  /** A {@code viewfs:} path may lead to HDFS or to a store. */
  boolean isOnHdfs() throws IOException {
    boolean view = "viewfs".equals(path.toUri().getScheme());
    return HDFS.contains((view ? files.resolvePath(path.getParent()) : path).toUri().getScheme());
  }

  Path path() {
    return path;
  }

  Path path(String name) {
    return new Path(path, new Path(null, null, "./" + name));
  }

  Folder child(String name) {
    return new Folder(files, path(name));
  }

  Folder parent() {
    return new Folder(files, path.getParent());
  }

  boolean exists() throws IOException {
    return files.exists(path);
  }

  boolean isFile() throws IOException {
    return exists() && files.getFileStatus(path).isFile();
  }

  Optional<FileStatus> status(String name) throws IOException {
    try {
      return Optional.of(files.getFileStatus(path(name)));
    } catch (FileNotFoundException e) {
      return Optional.empty();
    }
  }

  /** The size of each entry, by name; none if the folder is absent. */
  Map<String, Long> sizes() throws IOException {
    Map<String, Long> sizes = new TreeMap<>();
    try {
      for (FileStatus entry : files.listStatus(path)) {
        sizes.put(entry.getPath().getName(), entry.getLen());
      }
    } catch (FileNotFoundException e) {
      return Map.of();
    }
    return sizes;
  }

  void create() throws IOException {
    if (!files.mkdirs(path)) {
      throw new IOException("Cannot create the folder " + this);
    }
  }

  /** Nothing, if the file is absent or its writer died part of the way through. */
  Optional<JsonNode> readJson(String name) throws IOException {
    // On HDFS a file that is still open has length 0, and reading it can fail.
    if (status(name).filter(file -> file.isFile() && file.getLen() > 0).isEmpty()) {
      return Optional.empty();
    }
    try (InputStream in = files.open(path(name))) {
      return Optional.of(JSON.readTree(in)).filter(JsonNode::isObject);
    } catch (FileNotFoundException | JacksonException e) {
      return Optional.empty();
    }
  }

  void writeJson(String name, JsonNode content) throws IOException {
    write(name, bytesOf(content));
  }

  private static byte[] bytesOf(JsonNode content) throws IOException {
    return JSON.writerWithDefaultPrettyPrinter().writeValueAsBytes(content);
  }

  void write(String name, byte[] content) throws IOException {
    try (OutputStream out = files.create(path(name), true)) {
      out.write(content);
    }
    sync(name);
  }

  byte[] read(String name) throws IOException {
    try (InputStream in = files.open(path(name))) {
      return in.readAllBytes();
    }
  }

  void replaceJson(String name, JsonNode content) throws IOException {
    replace(name, bytesOf(content));
  }

  /** Overwrites a file such that a failure leaves its old content, as an upload to S3 does. */
  void replace(String name, byte[] content) throws IOException {
    if (files instanceof RawLocalFileSystem) {
      write(draftOf(name), content);
      child(draftOf(name)).moveTo(child(name));
    } else if (files instanceof DistributedFileSystem hdfs) {
      write(draftOf(name), content);
      hdfs.rename(path(draftOf(name)), path(name), Options.Rename.OVERWRITE);
    } else {
      write(name, content);
    }
  }

  static String draftOf(String name) {
    return "." + name + ".draft";
  }

  /** Makes a closed local file survive a power cut. Others rely on their replicas. */
  void sync(String name) throws IOException {
    if (files instanceof RawLocalFileSystem local) {
      try (FileChannel file =
          FileChannel.open(local.pathToFile(path(name)).toPath(), StandardOpenOption.WRITE)) {
        file.force(true);
      }
    }
  }

  void moveTo(Folder target) throws IOException {
    if (!files.rename(path, target.path)) {
      throw new IOException("Cannot rename " + this + " to " + target);
    }
  }

  void copy(String name, Folder target) throws IOException {
    FileUtil.copy(files, path(name), files, target.path(name), false, files.getConf());
    target.sync(name);
  }

  /** Deletes it with all it holds, if it is there. */
  void delete() throws IOException {
    if (!files.delete(path, true) && exists()) {
      throw new IOException("Cannot delete " + this);
    }
  }

  void deleteIfEmpty() {
    try {
      if (sizes().isEmpty()) {
        files.delete(path, false);
      }
    } catch (IOException e) {
      // Another run or a late task has put something in it since it was listed.
    }
  }

  /** Whether the other is this folder or lies within it. */
  static boolean holds(Path folder, Path other) {
    return Stream.iterate(other, Objects::nonNull, Path::getParent).anyMatch(folder::equals);
  }

  /**
   * Another path, spelled so that it can be compared with this one. It opens no other kind of file
   * system: a table's connector may read a store for which Hadoop has none.
   */
  Path locate(Path other, Configuration hadoop) throws IOException {
    URI own = path.toUri();
    URI given = other.toUri();
    if (given.getScheme() == null || given.getScheme().equalsIgnoreCase(own.getScheme())) {
      return at(other, hadoop).path;
    }
    boolean oneStore =
        ONE_STORE.stream()
            .anyMatch(names -> names.containsAll(List.of(own.getScheme(), given.getScheme())));
    return oneStore ? new Path(own.getScheme(), given.getAuthority(), given.getPath()) : other;
  }

  static String label(Path path) {
    return "file".equals(path.toUri().getScheme()) ? path.toUri().getPath() : path.toString();
  }

  @Override
  public String toString() {
    return label(path);
  }
}
