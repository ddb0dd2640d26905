package localgp.internal.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import localgp.internal.command.Console;
import localgp.internal.command.Spelling;
import localgp.settings.BadInputException;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.fs.UnsupportedFileSystemException;

/** Finds the cause of a failure beneath Spark's wrappers, and words it. */
final class Failure {
  static final int BAD_INPUT = 2;
  private static final int OTHER = 1;

  private Failure() {}

  /** Prints the failure and returns the exit status. */
  static int report(Throwable failure, boolean verbose, Console console) {
    if (verbose) {
      StringWriter trace = new StringWriter();
      failure.printStackTrace(new PrintWriter(trace));
      console.say(trace.toString().stripTrailing());
    }
    List<Throwable> causes = ExceptionUtils.getThrowableList(failure);
    Optional<String> badInput =
        missingConnector(causes)
            .or(
                () ->
                    first(causes, BadInputException.class)
                        .map(e -> e.message().spelled(Spelling.COMMAND_LINE)));
    console.say("Error: " + badInput.orElseGet(() -> describe(causes, verbose)));
    return badInput.isPresent() ? BAD_INPUT : OTHER;
  }

  private static Optional<String> missingConnector(List<Throwable> causes) {
    return causes.stream()
        .filter(
            e ->
                e instanceof UnsupportedFileSystemException
                    || (e instanceof ClassNotFoundException
                        && firstLine(e).contains("org.apache.hadoop.fs.")))
        .findFirst()
        .map(
            e ->
                firstLine(e)
                    + ". Check the address, and add its Hadoop connector (hadoop-aws for s3a://)"
                    + " with spark-submit --packages or LOCALGP_CLASSPATH.");
  }

  private static String describe(List<Throwable> causes, boolean verbose) {
    if (first(causes, OutOfMemoryError.class).isPresent()) {
      return "Out of memory. Raise LOCALGP_MEMORY or, under spark-submit, --driver-memory and"
          + " --executor-memory. This JVM has "
          + (Runtime.getRuntime().maxMemory() >> 20)
          + " MB. Many training rows take less with --design partitioned.";
    }
    Throwable root = causes.get(causes.size() - 1);
    return first(causes, IOException.class)
        .map(
            e ->
                firstLine(e)
                    + (firstLine(e).contains(firstLine(root)) ? "" : ": " + firstLine(root)))
        .orElseGet(
            () ->
                root.getClass().getSimpleName()
                    + ": "
                    + firstLine(root)
                    + (verbose ? "" : "\nRun again with --verbose for the details."));
  }

  private static <T> Optional<T> first(List<Throwable> causes, Class<T> type) {
    return causes.stream().filter(type::isInstance).map(type::cast).findFirst();
  }

  private static String firstLine(Throwable failure) {
    String message = Objects.requireNonNullElse(failure.getMessage(), "");
    return message.lines().findFirst().orElse(failure.getClass().getSimpleName());
  }
}
