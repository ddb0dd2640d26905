package localgp.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.Arrays;
import java.util.stream.Stream;
import localgp.internal.command.Console;

/** One command line, run in this JVM. */
public record Run(int status, String out, String err) {

  /** A string is split at its spaces; anything else, such as a path, is one word. */
  public static Run of(Object... words) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int status =
        Program.run(
            Arrays.stream(words).flatMap(Run::split).toArray(String[]::new),
            new Console(
                new PrintStream(out, true, UTF_8), new PrintStream(err, true, UTF_8), false));
    return new Run(status, out.toString(UTF_8), err.toString(UTF_8));
  }

  private static Stream<String> split(Object word) {
    if (word instanceof Object[] several) {
      return Arrays.stream(several).flatMap(Run::split);
    }
    return word instanceof String text
        ? Arrays.stream(text.split(" ", -1)).filter(each -> !each.isEmpty())
        : Stream.of(word.toString());
  }

  public static Run succeeding(Object... words) {
    Run run = of(words);
    assertThat(run.status).as(run.err).isZero();
    return run;
  }

  public void assertRefused(String... phrases) {
    assertThat(err).contains(phrases).doesNotContain("\tat ", "Exception");
    assertThat(status).isEqualTo(2);
    assertThat(out).isEmpty();
  }
}
