package localgp.internal.task;

import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/**
 * Work on threads of its own, which also run its parallel streams. Long loops call {@link
 * #stopIfCancelled}. An interrupt would not serve, as a pool clears it between a stream's parts.
 */
public final class Task<T> {
  private final CompletableFuture<T> outcome = new CompletableFuture<>();
  private volatile boolean cancelled;

  private static final class Worker extends ForkJoinWorkerThread {
    private final Task<?> task;

    Worker(ForkJoinPool pool, Task<?> task) {
      super(pool);
      this.task = task;
    }
  }

  private Task() {}

  public static <T> Task<T> start(int threads, Callable<T> work) {
    Task<T> task = new Task<>();
    ForkJoinPool pool = new ForkJoinPool(threads, own -> new Worker(own, task), null, false);
    pool.execute(
        () -> {
          try {
            task.outcome.complete(work.call());
          } catch (Exception | Error e) {
            // Other parts of a stream may still be running.
            task.cancel();
            task.outcome.completeExceptionally(new ExecutionException(e));
          } finally {
            pool.shutdown();
          }
        });
    return task;
  }

  /** Throws on the threads of a cancelled task, and does nothing on any other. */
  public static void stopIfCancelled() {
    if (Thread.currentThread() instanceof Worker worker && worker.task.cancelled) {
      throw new CancellationException();
    }
  }

  /** Asks the work to stop, and does not wait for that. */
  public void cancel() {
    cancelled = true;
  }

  /** Whether the work ended, well or badly, within this time. */
  public boolean endsWithin(long milliseconds) throws InterruptedException {
    try {
      outcome.get(milliseconds, TimeUnit.MILLISECONDS);
      return true;
    } catch (ExecutionException | TimeoutException e) {
      return outcome.isDone();
    }
  }

  /** Waits for the result. What the work threw is among the causes of what this throws. */
  public T result() {
    return outcome.join();
  }
}
