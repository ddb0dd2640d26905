package localgp.internal.publish;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import localgp.settings.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LeaseTest {
  private final List<String> messages = new ArrayList<>();

  @TempDir Path work;

  private Folder folder() throws IOException {
    return Folder.at(new org.apache.hadoop.fs.Path(work.toString()), ToyJob.HADOOP);
  }

  private Lease acquire(String machine, Duration term) throws IOException {
    return Lease.acquire(folder(), term, machine, Attempt.NONE, messages::add);
  }

  private Lease acquire(Attempt attempt) throws IOException {
    return Lease.acquire(folder(), Duration.ofMillis(300), "here", attempt, messages::add);
  }

  @Test
  void onlyALaterAttemptOfItsOwnApplicationDisplacesALivingHolder() throws IOException {
    try (Lease second = acquire(new Attempt("nightly", 2))) {
      for (Attempt other : List.of(new Attempt("nightly", 1), new Attempt("weekly", 3))) {
        assertThatThrownBy(() -> acquire(other)).hasMessageContaining("Another run");
      }
      try (Lease third = acquire(new Attempt("nightly", 3))) {
        assertThat(third.isHeld()).isTrue();
        assertThatThrownBy(second::check).hasMessageContaining("took over");
      }
    }
  }

  @Test
  void aHolderElsewhereIsKnownByItsPulse() throws IOException {
    try (Lease holder = acquire("there", Duration.ofMillis(300))) {
      assertThatThrownBy(() -> acquire("here", Duration.ofSeconds(6)))
          .hasMessageContaining("Another run");
      assertThat(holder.isHeld()).isTrue();
    }
    assertThat(work).isEmptyDirectory();
  }

  @Test
  void aSilentHolderElsewhereIsWaitedForAndThenReplaced() throws IOException {
    try (Lease silent = acquire("there", Duration.ofDays(1))) {
      Path claim = work.resolve(ToyJob.names(work).get(0));
      Files.setLastModifiedTime(claim, FileTime.from(Instant.now().plusSeconds(600)));
      try (Lease next = acquire("here", Duration.ofMillis(300))) {
        assertThat(messages).singleElement().asString().startsWith("Waiting");
        assertThat(next.isHeld()).isTrue();
        assertThatThrownBy(silent::check).hasMessageContaining("took over");
      }
    }
  }

  @Test
  void aLongSilentHolderOrADeadProcessHereIsReplacedAtOnce() throws IOException {
    Files.setLastModifiedTime(
        Files.writeString(work.resolve("claim-far"), "{\"machine\":\"there\"}"),
        FileTime.fromMillis(1_000));
    Files.writeString(
        work.resolve("claim-near"), "{\"machine\":\"here\",\"process\":1,\"started\":\"earlier\"}");
    acquire("here", Lease.TERM).close();
    assertThat(messages).isEmpty();
    assertThat(work).isEmptyDirectory();
  }

  @Test
  void ofRunsThatStartTogetherAtMostOneWins() throws Exception {
    int runs = 4;
    CyclicBarrier start = new CyclicBarrier(runs);
    Callable<List<Lease>> contend =
        () -> {
          start.await();
          try {
            return List.of(Lease.acquire(folder(), Attempt.NONE, message -> {}));
          } catch (BadInputException refused) {
            return List.of();
          }
        };
    ExecutorService threads = Executors.newFixedThreadPool(runs);
    List<Lease> winners = new ArrayList<>();
    for (Future<List<Lease>> outcome : threads.invokeAll(Collections.nCopies(runs, contend))) {
      winners.addAll(outcome.get());
    }
    threads.shutdown();
    assertThat(winners).hasSizeLessThan(2);
    for (Lease winner : winners) {
      winner.close();
    }
    assertThat(work).isEmptyDirectory();
  }
}
