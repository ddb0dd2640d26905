package localgp.internal.publish;

import static localgp.internal.publish.ToyJob.BOTH;
import static localgp.internal.publish.ToyJob.OVERWRITE;
import static localgp.internal.publish.ToyJob.PLAIN;
import static localgp.internal.publish.ToyJob.RESUME;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that vanish, shrink or appear while a result is put in place. */
class HandoverTest {
  private final ToyJob old = new ToyJob("old", 2);
  private final ToyJob job = new ToyJob("new", 3);

  @TempDir Path root;

  @AfterEach
  void healFileSystem() {
    Faults.set(Faults.NONE);
  }

  private org.apache.hadoop.fs.Path out(String scheme) {
    return new org.apache.hadoop.fs.Path(scheme + "://" + root.resolve("out"));
  }

  private List<String> published() throws IOException {
    return ToyJob.read(root.resolve("out"));
  }

  private static void damage(Path file, boolean remove) throws IOException {
    if (remove) {
      Files.delete(file);
    } else {
      Files.writeString(file, "n");
    }
  }

  private void assertFailsAndKeepsTheOldResult(ThrowingCallable run) throws IOException {
    List<String> before = ToyJob.names(root.resolve("out"));
    assertThatIOException().isThrownBy(run);
    assertThat(published()).isEqualTo(old.content());
    assertThat(ToyJob.names(root.resolve("out"))).isEqualTo(before).contains("_SUCCESS");
  }

  @ParameterizedTest
  @CsvSource({"disk,true", "disk,false", "store,true", "store,false"})
  void aChunkLostJustBeforeTheHandoverIsNamed(String scheme, boolean remove) throws IOException {
    old.run(out(scheme), PLAIN);
    try (Destination destination = job.open(out(scheme), OVERWRITE)) {
      var chunks = job.write(destination, 3).finishedChunks();
      damage(ToyJob.find(root, "chunk-1-[^.]*"), remove);
      assertThatThrownBy(() -> destination.publishChunks(chunks, "csv", ToyJob.empty()))
          .hasMessageContainingAll("incomplete", "was not replaced", "part-00001");
    }
    assertThat(published()).isEqualTo(old.content());
    job.run(out(scheme), RESUME);
    assertThat(published()).isEqualTo(job.content());
    assertThat(job.written).containsExactly(0, 1, 2, 1);
  }

  /** Chunk 0 has been moved by then, and chunk 2 has not. */
  @ParameterizedTest
  @CsvSource({
    "disk,0,true", "disk,0,false", "disk,2,true", "disk,2,false",
    "store,0,true", "store,0,false", "store,2,true", "store,2,false"
  })
  void aChunkLostDuringTheHandoverIsTheOnlyOneRepeated(String scheme, int chunk, boolean remove)
      throws IOException {
    old.run(out(scheme), PLAIN);
    Faults.set(
        Faults.once(
            "(rename|write) .*/part-00001-.*",
            change -> {
              String run = change.substring(change.lastIndexOf('-'));
              damage(ToyJob.find(root, chunk == 0 ? "part-00000" + run : "chunk-2-[^.]*"), remove);
            }));
    assertFailsAndKeepsTheOldResult(() -> job.run(out(scheme), OVERWRITE));
    job.run(out(scheme), RESUME);
    assertThat(published()).isEqualTo(job.content());
    assertThat(job.written).containsExactly(0, 1, 2, chunk);
  }

  /** The old model's file has the lost one's name and size. */
  @ParameterizedTest
  @ValueSource(strings = {"disk", "store"})
  void aModelThatLostAFileReplacesNothing(String scheme) throws IOException {
    old.save(out(scheme), PLAIN);
    Faults.set(
        Faults.once(
            "write .*/ready.json",
            change -> Files.delete(ToyJob.find(root, "new").resolve("model1"))));
    assertFailsAndKeepsTheOldResult(() -> job.save(out(scheme), OVERWRITE));
    job.save(out(scheme), OVERWRITE);
    assertThat(published()).isEqualTo(job.content());
  }

  @ParameterizedTest
  @CsvSource({"disk,false", "store,false", "disk,true", "store,true"})
  void aPartLostAfterTheSwitchIsNeverReportedAsWritten(String scheme, boolean overwrite)
      throws IOException {
    Faults.set(Faults.failing("delete .*/plan.json"));
    assertThatIOException().isThrownBy(() -> job.run(out(scheme), PLAIN));
    Faults.set(Faults.NONE);
    Files.delete(ToyJob.find(root, "part-00001-.*"));
    if (!overwrite) {
      assertThatThrownBy(() -> job.run(out(scheme), RESUME)).hasMessageContaining("damaged");
    }
    job.run(out(scheme), BOTH);
    assertThat(published()).isEqualTo(job.content());
  }

  @ParameterizedTest
  @ValueSource(strings = {"disk", "store"})
  void anAttemptKilledAsItsReceiptLandsKeepsItsChunk(String scheme) throws IOException {
    try (Destination destination = job.open(out(scheme), PLAIN)) {
      Draft draft = job.write(destination, 2);
      Faults.setLanded(Faults.failing(".*\\.receipt"));
      assertThatIOException().isThrownBy(() -> job.write(destination, 3));
      Faults.set(Faults.NONE);
      destination.publishChunks(draft.finishedChunks(), "csv", ToyJob.empty());
    }
    assertThat(published()).isEqualTo(job.content());
  }

  @Test
  void anAttemptThatFailsEarlierFreesItsSpace() throws IOException {
    try (Destination destination = job.open(out("disk"), PLAIN)) {
      Faults.set(Faults.failing("write .*/chunk-0-[^.]*"));
      assertThatIOException().isThrownBy(() -> job.write(destination, 1));
      assertThat(ToyJob.find(root, "parts")).isEmptyDirectory();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"parts", ".out.localgp"})
  void aLateAttemptDoesNotFailARunThatHasPublished(String folder) throws IOException {
    Faults.set(
        Faults.once(
            "delete .*/" + folder,
            change -> Files.createDirectory(ToyJob.find(root, folder).resolve("run-late"))));
    job.run(out("disk"), PLAIN);
    assertThat(published()).isEqualTo(job.content());
    assertThat(ToyJob.find(root, "run-late")).exists();
    job.run(out("disk"), RESUME);
    assertThat(ToyJob.names(root)).containsExactly("out");
  }

  @Test
  void aFolderThatAppearsInMidSwapDoesNotSwallowTheResult() throws IOException {
    old.run(out("disk"), PLAIN);
    Path notes = root.resolve("out/notes");
    Faults.set(Faults.once("rename .*/new .*", change -> Files.createDirectories(notes)));
    assertThatThrownBy(() -> job.run(out("disk"), OVERWRITE))
        .hasMessageContaining("Something else");
    assertThat(ToyJob.read(ToyJob.find(root, "old"))).isEqualTo(old.content());

    Files.delete(notes);
    job.run(out("disk"), RESUME);
    assertThat(published()).isEqualTo(job.content());
    assertThat(job.written).containsExactly(0, 1, 2);
  }

  /** By Hadoop's specification, creating a file empties the one that was there. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aManifestThatWasCutShortLosesNothing(boolean partLostToo) throws IOException {
    old.run(out("store"), PLAIN);
    Faults.set(Faults.failing("write .*/out/_run.json"));
    assertThatIOException().isThrownBy(() -> job.run(out("store"), OVERWRITE));
    Faults.set(Faults.NONE);
    Files.writeString(root.resolve("out/_run.json"), "");
    if (partLostToo) {
      Files.delete(ToyJob.find(root, "part-00002-.*"));
      assertThatThrownBy(() -> job.run(out("store"), RESUME)).hasMessageContaining("_run.json");
    } else {
      job.run(out("store"), RESUME);
    }
    assertThat(published()).isEqualTo(partLostToo ? old.content() : job.content());
  }
}
