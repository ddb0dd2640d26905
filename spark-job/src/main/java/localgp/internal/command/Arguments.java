package localgp.internal.command;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import localgp.settings.BadInputException;
import org.apache.hadoop.fs.Path;

/** The options given to one command, on the command line or in its configuration file. */
public final class Arguments {
  private final Map<String, String> given;

  public Arguments(Map<String, String> given) {
    this.given = Map.copyOf(given);
  }

  public Optional<String> text(Option option) {
    return Optional.ofNullable(given.get(option.name()));
  }

  public boolean has(Option option) {
    return given.containsKey(option.name());
  }

  public String required(Option option) {
    return text(option)
        .filter(text -> !text.isBlank())
        .orElseThrow(
            () ->
                new BadInputException(
                    option + " " + option.label() + " is missing. " + option.help()));
  }

  public boolean flag(Option option) {
    String text = text(option).orElse("false").strip();
    if (!text.equalsIgnoreCase("true") && !text.equalsIgnoreCase("false")) {
      throw new BadInputException(option + " must be true or false, but got '" + text + "'.");
    }
    return Boolean.parseBoolean(text);
  }

  /** A required path or glob. It may not hold a password, as paths are printed and recorded. */
  public String location(Option option) {
    String text = required(option);
    if (Secrets.inAddress(text)) {
      throw new BadInputException(
          option
              + " holds a password. Give the plain address, and the keys in the file system's"
              + " settings, such as spark.hadoop.fs.s3a.access.key.");
    }
    return text;
  }

  /** A required path on any Hadoop file system. */
  public Path path(Option option) {
    String text = location(option);
    try {
      // Hadoop takes the start of "run-12:30" for a scheme.
      return new Path(text.matches("(?s)[^/]*:(?!/).*") ? "./" + text : text);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(option + " is not a path: " + e.getMessage(), e);
    }
  }

  /** Requires exactly one of two options, and tells whether it is the first. */
  public boolean either(Option first, Option second) {
    if (has(first) == has(second)) {
      throw new BadInputException(
          "Give " + first + " or " + second + (has(first) ? ", but not both." : "."));
    }
    return has(first);
  }

  /** Those of the options that were given, by name. */
  public Map<String, String> among(List<Option> options) {
    Map<String, String> found = new TreeMap<>();
    options.forEach(option -> text(option).ifPresent(text -> found.put(option.name(), text)));
    return found;
  }
}
