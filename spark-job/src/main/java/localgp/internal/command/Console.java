package localgp.internal.command;

import java.io.IOException;
import java.io.PrintStream;
import java.util.function.LongSupplier;

/** Results go to standard output; progress, warnings and errors to standard error. */
public final class Console {
  private static final String CLEAR_LINE = "\r\u001b[K";

  private final PrintStream out;
  private final PrintStream err;
  private final boolean terminal;
  private final Secrets secrets = new Secrets();
  private boolean barShown;
  private String lastMessage = "";

  /** {@code terminal} tells whether a person is watching {@code err}. */
  public Console(PrintStream out, PrintStream err, boolean terminal) {
    this.out = out;
    this.err = err;
    this.terminal = terminal;
  }

  public void result(String line) throws IOException {
    out.println(line);
    if (out.checkError()) {
      throw new IOException("Cannot write to standard output.");
    }
  }

  public synchronized void say(String message) {
    clearBar();
    lastMessage = harmless(message);
    err.println(lastMessage);
  }

  /** After a failure, this is its error. */
  public synchronized String lastMessage() {
    return lastMessage;
  }

  /** A result in words, which may quote the user's names and paths. */
  public void summary(String text) throws IOException {
    result(harmless(text));
  }

  /** Names from users' files must not drive the terminal. */
  private String harmless(String text) {
    return secrets.mask(text).replaceAll("[\\p{Cc}&&[^\\n\\t]]", "?");
  }

  public void warn(String message) {
    say("Warning: " + message);
  }

  /** Masks the setting's value in all later messages, if its name suggests a secret. */
  public void guard(String setting, String value) {
    secrets.note(setting, value);
  }

  /** Shows how far {@code done} has come towards {@code total}, until it is closed. */
  public Progress progress(long total, LongSupplier done) {
    return progress("Predicted", total, done);
  }

  /** The same for other work than predicting. */
  public Progress progress(String verb, long total, LongSupplier done) {
    return Progress.start(this, terminal, verb, total, done);
  }

  synchronized void showBar(String bar) {
    err.print(CLEAR_LINE + bar);
    err.flush();
    barShown = true;
  }

  synchronized void clearBar() {
    if (barShown) {
      err.print(CLEAR_LINE);
      err.flush();
      barShown = false;
    }
  }
}
