package localgp.internal.publish;

import static localgp.internal.publish.ToyJob.BOTH;
import static localgp.internal.publish.ToyJob.HADOOP;
import static localgp.internal.publish.ToyJob.OVERWRITE;
import static localgp.internal.publish.ToyJob.PLAIN;
import static localgp.internal.publish.ToyJob.RESUME;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import localgp.internal.publish.Destination.Policy;
import localgp.settings.BadInputException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FilterFileSystem;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DestinationTest {
  private final ToyJob first = new ToyJob("first", 3);
  private final ToyJob second = new ToyJob("second", 2);

  @TempDir Path root;
  private Path folder;
  private org.apache.hadoop.fs.Path out;

  @BeforeEach
  void nameFolder() {
    folder = root.resolve("out 12:30 %41");
    out = hadoop(folder);
  }

  private static org.apache.hadoop.fs.Path hadoop(Path path) {
    return new org.apache.hadoop.fs.Path(path.toString());
  }

  private static void assertRefused(ThrowingCallable run, String... words) {
    assertThatThrownBy(run).isInstanceOf(BadInputException.class).hasMessageContainingAll(words);
  }

  private void abandonAfterOneChunk(ToyJob job, Policy policy) throws IOException {
    try (Destination destination = job.open(out, policy)) {
      job.write(destination, 1);
    }
  }

  @Test
  void anExistingResultIsRefusedOrReplaced() throws IOException {
    first.run(out, PLAIN);
    assertRefused(() -> second.run(out, PLAIN), "already exists", "--overwrite");
    assertThat(ToyJob.read(folder)).isEqualTo(first.content());
    second.run(out, OVERWRITE);
    assertThat(ToyJob.read(folder)).isEqualTo(second.content());
    assertThat(ToyJob.names(root)).hasSize(1);
  }

  @Test
  void aLaterAttemptTreatsAnotherApplicationsWorkAsTheOptionsSay() throws IOException {
    Attempt yesterday = new Attempt("yesterday", 1);
    Attempt today = new Attempt("today", 2);
    abandonAfterOneChunk(first, PLAIN.in(yesterday));
    assertRefused(() -> first.run(out, PLAIN.in(today)), "An unfinished run");

    first.run(out, RESUME.in(yesterday));
    assertRefused(() -> first.run(out, PLAIN.in(today)), "already exists");
    first.run(out, OVERWRITE.in(today));
    // One driver may run a job twice.
    first.run(out, OVERWRITE.in(today));
    assertThat(first.written).containsExactly(0, 1, 2, 0, 1, 2, 0, 1, 2);
  }

  @Test
  void anEmptyFolderIsTaken() throws IOException {
    Files.createDirectory(folder);
    first.run(out, PLAIN);
    assertThat(ToyJob.read(folder)).isEqualTo(first.content());
  }

  @Test
  void foreignFilesAreNeverDeleted() throws IOException {
    Files.createDirectory(folder);
    Files.writeString(folder.resolve("_run.json"), "{\"of\": \"another tool\"}");
    assertRefused(() -> first.run(out, OVERWRITE), "_run.json", "never deleted");

    Files.delete(folder.resolve("_run.json"));
    first.run(out, PLAIN);
    Files.writeString(folder.resolve("thesis.tex"), "mine");
    assertRefused(() -> second.run(out, BOTH), "thesis.tex");
    assertThat(folder.resolve("thesis.tex")).hasContent("mine");
  }

  @Test
  void aFileThatArrivesDuringTheRunIsKeptAndSoIsTheWork() throws IOException {
    try (Destination destination = first.open(out, OVERWRITE)) {
      Draft draft = first.write(destination, 3);
      Files.writeString(Files.createDirectory(folder).resolve("notes"), "mine");
      assertRefused(
          () -> destination.publishChunks(draft.finishedChunks(), "csv", ToyJob.empty()), "notes");
    }
    Files.move(folder.resolve("notes"), root.resolve("notes"));
    first.run(out, RESUME);
    assertThat(first.written).containsExactly(0, 1, 2);
  }

  @Test
  void resumingAFinishedRunIgnoresFilesAddedSince() throws IOException {
    first.run(out, PLAIN);
    Files.writeString(folder.resolve("report.html"), "mine");
    first.run(out, RESUME);
    assertThat(first.written).containsExactly(0, 1, 2);
  }

  @Test
  void predictionsAndModelsDoNotReplaceEachOther() throws IOException {
    first.save(out, PLAIN);
    assertRefused(() -> second.run(out, OVERWRITE), "localgp fit");
  }

  @Test
  void aFolderThatHoldsAnInputIsRefusedUnderAnyName() throws IOException {
    first.run(out, PLAIN);
    String part = ToyJob.names(folder).get(2);
    Path alias = Files.createSymbolicLink(root.resolve("alias"), folder);
    Path link = Files.createSymbolicLink(root.resolve("link.csv"), folder.resolve(part));
    for (Path input : List.of(folder.resolve(part), alias.resolve(part), link)) {
      assertRefused(() -> second.open(out, OVERWRITE, hadoop(input)), "holds the input");
    }
    assertRefused(
        () -> second.open(hadoop(alias), OVERWRITE, hadoop(folder.resolve(part))), "the input");
  }

  @Test
  void aLinkStaysALink() throws IOException {
    first.run(out, PLAIN);
    Path alias = Files.createSymbolicLink(root.resolve("alias"), folder);
    second.run(hadoop(alias), OVERWRITE);
    assertThat(alias).isSymbolicLink();
    assertThat(ToyJob.read(folder)).isEqualTo(second.content());
  }

  @Test
  void aFileOrAnUnwritablePlaceIsRefused() throws IOException {
    Files.writeString(folder, "mine");
    assertRefused(() -> first.run(out, OVERWRITE), "is a file");
    assertRefused(() -> first.run(hadoop(folder.resolve("a/b")), PLAIN), "Cannot write to");
    assertThat(folder).hasContent("mine");
  }

  @Test
  void resumeDoesNothingOnAFinishedRunButWithOverwriteStartsAfresh() throws IOException {
    first.run(out, RESUME);
    first.run(out, RESUME);
    assertThat(first.written).hasSize(3);
    first.run(out, BOTH);
    assertThat(first.written).hasSize(6);
  }

  @Test
  void resumeSaysWhatChanged() throws IOException {
    abandonAfterOneChunk(first, PLAIN);
    String[] changes = {"the data of --at has changed", "--size was 3 and is now 2"};
    assertRefused(() -> second.run(out, RESUME), changes);
    first.run(out, RESUME);
    assertRefused(() -> second.run(out, RESUME), changes);
    assertThat(first.written).containsExactly(0, 1, 2);
  }

  @Test
  void unfinishedWorkIsDroppedOnlyWhenAsked() throws IOException {
    abandonAfterOneChunk(first, PLAIN);
    assertRefused(() -> first.run(out, PLAIN), "unfinished run", "--resume");
    second.run(out, BOTH);
    assertThat(ToyJob.read(folder)).isEqualTo(second.content());
    assertThat(ToyJob.names(root)).hasSize(1);
  }

  @Test
  void resumeAloneFinishesAnOverwrite() throws IOException {
    first.run(out, PLAIN);
    abandonAfterOneChunk(second, OVERWRITE);
    second.run(out, RESUME);
    assertThat(ToyJob.read(folder)).isEqualTo(second.content());
    assertThat(second.written).containsExactly(0, 1);
  }

  @Test
  void aDamagedResultIsNotTakenForFinished() throws IOException {
    first.run(out, PLAIN);
    Files.delete(folder.resolve(ToyJob.names(folder).get(3)));
    assertRefused(() -> first.run(out, RESUME), "damaged", "part-00001");
    assertRefused(() -> Manifest.read(out, HADOOP), "damaged");
  }

  @Test
  void aChunkWrittenTwiceCountsOnceAndATruncatedOneNotAtAll() throws IOException {
    try (Destination destination = first.open(out, PLAIN)) {
      Draft draft = first.write(destination, 2);
      Path parts = Path.of(draft.parts().toString());
      String file = draft.finishedChunks().get(0).file();
      Files.copy(parts.resolve(file), parts.resolve("twin"));
      Files.copy(parts.resolve(file + ".receipt"), parts.resolve("twin.receipt"));
      Files.writeString(parts.resolve(draft.finishedChunks().get(1).file()), "fi");
    }
    first.run(out, RESUME);
    assertThat(first.written).containsExactly(0, 1, 1, 2);
    assertThat(ToyJob.read(folder)).isEqualTo(first.content());
  }

  @Test
  void aNewerFormatIsLeftAlone() throws IOException {
    Files.createDirectory(folder);
    Files.writeString(
        folder.resolve("_run.json"), "{\"program\":\"localgp\",\"format_version\":2}");
    assertRefused(() -> first.run(out, OVERWRITE), "format version 2");
  }

  @Test
  void aSecondRunIsRefusedWhileTheFirstLives() throws IOException {
    try (Destination destination = first.open(out, PLAIN)) {
      Draft draft = first.write(destination, 3);
      assertRefused(() -> second.run(out, BOTH), "Another run");
      destination.publishChunks(draft.finishedChunks(), "csv", ToyJob.empty());
    }
    assertThat(ToyJob.read(folder)).isEqualTo(first.content());
  }

  @Test
  void aRunThatWasTakenForDeadPublishesNothing() throws IOException {
    try (Destination stalled = first.open(out, OVERWRITE)) {
      Draft draft = first.write(stalled, 3);
      var chunks = draft.finishedChunks();
      Path work = Path.of(draft.folder().parent().toString());
      Files.delete(work.resolve(ToyJob.names(work).get(0)));
      second.run(out, OVERWRITE);
      assertThatThrownBy(() -> stalled.publishChunks(chunks, "csv", ToyJob.empty()))
          .hasMessageContaining("another run took over");
    }
    assertThat(ToyJob.read(folder)).isEqualTo(second.content());
  }

  /** Iceberg reads stores with clients of its own. No file system is declared for these schemes. */
  @Test
  void aTableInAStoreThatHadoopCannotOpenIsApart(@TempDir java.nio.file.Path scratch) {
    Configuration hadoop = new Configuration(false);
    org.apache.hadoop.fs.Path local = new org.apache.hadoop.fs.Path(scratch.resolve("out").toUri());
    List<org.apache.hadoop.fs.Path> table =
        List.of(new org.apache.hadoop.fs.Path("lake://bucket/db/runs"));

    assertThatCode(() -> Destination.requireApart(local, hadoop, table, table))
        .doesNotThrowAnyException();
  }

  @Test
  void aStoreIsOneUnderEachOfItsSchemes() {
    Configuration hadoop = new Configuration(false);
    hadoop.setClass("fs.s3a.impl", EmptyStore.class, org.apache.hadoop.fs.FileSystem.class);
    hadoop.setBoolean("fs.s3a.impl.disable.cache", true);
    List<org.apache.hadoop.fs.Path> table =
        List.of(new org.apache.hadoop.fs.Path("s3://bucket/db/runs"));

    assertThatCode(
            () ->
                Destination.requireApart(
                    new org.apache.hadoop.fs.Path("s3a://bucket/out"), hadoop, List.of(), table))
        .doesNotThrowAnyException();
    assertThatThrownBy(
            () ->
                Destination.requireApart(
                    new org.apache.hadoop.fs.Path("s3a://bucket/db/runs/out"),
                    hadoop,
                    List.of(),
                    table))
        .hasMessageContaining("lies in s3a://bucket/db/runs");
  }

  /** Stands in for a bucket that holds nothing. */
  public static final class EmptyStore extends FilterFileSystem {
    public EmptyStore() {
      super(new RawLocalFileSystem());
    }

    @Override
    public org.apache.hadoop.fs.Path makeQualified(org.apache.hadoop.fs.Path path) {
      return path;
    }

    @Override
    public FileStatus getFileStatus(org.apache.hadoop.fs.Path path) throws FileNotFoundException {
      throw new FileNotFoundException(path.toString());
    }
  }
}
