package localgp.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.UUID;
import localgp.internal.table.source.FileInput;
import localgp.internal.table.source.SourceFile;
import localgp.settings.BadInputException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** Where a report goes. It replaces only an earlier report, and only once the new one is whole. */
final class ReportFile {
  private static final String MARK = "<meta name=\"generator\" content=\"localgp\">";

  private final FileSystem files;
  private final Path path;

  /** Refuses a place that the report may not take. */
  ReportFile(Path out, Path predictions, boolean overwrite, Configuration hadoop)
      throws IOException {
    files = FileInput.fileSystem(out, hadoop);
    path = files.makeQualified(out);
    Path result = FileInput.fileSystem(predictions, hadoop).makeQualified(predictions);
    if (path.toString().startsWith(result + "/")) {
      throw refusal("is inside --predictions, where readers would take it for data. Put it beside");
    }
    if (files.exists(path)) {
      if (!isReport()) {
        throw refusal("exists and is not a localgp report, so it is kept. Name a new file");
      } else if (!overwrite) {
        throw refusal("already exists. Pass --overwrite to replace it, or choose another");
      }
    }
  }

  private BadInputException refusal(String reason) {
    return new BadInputException("--out " + this + " " + reason + ".");
  }

  private boolean isReport() throws IOException {
    if (!files.getFileStatus(path).isFile()) {
      return false;
    }
    try (InputStream in = files.open(path)) {
      return new String(in.readNBytes(512), UTF_8).contains(MARK);
    }
  }

  void write(String page) throws IOException {
    Path draft = new Path(path.getParent(), ".localgp-report-" + UUID.randomUUID());
    try (OutputStream out = files.create(draft, false)) {
      out.write(page.getBytes(UTF_8));
    } catch (IOException | FSError e) {
      files.delete(draft, false);
      throw new BadInputException(
          "Cannot write --out " + this + ": " + e.getMessage() + ". Choose another place.", e);
    }
    // Only a local file system renames over an existing file.
    if (!files.getUri().getScheme().equals("file")) {
      files.delete(path, false);
    }
    if (!files.rename(draft, path)) {
      throw new IOException("Cannot rename " + draft + " to " + this);
    }
  }

  @Override
  public String toString() {
    return SourceFile.label(path.toString());
  }
}
