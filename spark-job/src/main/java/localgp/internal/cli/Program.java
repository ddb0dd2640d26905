package localgp.internal.cli;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import localgp.internal.command.Command;
import localgp.internal.command.Console;
import localgp.internal.command.Platform;
import localgp.internal.job.EvaluateCommand;
import localgp.internal.job.ExplainCommand;
import localgp.internal.job.FitCommand;
import localgp.internal.job.PredictCommand;
import localgp.internal.job.SuggestCommand;
import localgp.internal.job.UpdateCommand;
import localgp.internal.report.ReportCommand;

/** Runs one command line. */
public final class Program {
  /** Every command, in the order of the help. */
  static final List<Command> COMMANDS =
      List.of(
          PredictCommand.COMMAND,
          FitCommand.COMMAND,
          UpdateCommand.COMMAND,
          SuggestCommand.COMMAND,
          EvaluateCommand.COMMAND,
          ExplainCommand.COMMAND,
          ReportCommand.COMMAND);

  private Program() {}

  /** Returns the exit status. A Spark session that is already running is used and left running. */
  public static int run(String[] words, Console console) {
    boolean verbose = false;
    try {
      Optional<Invocation> invocation = new Parser(COMMANDS).parse(words, console);
      if (invocation.isPresent()) {
        verbose = invocation.get().verbose();
        run(invocation.get(), console);
      }
      return 0;
    } catch (Throwable failure) {
      // Spark and Hadoop throw checked exceptions and errors that no signature declares.
      return Failure.report(failure, verbose, console);
    }
  }

  private static void run(Invocation invocation, Console console) throws IOException {
    Platform.requireFiles();
    try (SparkHost host = new SparkHost(invocation, console)) {
      invocation.command().action().run(invocation.arguments(), host);
    }
  }
}
