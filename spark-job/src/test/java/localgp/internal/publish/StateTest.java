package localgp.internal.publish;

import static localgp.internal.publish.ToyJob.BOTH;
import static localgp.internal.publish.ToyJob.OVERWRITE;
import static localgp.internal.publish.ToyJob.PLAIN;
import static localgp.internal.publish.ToyJob.RESUME;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import localgp.internal.publish.Destination.Policy;
import localgp.settings.BadInputException;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a run does about each thing that earlier runs can leave. */
class StateTest {
  private final ToyJob own = new ToyJob("new", 3);
  private final ToyJob other = new ToyJob("old", 2);

  @TempDir Path root;

  @AfterEach
  void healFileSystem() {
    Faults.set(Faults.NONE);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          # Earlier runs, in turn   | neither    | --resume  | --overwrite | both
          none                      | starts     | starts    | starts      | starts
          own:chunk                 | unfinished | continues | starts      | continues
          own:result                | exists     | keeps     | starts      | starts
          own:handover              | exists     | keeps     | starts      | keeps
          other:chunk               | unfinished | size was  | starts      | starts
          other:result              | exists     | size was  | starts      | starts
          other:handover            | exists     | size was  | starts      | starts
          other:result own:chunk    | exists     | continues | starts      | continues
          own:result own:chunk      | exists     | continues | starts      | continues
          own:result other:chunk    | exists     | keeps     | starts      | starts
          own:plan                  | starts     | continues | starts      | continues
          other:plan                | starts     | size was  | starts      | starts
          """)
  void eachPolicyTakesItsStep(
      String earlier, String neither, String resume, String overwrite, String both)
      throws IOException {
    assertThat(outcome(earlier, PLAIN)).contains(neither);
    assertThat(outcome(earlier, RESUME)).contains(resume);
    assertThat(outcome(earlier, OVERWRITE)).contains(overwrite);
    assertThat(outcome(earlier, BOTH)).contains(both);
  }

  private String outcome(String earlier, Policy policy) throws IOException {
    Path folder = root.resolve(policy.overwrite() + "-" + policy.resume() + "/out");
    var out = new org.apache.hadoop.fs.Path("disk://" + folder);
    for (String run : List.of(earlier.split(" ", -1))) {
      leave(run.startsWith("own") ? own : other, run.substring(run.indexOf(':') + 1), out);
    }
    try (Destination destination = own.open(out, policy)) {
      if (destination.isFinished()) {
        return "keeps";
      }
      return destination.resumed().isPresent() ? "continues" : "starts";
    } catch (BadInputException refusal) {
      return refusal.getMessage();
    }
  }

  private static void leave(ToyJob job, String what, org.apache.hadoop.fs.Path out)
      throws IOException {
    if (what.equals("result")) {
      job.run(out, OVERWRITE);
    } else if (!what.equals("none")) {
      String fatal =
          switch (what) {
            case "plan" -> ".*/chunk-0-.*|delete .*/plan.json";
            case "chunk" -> "create .*/chunk-1-.*";
            default -> "rename .*";
          };
      Faults.set(Faults.failing(fatal));
      assertThatIOException().isThrownBy(() -> job.run(out, OVERWRITE));
      Faults.set(Faults.NONE);
    }
  }

  /** Version 0.1.0 left these folders, when it was stopped while it replaced a result. */
  @ParameterizedTest
  @CsvSource({"predicting,disk,1", "swapping,disk,0", "copying,store,0"})
  void anUnfinishedRunOfFormatOneResumes(String moment, String scheme, int chunksLeft)
      throws IOException {
    FileUtils.copyDirectory(
        new File("src/test/resources/unfinished-runs-1", moment), root.toFile());
    Path out = root.resolve("out");

    own.run(new org.apache.hadoop.fs.Path(scheme + "://" + out), RESUME);

    assertThat(own.written).hasSize(chunksLeft);
    assertThat(ToyJob.read(out)).containsExactly("new0", "new1", "new2");
    assertThat(ToyJob.names(out)).hasSize(5).contains("_SUCCESS", "_run.json");
    assertThat(ToyJob.names(root)).containsExactly("out");
  }
}
