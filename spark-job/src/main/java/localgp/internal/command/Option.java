package localgp.internal.command;

import java.util.List;

/**
 * An option of the command line and of the configuration file.
 *
 * @param name without its dashes
 * @param label what stands for its value in the help; empty for a flag
 * @param displaces options that it makes the configuration file's values of void
 */
public record Option(String name, String label, String help, List<String> displaces) {

  public static Option value(String name, String label, String help) {
    return new Option(name, label, help, List.of());
  }

  public static Option flag(String name, String help) {
    return value(name, "", help);
  }

  /** The same option, as an alternative to others. */
  public Option insteadOf(String... others) {
    return new Option(name, label, help, List.of(others));
  }

  public boolean isFlag() {
    return label.isEmpty();
  }

  @Override
  public String toString() {
    return "--" + name;
  }
}
