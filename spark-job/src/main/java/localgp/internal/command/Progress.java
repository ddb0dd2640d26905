package localgp.internal.command;

import java.util.Locale;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/** A bar on a terminal, and a plain line now and then in a log. */
public final class Progress implements AutoCloseable {
  private static final int BAR_WIDTH = 16;
  private static final long BAR_MILLIS = 250;
  private static final long FIRST_LINE_MILLIS = 10_000;
  private static final long LATER_LINE_MILLIS = 60_000;

  private final CountDownLatch closed = new CountDownLatch(1);
  private final Thread painter;
  private final String verb;

  private Progress(Console console, boolean terminal, String verb, long total, LongSupplier done) {
    this.verb = verb;
    long before = done.getAsLong();
    painter = new Thread(() -> paint(console, terminal, total, before, done), "localgp-progress");
    painter.setDaemon(true);
  }

  /** A line begins with the verb, such as "Predicted". */
  static Progress start(
      Console console, boolean terminal, String verb, long total, LongSupplier done) {
    Progress progress = new Progress(console, terminal, verb, total, done);
    progress.painter.start();
    return progress;
  }

  private void paint(
      Console console, boolean terminal, long total, long before, LongSupplier done) {
    long start = System.nanoTime();
    long pause = terminal ? BAR_MILLIS : FIRST_LINE_MILLIS;
    try {
      while (!closed.await(pause, TimeUnit.MILLISECONDS)) {
        long now = Math.min(total, done.getAsLong());
        String line = describe(now, total, (now - before) / ((System.nanoTime() - start) / 1e9));
        if (terminal) {
          console.showBar(bar(now, total) + " " + line);
        } else {
          console.say(verb + " " + line);
          pause = Math.min(pause + FIRST_LINE_MILLIS, LATER_LINE_MILLIS);
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    console.clearBar();
  }

  static String bar(long done, long total) {
    int filled = (int) (BAR_WIDTH * share(done, total));
    return "[" + "#".repeat(filled) + "-".repeat(BAR_WIDTH - filled) + "]";
  }

  static String describe(long done, long total, double rate) {
    String count =
        String.format(Locale.ROOT, "%d%% of %,d", (int) (100 * share(done, total)), total);
    return rate > 0
        ? String.format(
            Locale.ROOT,
            rate < 10 ? "%s, %.2f/s, %s left" : "%s, %,.0f/s, %s left",
            count,
            rate,
            Units.duration(Math.ceil((total - done) / rate)))
        : count;
  }

  private static double share(long done, long total) {
    return total == 0 ? 1 : (double) done / total;
  }

  @Override
  public void close() {
    closed.countDown();
    try {
      painter.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
