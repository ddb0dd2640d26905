package localgp.cli;

import localgp.internal.cli.ClassicSession;
import localgp.internal.cli.Exit;
import localgp.internal.cli.Program;
import localgp.internal.command.Console;

/** The entry point of {@code scripts/localgp} and of {@code spark-submit localgp.jar}. */
public final class Main {
  private Main() {}

  public static void main(String[] arguments) {
    // Java cannot tell whether standard error is a terminal, so the launcher says.
    boolean terminal = Boolean.getBoolean("localgp.terminal");
    Console console = new Console(System.out, System.err, terminal);
    Exit.with(
        ClassicSession.ifOnClassPath(() -> Program.run(arguments, console), console), console);
  }
}
