package localgp.settings;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Words for the user that name options, which each front end spells in its own way.
 *
 * <pre>{@code
 * Message.of("{theta-range} has %d values", count).spelled(name -> "--" + name)
 * }</pre>
 *
 * <p>Only the template is searched for names, so users' text belongs in the arguments.
 */
public final class Message implements Serializable {
  private static final long serialVersionUID = 1;
  private static final Pattern OPTION = Pattern.compile("\\{([a-z-]+)}");

  private final String template;
  private final Serializable[] arguments;

  private Message(String template, Serializable[] arguments) {
    this.template = template;
    this.arguments = arguments;
  }

  /**
   * A message from a {@link String#format} template, in which <code>{name}</code> is an option. An
   * argument that is a {@link Setting} or a message is spelled too.
   */
  public static Message of(String template, Object... arguments) {
    return new Message(
        template, Arrays.stream(arguments).map(Message::kept).toArray(Serializable[]::new));
  }

  private static Serializable kept(Object argument) {
    if (argument instanceof Setting<?> setting) {
      return of("{" + setting.name() + "}");
    }
    return argument instanceof Number || argument instanceof Message
        ? (Serializable) argument
        : String.valueOf(argument);
  }

  /** The text, given how to spell an option from its {@link Setting#name name}. */
  public String spelled(UnaryOperator<String> spelling) {
    return String.format(
        Locale.ROOT,
        OPTION
            .matcher(template)
            .replaceAll(option -> Matcher.quoteReplacement(spelling.apply(option.group(1)))),
        Arrays.stream(arguments)
            .map(argument -> argument instanceof Message part ? part.spelled(spelling) : argument)
            .toArray());
  }

  /** The text for a Java caller. An option that only the command line has keeps its dashes. */
  @Override
  public String toString() {
    return spelled(
        name ->
            Settings.all().stream().anyMatch(setting -> setting.name().equals(name))
                ? "Settings." + name.toUpperCase(Locale.ROOT).replace('-', '_')
                : "--" + name);
  }
}
