package localgp.internal.publish;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.hadoop.fs.ClusterStorageCapacityExceededException;

/**
 * Replaces the content of the output folder by a complete draft. The intent is written down first
 * and every step can be repeated, so whichever run comes next finishes an interrupted handover.
 *
 * <p>The switch is the one step that puts the new manifest in the folder. It is taken only after a
 * listing has shown every new file in its place and of its size. Until then nothing old is deleted,
 * and the handover can be abandoned.
 */
final class Handover {
  static final String SUCCESS = "_SUCCESS";

  private static final String JOURNAL = "ready.json";

  private final Draft draft;
  private final Folder out;
  private final Manifest manifest;
  private final List<Part> parts = new ArrayList<>();
  private final List<String> oldFiles = new ArrayList<>();
  private final boolean swap;

  private Handover(Draft draft, Folder out, JsonNode journal) {
    this.draft = draft;
    this.out = out;
    manifest = new Manifest(journal.path("manifest"));
    swap = journal.path("swap").asBoolean();
    journal.path("old_files").forEach(name -> oldFiles.add(name.asText()));
    JsonNode sources = journal.path("sources");
    manifest
        .sizes()
        .forEach((name, bytes) -> parts.add(new Part(name, sources.path(name).asText(), bytes)));
  }

  /** Writes the journal. From here on, the draft is the result to be. */
  static Handover prepare(
      Draft draft, Folder out, Manifest manifest, List<Part> parts, Optional<Index> index)
      throws IOException {
    ObjectNode journal = JsonNodeFactory.instance.objectNode();
    if (parts.stream().allMatch(Part::isChunk)) {
      // It holds no work yet, and the output folder's ACL may have changed since it was made.
      draft.staged().delete();
    }
    Attributes.createLike(out, draft.staged());
    if (index.isPresent()) {
      draft.staged().write(index.get().name(), index.get().content().apply(manifest.files()));
    }
    journal.put("swap", Attributes.canSwap(out, draft.staged())).set("manifest", manifest.json());
    out.sizes().keySet().forEach(journal.putArray("old_files")::add);
    ObjectNode sources = journal.putObject("sources");
    parts.forEach(part -> sources.put(part.name(), part.source()));
    draft.folder().writeJson(JOURNAL, journal);
    return new Handover(draft, out, journal);
  }

  static Optional<Handover> interrupted(Folder work, Folder out) throws IOException {
    Draft draft = Draft.in(work).orElse(null);
    return draft == null
        ? Optional.empty()
        : draft.folder().readJson(JOURNAL).map(journal -> new Handover(draft, out, journal));
  }

  Folder staged() {
    return draft.staged();
  }

  /** False only if something has removed or cut a new file before the switch. */
  boolean canFinish() throws IOException {
    return isSwitched() || lostPart().isEmpty();
  }

  private Optional<String> lostPart() throws IOException {
    Map<String, Long> chunks = draft.parts().sizes();
    Map<String, Long> staged = draft.staged().sizes();
    Map<String, Long> arrived = target().sizes();
    return parts.stream()
        .filter(part -> !part.waitsIn(chunks) && !part.isIn(part.isChunk() ? arrived : staged))
        .map(Part::name)
        .findFirst()
        .or(() -> manifest.index().filter(name -> !staged.containsKey(name)));
  }

  /** Puts the old result and the whole chunks back, and leaves the draft to be completed again. */
  void abandon() throws IOException {
    Map<String, Long> arrived = target().sizes();
    for (Part part : parts) {
      if (part.isChunk() && part.isIn(arrived)) {
        move(target().child(part.name()), draft.parts().child(part.source()));
      }
    }
    if (swap) {
      restore();
      draft.staged().delete();
    } else {
      tidy(manifest.files(), oldFiles);
    }
    draft.folder().child(JOURNAL).delete();
  }

  /** Whether finishing would take away whatever the output folder holds now. */
  boolean displacesFolder() throws IOException {
    return swap && !isSwitched();
  }

  /** Publishes the draft and discards it. A failure that repeating cannot mend abandons it. */
  void finish(Lease lease) throws IOException {
    if (!isSwitched()) {
      try {
        requireNo(lostPart().map(name -> name + " is missing or has changed in size"));
        if (swap) {
          swapFolders(lease);
        } else {
          replaceFiles(lease);
        }
      } catch (IOException e) {
        boolean overQuota = e instanceof ClusterStorageCapacityExceededException;
        if (lease.isHeld() && (overQuota || !canFinish())) {
          abandon();
        }
        throw e;
      }
    }
    if (!swap) {
      replaceIndex(lease);
      tidy(oldFiles, manifest.names());
    }
    draft.discard();
  }

  /** If the new index has been lost since the switch, the old one must not pass for it. */
  private void replaceIndex(Lease lease) throws IOException {
    String name = manifest.index().orElse(null);
    if (name != null) {
      lease.check();
      if (draft.staged().child(name).exists()) {
        out.replace(name, draft.staged().read(name));
      } else {
        out.child(name).delete();
      }
    }
  }

  private boolean isSwitched() throws IOException {
    return Manifest.in(out).filter(found -> found.runId().equals(draft.id())).isPresent();
  }

  /** Where the new files gather for the switch. */
  private Folder target() {
    return swap ? draft.staged() : out;
  }

  private void requireNo(Optional<String> damage) throws IOException {
    if (damage.isPresent()) {
      throw new IOException(
          "The new result is incomplete, so " + out + " was not replaced: " + damage.get() + ".");
    }
  }

  /** A reader sees the old folder, then for an instant none, then the new one. */
  private void swapFolders(Lease lease) throws IOException {
    Folder staged = draft.staged();
    moveChunks(lease);
    staged.writeJson(Manifest.NAME, manifest.json());
    staged.write(SUCCESS, new byte[0]);
    requireNo(manifest.damageIn(staged));
    lease.check();
    if (out.exists()) {
      move(out, draft.retired());
    }
    try {
      staged.moveTo(out);
    } catch (IOException e) {
      restore();
      throw e;
    }
    if (!isSwitched()) {
      // Hadoop renames into a folder that exists, and reports success.
      out.child(staged.path().getName()).moveTo(staged);
      throw new IOException("Something else created " + out + " while it was being replaced.");
    }
  }

  private void restore() throws IOException {
    if (!out.exists() && draft.retired().exists()) {
      draft.retired().moveTo(out);
    }
  }

  /**
   * The new files go in beside the old ones, behind {@link Guards}, and one write of the manifest
   * switches between them. Files with fixed names are copied, so the draft stays whole.
   */
  private void replaceFiles(Lease lease) throws IOException {
    lease.check();
    Guards.raise(out, Stream.concat(oldFiles.stream(), manifest.files().stream()).toList());
    out.child(SUCCESS).delete();
    moveChunks(lease);
    for (Part part : parts) {
      if (!part.isChunk()) {
        draft.staged().copy(part.name(), out);
      }
    }
    requireNo(manifest.damageAmong(out.sizes()));
    lease.check();
    out.replaceJson(Manifest.NAME, manifest.json());
  }

  /** Leaves the folder with one of its two sets of files, marked as a success if that is whole. */
  private void tidy(List<String> dropped, List<String> kept) throws IOException {
    Set<String> obsolete = new TreeSet<>(dropped);
    kept.forEach(obsolete::remove);
    obsolete.remove(Manifest.NAME);
    obsolete.add(Folder.draftOf(Manifest.NAME));
    for (String name : obsolete) {
      out.child(name).delete();
    }
    Guards.lower(out);
    Optional<Manifest> result = Manifest.in(out);
    boolean whole = result.isPresent() && result.get().damageIn(out).isEmpty();
    if (whole && !out.child(SUCCESS).exists()) {
      out.write(SUCCESS, new byte[0]);
    }
  }

  private void moveChunks(Lease lease) throws IOException {
    target().create();
    Map<String, Long> arrived = target().sizes();
    for (Part part : parts) {
      if (part.isChunk() && !part.isIn(arrived)) {
        lease.check();
        if (arrived.containsKey(part.name())) {
          // A rename that is a copy was cut short.
          target().child(part.name()).delete();
        }
        try {
          draft.parts().child(part.source()).moveTo(target().child(part.name()));
        } catch (IOException e) {
          // A store's rename can land and yet fail, in its retry or in deleting the source.
          if (!part.isIn(target().sizes())) {
            throw e;
          }
        }
      }
    }
  }

  /** File systems disagree on a rename onto something that exists. */
  private static void move(Folder from, Folder to) throws IOException {
    to.delete();
    from.moveTo(to);
  }
}
