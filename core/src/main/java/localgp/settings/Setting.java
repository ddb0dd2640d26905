package localgp.settings;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One option, with its name, default, check and help. The command line, the configuration file and
 * the Spark ML parameters all derive from the instances in {@link Settings}.
 *
 * @param <T> the type of its values
 */
public final class Setting<T> {
  private final String name;
  private final Syntax<T> syntax;
  private final @Nullable T fallback;
  private final String help;

  Setting(String name, Syntax<T> syntax, @Nullable T fallback, String help) {
    this.name = name;
    this.syntax = syntax;
    this.fallback = fallback;
    this.help = help;
  }

  /** The name on the command line, without its dashes. */
  public String name() {
    return name;
  }

  /** What it does, in a sentence or two. */
  public String help() {
    return help;
  }

  /** The values it accepts, in words. */
  public String accepts() {
    return syntax.accepts();
  }

  /** The class of its values. */
  public Class<?> type() {
    return syntax.type();
  }

  /** Its default, or nothing where the default depends on the data. */
  public Optional<T> defaultValue() {
    return Optional.ofNullable(fallback);
  }

  /**
   * Reads a value as it is written on the command line.
   *
   * @throws BadInputException if the text is not an accepted value
   */
  public T parse(String text) {
    try {
      return syntax.read().apply(text.strip()).orElseThrow(() -> refusal(text));
    } catch (NumberFormatException e) {
      throw refusal(text).causedBy(e);
    }
  }

  private BadInputException refusal(String text) {
    return BadInputException.of("%s must be %s, but got '%s'.", this, accepts(), text);
  }

  /** Writes a value so that {@link #parse} reads it back exactly. */
  public String format(T value) {
    return syntax.write().apply(value);
  }

  @Override
  public String toString() {
    return "--" + name;
  }
}
