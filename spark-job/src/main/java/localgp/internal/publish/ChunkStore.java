package localgp.internal.publish;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.UUID;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.fs.Path;

/**
 * Where executors leave finished chunks. Each attempt at a chunk writes a file of its own and, once
 * that is closed, a receipt. So retried, speculative and orphaned tasks cannot harm one another, no
 * rename is needed, and a chunk counts exactly once, whether or not the driver heard of it.
 *
 * <p>An attempt never deletes a file whose receipt it has begun. A write that fails, as a killed
 * task's does, may have landed all the same, and the driver may already have chosen that file.
 */
public final class ChunkStore implements Serializable {
  private static final long serialVersionUID = 1;

  private static final String RECEIPT = ".receipt";

  private final String folder;

  ChunkStore(Folder folder) {
    this.folder = folder.path().toString();
  }

  /** Writes one chunk's file. */
  public interface Content {
    /** Creates, fills and closes the file, and returns what the receipt should say about it. */
    ObjectNode writeTo(Path file) throws IOException;
  }

  /** Proof that a chunk's file is whole. */
  public record Receipt(String file, long bytes, JsonNode facts) {}

  /** Runs on an executor. */
  public void write(int chunk, Configuration hadoop, Content content) throws IOException {
    Folder parts = Folder.at(new Path(folder), hadoop);
    String file = "chunk-" + chunk + "-" + UUID.randomUUID();
    boolean whole = false;
    try {
      ObjectNode receipt = JsonNodeFactory.instance.objectNode().put("chunk", chunk);
      receipt.set("facts", content.writeTo(parts.path(file)));
      parts.sync(file);
      receipt.put(
          "bytes", parts.status(file).orElseThrow(() -> new FileNotFoundException(file)).getLen());
      whole = true;
      parts.writeJson(file + RECEIPT, receipt);
    } catch (IOException | RuntimeException | FSError e) {
      try {
        if (!whole) {
          parts.child(file).delete();
        }
      } catch (IOException second) {
        e.addSuppressed(second);
      }
      // It is reading the chunk's locations that fails unchecked.
      if (!(e instanceof UncheckedIOException)
          && ExceptionUtils.getRootCause(e) instanceof IOException cause) {
        throw new IOException("Cannot write a chunk to " + parts + ": " + cause.getMessage(), e);
      }
      throw e;
    }
  }

  /** One receipt for each finished chunk. */
  static SortedMap<Integer, Receipt> finished(Folder parts) throws IOException {
    Map<String, Long> entries = parts.sizes();
    SortedMap<Integer, Receipt> finished = new TreeMap<>();
    for (Map.Entry<String, Long> entry : entries.entrySet()) {
      String file = entry.getKey();
      if (entries.containsKey(file + RECEIPT)) {
        long bytes = entry.getValue();
        JsonNode receipt = parts.readJson(file + RECEIPT).orElse(MissingNode.getInstance());
        if (receipt.path("bytes").asLong(-1) == bytes) {
          finished.putIfAbsent(
              receipt.path("chunk").asInt(), new Receipt(file, bytes, receipt.path("facts")));
        }
      }
    }
    return finished;
  }
}
