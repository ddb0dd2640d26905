package localgp.settings;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class MessageTest {
  @Test
  void eachFrontEndSpellsTheOptions() {
    Message message = Message.of("%s has %,d values. Lower {theta-range}.", Settings.THETA, 1200);
    assertThat(message.spelled(name -> "--" + name))
        .isEqualTo("--theta has 1,200 values. Lower --theta-range.");
    assertThat(message).hasToString("Settings.THETA has 1,200 values. Lower Settings.THETA_RANGE.");
  }

  @Test
  void usersTextIsNeverRespelled() {
    String text = "--theta {theta} %s $1";
    Message inner = Message.of("{size} got %s", text);
    assertThat(Message.of("%s.", inner).spelled(name -> "$" + name))
        .isEqualTo("$size got " + text + ".");
    assertThat(new BadInputException(text).message().spelled(name -> "?")).isEqualTo(text);
  }
}
