package localgp.internal.engine;

import java.util.function.Consumer;
import localgp.internal.command.Console;
import localgp.internal.command.Spelling;
import org.slf4j.Logger;

/** Whoever is told about a fit, and how options are spelled for them. */
public record Audience(Spelling spelling, Consumer<String> say, Consumer<String> warn) {
  public static Audience of(Console console) {
    return new Audience(Spelling.COMMAND_LINE, console::say, console::warn);
  }

  /** The user of a Spark ML stage. */
  public static Audience of(Logger log) {
    return new Audience(Spelling.SPARK_ML, log::info, log::warn);
  }

  /** The same, for a command that prints the model itself. */
  public Audience onlyWarned() {
    return new Audience(spelling, unsaid -> {}, warn);
  }
}
