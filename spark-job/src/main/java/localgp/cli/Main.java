package localgp.cli;

import localgp.internal.cli.Exit;
import localgp.internal.cli.Program;
import localgp.internal.command.Console;

/** The entry point of {@code scripts/localgp} and of {@code spark-submit localgp.jar}. */
public final class Main {
  private Main() {}

  public static void main(String[] arguments) {
    // Java cannot tell whether standard error is a terminal, so the launcher says.
    boolean terminal = Boolean.getBoolean("localgp.terminal");
    Exit.with(Program.run(arguments, new Console(System.out, System.err, terminal)));
  }
}
