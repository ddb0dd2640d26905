package localgp.internal.task;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TaskTest {
  @Test
  void itsStreamsRunOnAllItsThreadsAndCancellingStopsNoOtherTask() throws InterruptedException {
    CountDownLatch running = new CountDownLatch(4);
    Task<Integer> endless =
        Task.start(4, () -> IntStream.range(0, 4).parallel().map(part -> spin(running)).sum());
    running.await();
    assertThat(endless.endsWithin(1)).isFalse();

    endless.cancel();
    assertThatThrownBy(endless::result).hasRootCauseInstanceOf(CancellationException.class);
    Task<String> other =
        Task.start(
            1,
            () -> {
              Task.stopIfCancelled();
              return "done";
            });
    assertThat(other.result()).isEqualTo("done");
  }

  @Test
  void aFailureEndsItAndIsKept() throws InterruptedException {
    IOException failure = new IOException("full");
    Task<String> task =
        Task.start(
            1,
            () -> {
              throw failure;
            });
    assertThat(task.endsWithin(Long.MAX_VALUE)).isTrue();
    assertThatThrownBy(task::result).rootCause().isSameAs(failure);
  }

  private static int spin(CountDownLatch running) {
    running.countDown();
    while (true) {
      Task.stopIfCancelled();
      Thread.onSpinWait();
    }
  }
}
