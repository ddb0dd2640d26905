package localgp.internal.publish;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import localgp.settings.BadInputException;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.fs.FileStatus;

/**
 * The sole right to a work folder, which lapses when its holder dies.
 *
 * <p>A contender writes its claim and then looks for others, so of two contenders at least one sees
 * the other; that needs no atomic create. A holder on this machine is alive if its process is. One
 * elsewhere is alive while it rewrites its pulse file, as dated by the file system's own clock. A
 * holder that was only paused finds its claim gone at its next {@link #check}. So does an earlier
 * {@link Attempt} that outlives YARN's trust in it, as one on a node that is cut off can.
 */
final class Lease implements Closeable {
  static final Duration TERM = Duration.ofSeconds(30);

  private static final String CLAIM = "claim-";
  private static final String PULSE = "pulse-";
  private static final int PULSES_PER_TERM = 10;
  private static final int TRIES = 3;

  private final Folder folder;
  private final Duration term;
  private final String machine;
  private final Attempt attempt;
  private final String id = UUID.randomUUID().toString();
  private final CountDownLatch released = new CountDownLatch(1);
  private final Thread pulse = new Thread(this::keepAlive, "localgp-lease");

  private Lease(Folder folder, Duration term, String machine, Attempt attempt) {
    this.folder = folder;
    this.term = term;
    this.machine = machine;
    this.attempt = attempt;
  }

  static Lease acquire(Folder folder, Attempt attempt, Consumer<String> say) throws IOException {
    return acquire(folder, TERM, thisMachine(), attempt, say);
  }

  /** {@code machine} names the space in which process numbers are unique; empty if unknown. */
  static Lease acquire(
      Folder folder, Duration term, String machine, Attempt attempt, Consumer<String> say)
      throws IOException {
    Lease lease = new Lease(folder, term, machine, attempt);
    for (int tries = 1; !lease.tryClaim(say); tries++) {
      if (tries == TRIES) {
        throw BadInputException.of(
            "Another run is writing to this {out} (its claim is in %s). Wait for it to end, or"
                + " choose another {out}.",
            folder);
      }
      // Two runs that start together both step back; an uneven pause lets one of them through.
      sleep(ThreadLocalRandom.current().nextLong(20, 300));
    }
    lease.pulse.setDaemon(true);
    lease.pulse.start();
    return lease;
  }

  private boolean tryClaim(Consumer<String> say) throws IOException {
    boolean won = false;
    try {
      ObjectNode claim = JsonNodeFactory.instance.objectNode();
      claim.put("machine", machine).put("process", ProcessHandle.current().pid());
      claim.put("started", started(ProcessHandle.current().pid()));
      folder.writeJson(CLAIM + id, attempt.sign(claim));
      for (String name : folder.sizes().keySet()) {
        String other = name.substring(name.indexOf('-') + 1);
        if ((name.startsWith(CLAIM) || name.startsWith(PULSE)) && !other.equals(id)) {
          boolean superseded = folder.readJson(CLAIM + other).filter(attempt::follows).isPresent();
          if (!superseded && isAlive(other, say)) {
            return false;
          }
          remove(other);
          if (superseded) {
            // If it still runs, this lets it end the step that it has begun.
            sleep(term.toMillis() / PULSES_PER_TERM);
          }
        }
      }
      won = true;
      return true;
    } finally {
      if (!won) {
        remove(id);
      }
    }
  }

  private boolean isAlive(String other, Consumer<String> say) throws IOException {
    Optional<JsonNode> claim = folder.readJson(CLAIM + other);
    if (claim.isPresent()
        && !machine.isEmpty()
        && claim.get().path("machine").asText().equals(machine)) {
      String started = started(claim.get().path("process").asLong());
      return !started.isEmpty() && started.equals(claim.get().path("started").asText());
    }
    long seen = lastSign(other);
    long wait = Math.min(term.toMillis(), seen + term.toMillis() - lastSign(id));
    if (wait > 0) {
      say.accept("Waiting up to " + (wait + 999) / 1000 + " s to see if another run is alive.");
    }
    for (long step = term.toMillis() / PULSES_PER_TERM / 3; wait > 0; wait -= step) {
      sleep(step);
      long now = lastSign(other);
      if (now != seen) {
        return now > 0;
      }
    }
    return false;
  }

  /** When a holder last wrote; 0 if it has no claim. */
  private long lastSign(String holder) throws IOException {
    Optional<FileStatus> claim = folder.status(CLAIM + holder);
    return claim.isEmpty()
        ? 0
        : folder.status(PULSE + holder).orElse(claim.get()).getModificationTime();
  }

  private void keepAlive() {
    try {
      while (!released.await(term.toMillis() / PULSES_PER_TERM, TimeUnit.MILLISECONDS)) {
        try {
          if (!isHeld()) {
            return;
          }
          folder.write(PULSE + id, new byte[] {'\n'});
        } catch (IOException | FSError e) {
          // The next pulse tries again. Should the lease lapse meanwhile, check() reports it.
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  boolean isHeld() throws IOException {
    return folder.status(CLAIM + id).isPresent();
  }

  /** Call before each step that only the holder may take. */
  void check() throws IOException {
    if (!isHeld()) {
      throw new IOException("another run took over " + folder + " while this one was stalled");
    }
  }

  @Override
  public void close() throws IOException {
    released.countDown();
    try {
      pulse.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    remove(id);
  }

  private void remove(String holder) throws IOException {
    folder.child(CLAIM + holder).delete();
    folder.child(PULSE + holder).delete();
  }

  /** A host name will not do: containers share names, but not process numbers. */
  private static String thisMachine() {
    try {
      return Files.readString(Path.of("/proc/sys/kernel/random/boot_id")).strip()
          + " "
          + Files.readSymbolicLink(Path.of("/proc/self/ns/pid"))
          + " "
          + System.getProperty("user.name");
    } catch (IOException e) {
      return "";
    }
  }

  /** When a process started, in ticks since boot; empty if it is gone or only awaits reaping. */
  private static String started(long process) {
    try {
      String stat = Files.readString(Path.of("/proc/" + process + "/stat"));
      String[] fields = stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1);
      return fields[0].equals("Z") ? "" : fields[19];
    } catch (IOException e) {
      return "";
    }
  }

  private static void sleep(long millis) throws InterruptedIOException {
    try {
      Thread.sleep(millis);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("Interrupted while waiting for another run");
    }
  }
}
