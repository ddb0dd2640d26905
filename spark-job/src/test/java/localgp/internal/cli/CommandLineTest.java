package localgp.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import localgp.internal.command.Command;
import localgp.internal.command.Console;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandLineTest {
  private static final String JOB = "predict --train t --response y --at l --out o ";

  @TempDir Path folder;

  private static Invocation parse(String... words) throws IOException {
    Console console = new Console(System.out, System.err, false);
    return new Parser(Program.COMMANDS).parse(words, console).orElseThrow();
  }

  private static Map<String, String> given(Invocation invocation) {
    return invocation.arguments().among(Parser.options(invocation.command()));
  }

  @Test
  void everyCommandsHelpListsItsOptionsAndExamplesThatParse() throws IOException {
    for (Command command : Program.COMMANDS) {
      assertThat(Run.succeeding("--help").out()).contains(command.name());
      String help = Run.succeeding(command.name(), "--help").out();
      Parser.options(command).forEach(option -> assertThat(help).contains(option.toString()));
      for (String example : command.examples()) {
        assertThat(help).contains("localgp " + command.name() + " " + example.substring(0, 10));
        String words = example.replace("nightly.properties", "../conf/example.properties");
        assertThat(parse((command.name() + " " + words).split(" ", -1)).command())
            .isSameAs(command);
      }
    }
    assertThat(Run.succeeding("--version").out()).startsWith("localgp ");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "'' | Give a command",
        "predic | Did you mean predict",
        "predict --train t --response y --at l | --out DIR is missing",
        "predict --train t --at l --out o | --response NAME is missing",
        "predict --train t --response y --out o | Give --at or --grid.",
        JOB + "--model m | Give --train or --model, but not both",
        JOB + "--sise 3 | Did you mean --size",
        JOB + "--size 0 | --size must be",
        JOB + "--size 5 --start 6 | --start 6 is above --size 5",
        JOB + "--kernel cubic | matern52",
        JOB + "--format xlsx | parquet, csv, arrow",
        JOB + "--chunks many | --chunks must be a whole number",
        JOB + "--conf fs.s3a.endpoint=x | Put spark.hadoop. before",
        JOB + "--config absent.properties | absent.properties does not exist"
      })
  void aBadCommandLineExitsTwoAndNamesTheCause(String words, String cause) {
    Run.of(words).assertRefused(cause);
  }

  @Test
  void aPasswordInAnAddressIsRefusedAndNotRepeated() {
    Run run = Run.of("fit --train t --response y --out none://key:hunter2@place/model");
    run.assertRefused("--out holds a password");
    assertThat(run.err()).doesNotContain("hunter2");
  }

  @Test
  void theCommandLineWinsOverTheFileAndDisplacesItsAlternatives() throws IOException {
    String file =
        Files.writeString(
                folder.resolve("job.properties"),
                """
                train=t
                response=y
                kernel=gaussian
                at=l
                size=20
                level = 0.5\s
                point=1
                spark.a=1
                spark.b=2
                """)
            .toString();

    Invocation call =
        parse("predict", "--config", file, "--model=m", "--grid=g", "--size=9", "--conf=spark.b=3");

    assertThat(given(call))
        .isEqualTo(Map.of("config", file, "model", "m", "grid", "g", "size", "9", "level", "0.5"));
    assertThat(call.spark()).isEqualTo(Map.of("spark.a", "1", "spark.b", "3"));
  }

  @Test
  void aMisspeltKeyInTheFileIsRefused() throws IOException {
    Path file = Files.writeString(folder.resolve("job.properties"), "sise = 20\n");
    Run.of("predict --config", file).assertRefused("'sise'", "job.properties");
  }
}
