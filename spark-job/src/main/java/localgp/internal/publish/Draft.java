package localgp.internal.publish;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.SortedMap;
import java.util.UUID;
import localgp.internal.publish.ChunkStore.Receipt;
import org.apache.hadoop.fs.Path;

/**
 * A result in the making, in a folder of its own that outlives the driver. The folder counts only
 * while its {@code plan.json} exists, which is written first and deleted first.
 */
public final class Draft {
  private static final String PREFIX = "run-";
  private static final String PLAN = "plan.json";

  private final Folder folder;
  private final JsonNode header;

  private Draft(Folder folder, JsonNode header) {
    this.folder = folder;
    this.header = header;
  }

  static Draft create(
      Folder work,
      Folder out,
      JobIdentity job,
      boolean mayReplace,
      Attempt attempt,
      ObjectNode plan)
      throws IOException {
    String id = UUID.randomUUID().toString().substring(0, 8);
    ObjectNode header = JsonNodeFactory.instance.objectNode();
    header.put("format_version", Manifest.FORMAT_VERSION).put("run_id", id);
    header.put("command", job.command()).put("may_replace", mayReplace);
    header.set("job", job.toJson());
    header.set("plan", plan);
    Folder folder = work.child(PREFIX + id);
    Draft draft = new Draft(folder, header);
    // The chunks are then as private as the output folder, and inherit its group and default ACL.
    Attributes.createLike(out, folder);
    Attributes.createLike(out, draft.staged());
    folder.writeJson(PLAN, attempt.sign(header));
    return draft;
  }

  /** The draft in a work folder. There is at most one. */
  static Optional<Draft> in(Folder work) throws IOException {
    for (String name : work.sizes().keySet()) {
      if (name.startsWith(PREFIX)) {
        Optional<JsonNode> header = work.child(name).readJson(PLAN);
        if (header.isPresent()) {
          Manifest.requireKnownFormat(header.get(), work);
          return Optional.of(new Draft(work.child(name), header.get()));
        }
      }
    }
    return Optional.empty();
  }

  /** Deletes what an interrupted clean-up or an orphaned executor left behind. */
  static void sweep(Folder work) throws IOException {
    for (String name : work.sizes().keySet()) {
      if (name.startsWith(PREFIX) && work.child(name).readJson(PLAN).isEmpty()) {
        work.child(name).delete();
      }
    }
  }

  /** What the run that began this draft decided, for whichever run finishes it. */
  public JsonNode plan() {
    return header.path("plan");
  }

  /** Where executors put chunks. */
  public ChunkStore chunks() {
    return new ChunkStore(parts());
  }

  /** One receipt for each chunk that is finished, by its number. */
  public SortedMap<Integer, Receipt> finishedChunks() throws IOException {
    return ChunkStore.finished(parts());
  }

  /** An empty or absent folder, for a result whose files have fixed names. */
  public Path stagingPath() {
    return staged().path();
  }

  /** The chunks under names that sort in their order, and that no other run uses. */
  List<Part> name(SortedMap<Integer, Receipt> chunks, String extension) {
    int digits = Math.max(5, Integer.toString(chunks.size() - 1).length());
    String pattern = "part-%0" + digits + "d-%s.%s";
    List<Part> parts = new ArrayList<>();
    for (var chunk : chunks.entrySet()) {
      String name = String.format(Locale.ROOT, pattern, chunk.getKey(), id(), extension);
      parts.add(new Part(name, chunk.getValue().file(), chunk.getValue().bytes()));
    }
    return parts;
  }

  List<Part> stagedFiles() throws IOException {
    List<Part> files = new ArrayList<>();
    for (var entry : staged().sizes().entrySet()) {
      if (entry.getKey().startsWith(".")) {
        staged().child(entry.getKey()).delete();
      } else {
        staged().sync(entry.getKey());
        files.add(new Part(entry.getKey(), "", entry.getValue()));
      }
    }
    return files;
  }

  void discard() throws IOException {
    folder.child(PLAN).delete();
    try {
      folder.delete();
    } catch (IOException e) {
      // A task that Spark has given up on may still be writing here. The next run sweeps it away.
    }
  }

  String id() {
    return header.path("run_id").asText();
  }

  JobIdentity job() {
    return JobIdentity.in(header);
  }

  /** Whether the run that began it was allowed to replace an earlier result. */
  boolean mayReplace() {
    return header.path("may_replace").asBoolean();
  }

  /** Whether an earlier attempt at the same application began it. */
  boolean isLeftTo(Attempt attempt) {
    return attempt.follows(header);
  }

  Folder folder() {
    return folder;
  }

  Folder parts() {
    return folder.child("parts");
  }

  Folder staged() {
    return folder.child("new");
  }

  Folder retired() {
    return folder.child("old");
  }
}
