package localgp.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import localgp.internal.table.source.FileInput;
import localgp.internal.table.source.SourceFile;
import localgp.internal.training.ResponseColumns;
import localgp.internal.training.TrainingData;
import localgp.settings.BadInputException;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** Writes and reads a model's folder on any Hadoop file system; see docs/model-format.md. */
public final class ModelFolder {
  /** The version of the format that is written, and the newest that is read. */
  public static final int FORMAT_VERSION = 2;

  private static final String DESIGN = "design.arrow";
  private static final String DESCRIPTION = "model.json";
  private static final String CHECKSUMS = "SHA256SUMS";

  /** The files of a model, in the order of writing. */
  public static final List<String> FILES = List.of(DESIGN, DESCRIPTION, CHECKSUMS);

  private static final int LARGEST_DESCRIPTION = 256 << 20;

  private final FileSystem system;
  private final Path folder;
  private final String label;

  private ModelFolder(Path folder, Configuration conf) throws IOException {
    this.system = FileInput.fileSystem(folder, conf);
    this.folder = folder;
    this.label = SourceFile.label(folder.toString());
  }

  /** Writes into a folder that has none of {@link #FILES}. Until it returns, no model is there. */
  public static void write(SavedModel model, Path folder, Configuration conf) throws IOException {
    ModelFolder target = new ModelFolder(folder, conf);
    ResponseColumns columns = ResponseColumns.of(model.rows());
    byte[] description = ModelJson.write(model, columns);
    MessageDigest digest = DigestUtils.getSha256Digest();
    try (OutputStream out = new DigestOutputStream(target.create(DESIGN), digest)) {
      DesignFile.write(
          ResponseColumns.names(model.rows().stream().map(TrainingData::variables).toList()),
          columns,
          out);
    }
    try (OutputStream out = target.create(DESCRIPTION)) {
      out.write(description);
    }
    try (OutputStream out = target.create(CHECKSUMS)) {
      out.write(line(HexFormat.of().formatHex(digest.digest()), DESIGN).getBytes(UTF_8));
      out.write(line(DigestUtils.sha256Hex(description), DESCRIPTION).getBytes(UTF_8));
    }
  }

  private OutputStream create(String name) throws IOException {
    return system.create(new Path(folder, name), false);
  }

  private static String line(String hash, String name) {
    return hash + "  " + name + "\n";
  }

  /**
   * Reads a model.
   *
   * @throws BadInputException if the folder is not a model, or is incomplete, altered or too new
   */
  public static SavedModel read(Path folder, Configuration conf) throws IOException {
    ModelFolder source = new ModelFolder(folder, conf);
    source.requireModel();
    byte[] description = source.bytes(DESCRIPTION, conf);
    // The version comes first, as a later format may check its files in another way.
    ModelJson json = ModelJson.parse(description, source.label);
    String checksums = new String(source.bytes(CHECKSUMS, conf), UTF_8);
    source.verify(checksums, DESCRIPTION, DigestUtils.sha256Hex(description));
    SourceFile design = source.file(DESIGN);
    try (InputStream in = FileInput.open(design, conf)) {
      source.verify(checksums, DESIGN, DigestUtils.sha256Hex(in));
    }
    return json.toModel(
        DesignFile.read(design, conf, json.variables(), json.rows(), json.droppedRows()));
  }

  private void requireModel() throws IOException {
    if (!system.exists(folder)) {
      throw new BadInputException("There is no model folder " + label + ".");
    } else if (!system.getFileStatus(folder).isDirectory()) {
      throw new BadInputException(label + " is a file. A model is the folder that fit wrote.");
    } else if (!system.exists(new Path(folder, DESCRIPTION))
        && !system.exists(new Path(folder, DESIGN))) {
      throw new BadInputException(
          label + " is not a model: it has no " + DESCRIPTION + ". Make one with localgp fit.");
    }
  }

  private SourceFile file(String name) throws IOException {
    Path path = new Path(folder, name);
    if (!system.exists(path)) {
      throw damaged(label, "it has no " + name);
    }
    FileStatus status = system.getFileStatus(path);
    return new SourceFile(
        status.getPath().toString(), status.getLen(), status.getModificationTime());
  }

  private byte[] bytes(String name, Configuration conf) throws IOException {
    try (InputStream in = FileInput.open(file(name), conf)) {
      return in.readNBytes(LARGEST_DESCRIPTION);
    }
  }

  private void verify(String checksums, String name, String hash) {
    if (!checksums.contains(line(hash, name))) {
      throw damaged(
          label, name + " does not match " + CHECKSUMS + ", so one was altered or cut short");
    }
  }

  static BadInputException damaged(String label, String reason) {
    return new BadInputException(
        "The model " + label + " is damaged: " + reason + ". Copy it again, or fit it again.");
  }
}
