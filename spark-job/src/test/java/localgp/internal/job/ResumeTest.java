package localgp.internal.job;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import localgp.internal.cli.Run;
import localgp.internal.publish.Faults;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ResumeTest extends JobFixture {
  private Path train;
  private Path out;

  @BeforeEach
  void prepare() throws IOException {
    Faults.register(spark.sparkContext().hadoopConfiguration());
    train = write("train.csv", "x,y", "0,1", "1,3", "2,2", "3,5", "4,4", "5,7", "6,9");
    out = folder.resolve("out");
  }

  @AfterEach
  void healFileSystem() {
    Faults.set(Faults.NONE);
  }

  private Run predict(Path target, String more) {
    return Run.of(
        "predict --response y --grid x=0:6:40 --format csv --train",
        train,
        "--out",
        new org.apache.hadoop.fs.Path("disk://" + target),
        more);
  }

  /** With two cores, four of six chunks are finished by the time that the last one fails. */
  private void failAtTheLastChunk(String more) {
    Faults.set(
        change -> {
          if (change.matches("create .*/chunk-5-.*")) {
            throw new IOException("No space left on device");
          }
        });
    Run run = predict(out, "--chunks 6 " + more);
    assertThat(run.status()).isOne();
    assertThat(run.err()).contains("No space left on device", "--resume").doesNotContain("\tat ");
    Faults.set(Faults.NONE);
  }

  @Test
  void continuesWithTheFirstRunsParametersAndChunks() throws IOException {
    Path expected = folder.resolve("expected");
    assertThat(predict(expected, "").status()).isZero();
    assertThat(predict(out, "--size 2").status()).isZero();
    List<String> old = lines(out);

    failAtTheLastChunk("--overwrite");
    assertThat(lines(out)).isEqualTo(old).isNotEqualTo(lines(expected));

    AtomicInteger made = new AtomicInteger();
    Faults.set(change -> made.addAndGet(change.matches("create .*\\.receipt") ? 1 : 0));
    assertThat(predict(out, "--resume --chunks 2").status()).isZero();
    assertThat(lines(out)).isEqualTo(lines(expected));
    assertThat(record(out).path("parameters")).isEqualTo(record(expected).path("parameters"));
    assertThat(record(out).at("/status_counts/ok").asInt()).isEqualTo(40);
    assertThat(record(out).path("resumed_chunks").asInt()).isGreaterThanOrEqualTo(4);
    assertThat(record(out).path("resumed_chunks").asInt() + made.get()).isEqualTo(6);

    List<Path> parts = parts(out);
    assertThat(predict(out, "--resume").err()).contains("Nothing to do");
    assertThat(parts(out)).isEqualTo(parts);
    predict(out, "").assertRefused("already exists", "--overwrite");
  }

  @Test
  void saysWhatChanged() throws IOException {
    failAtTheLastChunk("--kernel gaussian");
    predict(out, "--resume --kernel matern32")
        .assertRefused("--kernel was gaussian and is now matern32");

    FileTime time = Files.getLastModifiedTime(train);
    Files.writeString(train, Files.readString(train).replace("6,9", "6,8"));
    Files.setLastModifiedTime(train, FileTime.fromMillis(time.toMillis() + 5000));
    predict(out, "--resume --kernel gaussian").assertRefused("the data of --train has changed");

    Files.setLastModifiedTime(train, time);
    predict(out, "--resume --kernel gaussian").assertRefused("values in the training data");
    assertThat(out).doesNotExist();

    assertThat(predict(out, "--resume --kernel gaussian --overwrite").status()).isZero();
    assertThat(record(out).path("resumed_chunks").asInt()).isZero();
  }

  @Test
  void anOutputFolderMayNotHoldAnInput() {
    Run.of("fit --response y --overwrite --train", train, "--out", folder)
        .assertRefused("holds the input");
    assertThat(train).exists();
  }
}
