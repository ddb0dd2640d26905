package localgp.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import localgp.internal.command.Command;
import localgp.internal.command.Command.Section;
import localgp.internal.command.Option;
import org.junit.jupiter.api.Test;

/** Keeps the tables of docs/options.md true. With {@code -Dregenerate} it writes them. */
class ManualTest {
  private static final Path MANUAL = Path.of("../docs/options.md");
  private static final String MARK = "<!-- The rest is generated: see ManualTest. -->\n";

  @Test
  void theManualListsTheOptionsAsTheyAreDeclared() throws IOException {
    String manual = Files.readString(MANUAL);
    String expected = manual.substring(0, manual.indexOf(MARK)) + MARK + tables();
    if (Boolean.getBoolean("regenerate")) {
      Files.writeString(MANUAL, expected);
    }
    assertThat(MANUAL).content().as("Run this test with -Dregenerate").isEqualTo(expected);
  }

  private static String tables() {
    Map<Section, List<String>> takers = new LinkedHashMap<>();
    StringBuilder text = new StringBuilder("\n## Commands\n\n| Command | Job |\n|---|---|\n");
    for (Command command : Program.COMMANDS) {
      text.append(row(command.name(), command.summary()));
      for (Section section : command.sections()) {
        takers.computeIfAbsent(section, unused -> new ArrayList<>()).add(command.name());
      }
    }
    takers.put(Invocation.GENERAL, Program.COMMANDS.stream().map(Command::name).toList());
    takers.forEach(
        (section, commands) -> {
          text.append("\n## " + section.title() + "\n\nFor `" + String.join("`, `", commands));
          text.append("`.\n\n| Option | Meaning |\n|---|---|\n");
          for (Option option : section.options()) {
            text.append(row((option + " " + option.label()).strip(), option.help()));
          }
        });
    return text.toString();
  }

  private static String row(String code, String help) {
    String marked = help.replaceAll("--[a-z-]+|\\S+[*\\]]|\\S+://\\S*\\w", "`$0`");
    return "| `" + code + "` | " + marked.replace("|", "\\|") + " |\n";
  }
}
