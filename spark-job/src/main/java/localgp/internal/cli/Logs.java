package localgp.internal.cli;

import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import localgp.internal.command.Console;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.spark.SparkConf;

/** Sends the core's warnings to the console, and silences Spark. */
final class Logs extends Handler {
  /** Held here, as the log manager forgets the settings of a logger that nobody holds. */
  private static final Logger ROOT = Logger.getLogger("");

  private static final Logger CORE = Logger.getLogger("localgp");

  private final Console console;

  private Logs(Console console) {
    this.console = console;
  }

  /** Until the handler is closed. */
  static Logs forwardTo(Console console) {
    Logs handler = new Logs(console);
    CORE.setLevel(java.util.logging.Level.WARNING);
    CORE.setUseParentHandlers(false);
    CORE.addHandler(handler);
    return handler;
  }

  /** Call before Spark starts. With {@code verbose}, its own or the cluster's settings apply. */
  static void configureSpark(boolean verbose) {
    if (verbose) {
      return;
    }
    ROOT.setLevel(java.util.logging.Level.OFF);
    if (Exit.isLaunched()) {
      System.setProperty("log4j2.configurationFile", "localgp/internal/cli/silent.properties");
    } else if (isConfigurable()) {
      // Spark 4 loads its default settings when it first logs, which would undo ours.
      new SparkConf(false).initializeLogIfNecessary(false, true);
      Configurator.setAllLevels(LogManager.ROOT_LOGGER_NAME, Level.OFF);
    }
  }

  /** They alone say why a container did not start or was killed. */
  static void keepWarningsOfYarn() {
    if (isConfigurable()) {
      Configurator.setLevel("org.apache.spark.deploy.yarn", Level.WARN);
      Configurator.setLevel("org.apache.spark.scheduler.cluster", Level.WARN);
    }
  }

  private static boolean isConfigurable() {
    return LogManager.getContext(false) instanceof org.apache.logging.log4j.core.LoggerContext;
  }

  @Override
  public void publish(LogRecord record) {
    console.warn(record.getMessage());
  }

  @Override
  public void flush() {}

  @Override
  public void close() {
    CORE.removeHandler(this);
    CORE.setUseParentHandlers(true);
  }
}
