package localgp.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import localgp.internal.command.Audience;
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
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;

/** Writes and reads a model's folder on any Hadoop file system; see docs/model-format.md. */
public final class ModelFolder {
  /** The version of the format that is written, and the newest that is read. */
  public static final int FORMAT_VERSION = 3;

  private static final String DESIGN = "design.arrow";
  private static final String DESCRIPTION = "model.json";
  private static final String CHECKSUMS = "SHA256SUMS";

  /** The files of a model, in the order of writing. Any regions come before them. */
  public static final List<String> FILES = List.of(DESIGN, DESCRIPTION, CHECKSUMS);

  private static final Pattern LINE = Pattern.compile("([0-9a-f]{64})  (\\S+)\n");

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
    if (!model.regions().isEmpty()) {
      throw new IllegalArgumentException("Only Spark can save a partitioned model");
    }
    write(model, folder, conf, List.of());
  }

  /** The same for a model that may be partitioned. */
  public static void write(
      SavedModel model, Path folder, Configuration conf, JavaSparkContext spark, Audience audience)
      throws IOException {
    List<SavedRegions.Entry> regions = new ArrayList<>();
    for (int response = 0; response < model.regions().size(); response++) {
      regions.addAll(SavedRegions.write(model, response, folder, spark, conf, audience));
    }
    write(model, folder, conf, regions);
  }

  private static void write(
      SavedModel model, Path folder, Configuration conf, List<SavedRegions.Entry> regions)
      throws IOException {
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
      for (SavedRegions.Entry region : regions) {
        out.write(line(region.sha256(), region.name()).getBytes(UTF_8));
      }
    }
  }

  private OutputStream create(String name) throws IOException {
    return system.create(new Path(folder, name), false);
  }

  private static String line(String hash, String name) {
    return hash + "  " + name + "\n";
  }

  /**
   * Reads a model. Its regions are left until a task needs them.
   *
   * @throws BadInputException if the folder is not a model, or is incomplete, altered or too new
   */
  public static SavedModel read(Path folder, Configuration conf) throws IOException {
    ModelFolder source = new ModelFolder(folder, conf);
    source.requireModel();
    byte[] description = source.bytes(DESCRIPTION, conf);
    // The version comes first, as a later format may check its files in another way.
    ModelJson json = ModelJson.parse(description, source.label);
    Map<String, String> checksums = source.checksums(conf);
    source.verify(checksums.get(DESCRIPTION), DESCRIPTION, DigestUtils.sha256Hex(description));
    SourceFile design = verified(folder, DESIGN, checksums.get(DESIGN), conf);
    List<TrainingData> rows =
        DesignFile.read(design, conf, json.variables(), json.rows(), json.droppedRows());
    return json.toModel(
        rows,
        (response, sizes) -> {
          List<SavedRegions.Entry> entries = new ArrayList<>();
          for (int size : sizes) {
            String name = RegionFile.name(response, entries.size());
            entries.add(new SavedRegions.Entry(name, checksums.getOrDefault(name, ""), size));
          }
          return new SavedRegions(
              source.system.makeQualified(folder).toString(),
              entries,
              rows.get(response).design().select(new int[] {0}),
              new SerializableConfiguration(conf));
        });
  }

  /** By the file's name. A line that was cut short counts for nothing. */
  private Map<String, String> checksums(Configuration conf) throws IOException {
    Map<String, String> checksums = new HashMap<>();
    LINE.matcher(new String(bytes(CHECKSUMS, conf), UTF_8))
        .results()
        .forEach(line -> checksums.put(line.group(2), line.group(1)));
    return checksums;
  }

  /** One of a model's files, if it has the checksum. */
  static SourceFile verified(
      Path folder, String name, @Nullable String checksum, Configuration conf) throws IOException {
    ModelFolder source = new ModelFolder(folder, conf);
    SourceFile file = source.file(name);
    try (InputStream in = FileInput.open(file, conf)) {
      source.verify(checksum, name, DigestUtils.sha256Hex(in));
    }
    return file;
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

  private void verify(@Nullable String expected, String name, String hash) {
    if (!hash.equals(expected)) {
      throw damaged(
          label, name + " does not match " + CHECKSUMS + ", so one was altered or cut short");
    }
  }

  static BadInputException damaged(String label, String reason) {
    return new BadInputException(
        "The model " + label + " is damaged: " + reason + ". Copy it again, or fit it again.");
  }
}
