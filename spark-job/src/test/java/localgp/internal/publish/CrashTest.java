package localgp.internal.publish;

import static localgp.internal.publish.ToyJob.BOTH;
import static localgp.internal.publish.ToyJob.HADOOP;
import static localgp.internal.publish.ToyJob.OVERWRITE;
import static localgp.internal.publish.ToyJob.PLAIN;
import static localgp.internal.publish.ToyJob.RESUME;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import localgp.internal.publish.Destination.Policy;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Stops a run before each of its changes to the file system in turn. */
class CrashTest {
  private static final ToyJob OLD = new ToyJob("old", 2);

  @TempDir Path root;

  private enum Fault {
    /** Nothing more happens. */
    KILL,
    /** Nothing more can be written, but the run goes on to clean up. */
    FULL
  }

  @AfterEach
  void healFileSystem() {
    Faults.set(Faults.NONE);
  }

  @ParameterizedTest
  @CsvSource({"disk,KILL", "store,KILL", "disk,FULL", "store,FULL"})
  void replacingLeavesOneResultWholeAndResumeRepeatsNothing(String scheme, Fault fault)
      throws IOException {
    int steps =
        atEachStep(
            (step, out) -> {
              ToyJob job = new ToyJob("new", 3);
              OLD.run(at(scheme, out), PLAIN);

              boolean stopped = stop(step, fault, out, () -> job.run(at(scheme, out), OVERWRITE));

              assertWhole(out, OLD.content(), job.content());
              boolean published = ToyJob.read(out).equals(job.content());
              job.run(at(scheme, out), published ? RESUME : BOTH);
              assertThat(ToyJob.read(out)).isEqualTo(job.content());
              assertThat(job.written).as("step %d", step).containsExactly(0, 1, 2);
              assertThat(ToyJob.names(out)).hasSize(5).contains("_SUCCESS", "_run.json");
              assertThat(ToyJob.names(out.getParent())).containsExactly("out");
              return stopped;
            });
    assertThat(steps).isGreaterThan(8);
  }

  @ParameterizedTest
  @CsvSource({"disk,false,false", "store,false,false", "disk,true,false", "store,true,true"})
  void aLaterAttemptNeitherRefusesNorRepeats(String scheme, boolean overwrite, boolean resume)
      throws IOException {
    IntFunction<Policy> attempt =
        number -> new Policy(overwrite, resume, new Attempt("nightly", number));
    int steps =
        atEachStep(
            (step, out) -> {
              ToyJob job = new ToyJob("new", 3);
              if (overwrite) {
                OLD.run(at(scheme, out), PLAIN);
              }

              boolean stopped =
                  stop(step, Fault.KILL, out, () -> job.run(at(scheme, out), attempt.apply(1)));
              job.run(at(scheme, out), attempt.apply(2));
              List<String> published = ToyJob.names(out);
              job.run(at(scheme, out), attempt.apply(3));

              assertThat(ToyJob.read(out)).isEqualTo(job.content());
              assertThat(job.written).as("step %d", step).containsExactly(0, 1, 2);
              assertThat(ToyJob.names(out)).isEqualTo(published);
              assertThat(ToyJob.names(out.getParent())).containsExactly("out");
              return stopped;
            });
    assertThat(steps).isGreaterThan(20);
  }

  @ParameterizedTest
  @ValueSource(strings = {"disk", "store"})
  void aFirstRunIsNeverSeenInPartEvenIfItsResumptionDiesToo(String scheme) throws IOException {
    int steps =
        atEachStep(
            (step, out) -> {
              ToyJob job = new ToyJob("new", 3);

              boolean stopped = stop(step, Fault.KILL, out, () -> job.run(at(scheme, out), RESUME));
              assertNotMisleading(out, List.of(), job.content());
              stop(3 + step % 5, Fault.KILL, out, () -> job.run(at(scheme, out), RESUME));
              assertNotMisleading(out, List.of(), job.content());

              job.run(at(scheme, out), RESUME);
              assertThat(ToyJob.read(out)).isEqualTo(job.content());
              assertThat(job.written).containsExactly(0, 1, 2);
              return stopped;
            });
    assertThat(steps).isGreaterThan(20);
  }

  @ParameterizedTest
  @CsvSource({"disk,KILL", "store,KILL", "disk,FULL", "store,FULL"})
  void aModelCanBeReadWheneverItsReplacementStops(String scheme, Fault fault) throws IOException {
    int steps =
        atEachStep(
            (step, out) -> {
              ToyJob job = new ToyJob("new", 2);
              OLD.save(at(scheme, out), PLAIN);

              boolean stopped = stop(step, fault, out, () -> job.save(at(scheme, out), OVERWRITE));

              Path readable =
                  Path.of(Destination.wholeCopyOf(at(scheme, out), HADOOP).toUri().getPath());
              assertThat(ToyJob.read(readable))
                  .as("step %d", step)
                  .isIn(OLD.content(), job.content());
              job.save(at(scheme, out), OVERWRITE);
              assertThat(ToyJob.read(out)).isEqualTo(job.content());
              return stopped;
            });
    assertThat(steps).isGreaterThan(6);
  }

  @ParameterizedTest
  @ValueSource(strings = {"disk", "store"})
  void aHandoverThatLostAChunkIsTakenBackEvenIfThatDiesToo(String scheme) throws IOException {
    int steps =
        atEachStep(
            (step, out) -> {
              ToyJob job = new ToyJob("new", 3);
              OLD.run(at(scheme, out), PLAIN);
              Faults.set(Faults.failing("(rename|write) .*/part-00002-.*"));
              assertThat(catchThrowable(() -> job.run(at(scheme, out), OVERWRITE))).isNotNull();
              Files.delete(ToyJob.find(out.getParent(), "chunk-2-[^.]*"));

              boolean stopped =
                  stop(step, Fault.KILL, out, () -> job.open(at(scheme, out), RESUME).close());

              assertWhole(out, OLD.content(), job.content());
              job.run(at(scheme, out), RESUME);
              assertThat(ToyJob.read(out)).isEqualTo(job.content());
              assertThat(job.written).as("step %d", step).containsExactly(0, 1, 2, 2);
              return stopped;
            });
    assertThat(steps).isGreaterThan(5);
  }

  @ParameterizedTest
  @CsvSource({"disk,KILL", "store,KILL", "disk,FULL", "store,FULL"})
  void anIndexAlwaysLeadsToOneWholeResult(String scheme, Fault fault) throws IOException {
    int steps =
        atEachStep(
            (step, out) -> {
              ToyJob job = new ToyJob("new", 2);
              OLD.runIndexed(at(scheme, out), PLAIN);

              boolean stopped =
                  stop(step, fault, out, () -> job.runIndexed(at(scheme, out), OVERWRITE));

              if (Files.exists(out)) {
                assertThat(indexed(out)).as("step %d", step).isIn(OLD.content(), job.content());
              }
              boolean published = Files.exists(out) && listedContent(out).equals(job.content());
              job.runIndexed(at(scheme, out), published ? RESUME : BOTH);
              assertThat(indexed(out)).isEqualTo(job.content());
              assertThat(job.written).as("step %d", step).containsExactly(0, 1);
              assertThat(ToyJob.names(out)).hasSize(5).contains("_SUCCESS", "_run.json");
              assertThat(ToyJob.names(out.getParent())).containsExactly("out");
              return stopped;
            });
    assertThat(steps).isGreaterThan(8);
  }

  @ParameterizedTest
  @ValueSource(strings = {"disk", "store"})
  void anIndexThatIsLostBeforeTheSwitchIsMadeAgain(String scheme) throws IOException {
    Path out = root.resolve("out");
    ToyJob job = new ToyJob("new", 3);
    OLD.runIndexed(at(scheme, out), PLAIN);
    Faults.set(Faults.failing("(rename|write) .*/part-00002-.*"));
    assertThat(catchThrowable(() -> job.runIndexed(at(scheme, out), OVERWRITE))).isNotNull();
    Faults.set(Faults.NONE);
    Files.delete(ToyJob.find(root.resolve(".out.localgp"), "index"));
    assertThat(indexed(out)).isEqualTo(OLD.content());

    job.runIndexed(at(scheme, out), RESUME);
    assertThat(indexed(out)).isEqualTo(job.content());
    assertThat(job.written).containsExactly(0, 1, 2);
    OLD.run(at(scheme, out), OVERWRITE);
    assertThat(ToyJob.read(out)).isEqualTo(OLD.content());
  }

  private interface Trial {
    /** Returns whether the run got as far as a fault at this step. */
    boolean run(int step, Path out) throws IOException;
  }

  /** Gives each step a new folder, until a run ends before its fault. Returns their number. */
  private int atEachStep(Trial trial) throws IOException {
    int step = 0;
    while (trial.run(step, root.resolve(step + "/out"))) {
      step++;
    }
    return step + 1;
  }

  private static List<String> indexed(Path out) throws IOException {
    List<String> texts = new ArrayList<>();
    for (String name : Files.readAllLines(out.resolve("index"))) {
      texts.add(Files.readString(out.resolve(name)));
    }
    return texts;
  }

  private static org.apache.hadoop.fs.Path at(String scheme, Path folder) {
    return new org.apache.hadoop.fs.Path(scheme + "://" + folder);
  }

  /** Returns whether the run got as far as the fault. */
  private static boolean stop(int step, Fault fault, Path out, ThrowingCallable run)
      throws IOException {
    AtomicInteger changes = new AtomicInteger();
    Faults.set(
        change -> {
          boolean fails = fault == Fault.KILL || change.matches("(create|write) .*");
          if (fails && changes.getAndIncrement() >= step) {
            throw new IOException("No space left on device");
          }
        });
    Throwable failure = catchThrowable(run);
    Faults.set(Faults.NONE);
    if (failure != null) {
      assertThat(failure).hasMessageContaining("No space left on device");
    }
    // This process lives on, so its claim would not lapse.
    Path work = out.resolveSibling(".out.localgp");
    for (String name : ToyJob.names(work)) {
      if (name.startsWith("claim-")) {
        Files.delete(work.resolve(name));
      }
    }
    return changes.get() > step;
  }

  private static void assertWhole(Path out, List<String> old, List<String> fresh)
      throws IOException {
    assertNotMisleading(out, old, fresh);
    if (Files.exists(out)) {
      assertThat(listedContent(out)).isIn(old, fresh);
    } else {
      Path work = out.resolveSibling(".out.localgp");
      Path run = work.resolve(ToyJob.names(work).get(0));
      assertThat(listedContent(run.resolve("old"))).isEqualTo(old);
      assertThat(listedContent(run.resolve("new"))).isEqualTo(fresh);
    }
  }

  /** A reader of every file gets a whole result, or none, or a file that stops it. */
  private static void assertNotMisleading(Path out, List<String> old, List<String> fresh)
      throws IOException {
    if (!List.of(List.of(), old, fresh).contains(withoutGuards(out))) {
      assertThat(out.resolve("part--incomplete.csv"))
          .content()
          .startsWith("\"localgp is replacing");
      assertThat(out.resolve("part--incomplete.csv.gz")).isNotEmptyFile();
      assertThat(out.resolve("part--incomplete.folder.csv")).isNotEmptyDirectory();
    }
  }

  private static List<String> withoutGuards(Path out) throws IOException {
    return ToyJob.read(out).stream().filter(text -> !text.startsWith("\"localgp")).toList();
  }

  private static List<String> listedContent(Path result) throws IOException {
    List<String> texts = new ArrayList<>();
    for (String name : Manifest.read(at("file", result), HADOOP).files()) {
      texts.add(Files.readString(result.resolve(name)));
    }
    return texts;
  }
}
