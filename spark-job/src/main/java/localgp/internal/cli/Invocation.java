package localgp.internal.cli;

import java.util.List;
import java.util.Map;
import localgp.internal.command.Arguments;
import localgp.internal.command.Command;
import localgp.internal.command.Option;

/**
 * A command with all that it was given.
 *
 * @param spark Spark's settings, which may hold secrets
 */
record Invocation(Command command, Arguments arguments, Map<String, String> spark) {
  static final Option CONFIG =
      Option.value(
          "config",
          "FILE",
          "Read options, and Spark settings named spark.*, from a local properties file. The"
              + " command line wins.");
  static final Option MASTER =
      Option.value(
          "master",
          "URL",
          "The Spark master, such as local[4] or spark://host:7077. Default: every core of this"
              + " machine, or what spark-submit was given.");
  static final Option CONF = Option.value("conf", "KEY=VALUE", "A Spark setting. May be repeated.");
  static final Option VERBOSE = Option.flag("verbose", "Show Spark's log and stack traces.");

  /** What every command takes. */
  static final Command.Section GENERAL =
      new Command.Section("General", List.of(CONFIG, MASTER, CONF, VERBOSE));

  boolean verbose() {
    return arguments.flag(VERBOSE);
  }
}
