package localgp.internal.publish;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * Replaces the content of the output folder by a complete draft. The intent is written down first
 * and every step can be repeated, so whichever run comes next finishes an interrupted handover.
 */
final class Handover {
  static final String SUCCESS = "_SUCCESS";

  private static final String JOURNAL = "ready.json";

  /** No Parquet or Arrow file, and for a CSV reader a quotation that never ends. */
  private static final byte[] GUARD =
      ("\"localgp is replacing the result in this folder. Until this file is gone, read only the"
              + " files that _run.json lists. If the run has died, repeat it with --resume.\n")
          .getBytes(StandardCharsets.UTF_8);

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
  static Handover prepare(Draft draft, Folder out, Manifest manifest, List<Part> parts)
      throws IOException {
    ObjectNode journal = JsonNodeFactory.instance.objectNode();
    journal.put("swap", out.renamesAtomically()).set("manifest", manifest.json());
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

  /** Whether every new file is still somewhere, which fails only if someone removed it. */
  boolean canFinish() throws IOException {
    Map<String, Long> chunks = draft.parts().sizes();
    Map<String, Long> staged = draft.staged().sizes();
    Map<String, Long> placed = swap && !isSwapped() ? Map.of() : out.sizes();
    return parts.stream()
        .allMatch(part -> part.waitsIn(chunks) || part.isIn(staged) || part.isIn(placed));
  }

  /** Puts the old result back, and leaves the draft to be completed again. */
  void abandon() throws IOException {
    if (swap) {
      restore();
      draft.staged().delete();
    } else {
      tidy();
    }
    draft.folder().child(JOURNAL).delete();
  }

  /** Whether finishing would take away whatever the output folder holds now. */
  boolean displacesFolder() throws IOException {
    return swap && !isSwapped();
  }

  void finish(Lease lease) throws IOException {
    if (!swap) {
      replaceFiles(lease);
    } else if (!isSwapped()) {
      swapFolders(lease);
    }
    draft.discard();
  }

  private boolean isSwapped() throws IOException {
    return Manifest.in(out).filter(found -> found.runId().equals(draft.id())).isPresent();
  }

  /** A reader sees the old folder, then for an instant none, then the new one. */
  private void swapFolders(Lease lease) throws IOException {
    Folder staged = draft.staged();
    moveChunks(staged, lease);
    staged.writeJson(Manifest.NAME, manifest.json());
    staged.write(SUCCESS, new byte[0]);
    lease.check();
    if (out.exists()) {
      draft.retired().delete();
      out.moveTo(draft.retired());
    }
    try {
      staged.moveTo(out);
    } catch (IOException e) {
      restore();
      throw e;
    }
  }

  private void restore() throws IOException {
    if (!out.exists() && draft.retired().exists()) {
      draft.retired().moveTo(out);
    }
  }

  /**
   * Without an atomic rename, the new files go in beside the old ones and one upload of the
   * manifest switches between them. Meanwhile an unreadable guard file stops readers that take
   * every file in the folder. Files with fixed names are copied, so the draft stays whole.
   */
  private void replaceFiles(Lease lease) throws IOException {
    lease.check();
    for (String guard : guards()) {
      out.write(guard, GUARD);
    }
    out.child(SUCCESS).delete();
    moveChunks(out, lease);
    for (Part part : parts) {
      if (part.source().isEmpty()) {
        draft.staged().copy(part.name(), out);
      }
    }
    lease.check();
    out.replaceJson(Manifest.NAME, manifest.json());
    tidy();
    out.write(SUCCESS, new byte[0]);
  }

  /** Deletes the old or the new files, whichever the folder's manifest omits, then the guards. */
  private void tidy() throws IOException {
    Set<String> obsolete = oldAndNewFiles();
    Manifest.in(out).ifPresent(current -> current.files().forEach(obsolete::remove));
    obsolete.remove(Manifest.NAME);
    for (String name : obsolete) {
      out.child(name).delete();
    }
    for (String guard : guards()) {
      out.child(guard).delete();
    }
  }

  private Set<String> oldAndNewFiles() {
    Set<String> names = new TreeSet<>(oldFiles);
    names.addAll(manifest.files());
    return names;
  }

  private void moveChunks(Folder target, Lease lease) throws IOException {
    target.create();
    Set<String> waiting = draft.parts().sizes().keySet();
    Map<String, Long> arrived = target.sizes();
    for (Part part : parts) {
      if (waiting.contains(part.source())) {
        lease.check();
        if (arrived.containsKey(part.name())) {
          // A rename that is a copy was cut short.
          target.child(part.name()).delete();
        }
        draft.parts().child(part.source()).moveTo(target.child(part.name()));
      }
    }
  }

  /** One for each format among the old and the new parts. */
  private Set<String> guards() {
    return oldAndNewFiles().stream()
        .filter(name -> name.startsWith("part-"))
        .map(name -> "part--incomplete" + name.substring(name.lastIndexOf('.')))
        .collect(Collectors.toSet());
  }
}
