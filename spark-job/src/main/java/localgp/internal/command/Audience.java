package localgp.internal.command;

import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.slf4j.Logger;

/**
 * Whoever is told about a fit, and how options are spelled for them.
 *
 * @param watching where progress is shown, if anywhere
 */
public record Audience(
    Spelling spelling, Consumer<String> say, Consumer<String> warn, Optional<Console> watching) {
  public Audience(Spelling spelling, Consumer<String> say, Consumer<String> warn) {
    this(spelling, say, warn, Optional.empty());
  }

  public static Audience of(Console console) {
    return new Audience(Spelling.COMMAND_LINE, console::say, console::warn, Optional.of(console));
  }

  /** The user of a Spark ML stage. */
  public static Audience of(Logger log) {
    return new Audience(Spelling.SPARK_ML, log::info, log::warn);
  }

  /** The same, for a command that prints the model itself. */
  public Audience onlyWarned() {
    return new Audience(spelling, unsaid -> {}, warn, watching);
  }

  /** Announces a long stage, even to those who are only warned of the fit. */
  public void announce(String stage) {
    watching.ifPresentOrElse(console -> console.say(stage), () -> say.accept(stage));
  }

  /** Does some work, and meanwhile shows how far {@code done} has come towards {@code total}. */
  public <R> R showing(String verb, long total, LongSupplier done, Supplier<R> work) {
    if (watching.isEmpty()) {
      return work.get();
    }
    try (Progress unused = watching.get().progress(verb, total, done)) {
      return work.get();
    }
  }
}
