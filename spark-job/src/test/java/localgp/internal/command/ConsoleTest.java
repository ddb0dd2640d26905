package localgp.internal.command;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConsoleTest {
  private final ByteArrayOutputStream err = new ByteArrayOutputStream();
  private final Console console = new Console(System.out, new PrintStream(err, true, UTF_8), true);

  @ParameterizedTest
  @CsvSource({
    "s3a://id:pass/word@bucket/a, s3a://***@bucket/a",
    "spark.hadoop.fs.s3a.secret.key=abc x, spark.hadoop.fs.s3a.secret.key=*** x",
    "refused hunter2hunter2., refused ***.",
    "abfss://box@account.net/a, abfss://box@account.net/a",
    "hdfs://node:8020/runs/a@b, hdfs://node:8020/runs/a@b",
    "a column named \u001b[2J!, a column named ?[2J!"
  })
  void messagesHoldNoSecretAndNoControlCode(String message, String shown) {
    console.guard("spark.hadoop.fs.s3a.secret.key", "hunter2hunter2");
    console.guard("spark.app.name", "a column");
    console.say(message);
    assertThat(err.toString(UTF_8).strip()).isEqualTo(shown);
  }

  @Test
  void aMessageClearsTheBar() {
    console.showBar(Progress.bar(1, 4));
    console.warn("careful");
    assertThat(err.toString(UTF_8).strip())
        .isEqualTo("\u001b[K[####------------]\r\u001b[KWarning: careful");
  }

  @Test
  void progressGivesTheRateAndTheTimeLeft() {
    assertThat(Progress.describe(250_000, 1_000_000, 5_000))
        .isEqualTo("25% of 1,000,000, 5,000/s, 2 min 30 s left");
    assertThat(Progress.describe(1, 4_001, 0.5)).isEqualTo("0% of 4,001, 0.50/s, 2 h 13 min left");
    assertThat(Progress.describe(0, 10, 0)).isEqualTo("0% of 10");
  }
}
