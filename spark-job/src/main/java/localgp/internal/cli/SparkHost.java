package localgp.internal.cli;

import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.Map;
import localgp.internal.command.Console;
import localgp.internal.command.Context;
import localgp.internal.table.SqlTable;
import localgp.internal.table.sql.SessionDefaults;
import localgp.settings.BadInputException;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkEnv;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Starts Spark when a command first needs it. It stops only a session that it started. */
final class SparkHost implements Context, AutoCloseable {
  private static final String VECTOR_MODULE = "--add-modules=jdk.incubator.vector";
  private static final String EXECUTOR_OPTIONS = "spark.executor.extraJavaOptions";
  private static final String LOOPBACK = "127.0.0.1";

  private final Invocation invocation;
  private final Console console;
  private final Logs logs;
  private @Nullable SparkSession session;
  private boolean owned;

  SparkHost(Invocation invocation, Console console) {
    this.invocation = invocation;
    this.console = console;
    logs = Logs.forwardTo(console);
  }

  @Override
  public Console console() {
    return console;
  }

  @Override
  public SparkSession spark() {
    if (session == null) {
      owned = Exit.isLaunched() || SparkEnv.get() == null;
      if (owned) {
        Logs.configureSpark(invocation.verbose());
        SparkConf conf = settings();
        try (WarmUp unused = willFitBesideASpareCore() ? new WarmUp() : null) {
          session = start(conf);
        }
      } else {
        if (!invocation.spark().isEmpty() || invocation.arguments().has(Invocation.MASTER)) {
          console.warn("Spark is already running, so --master and spark.* settings are ignored.");
        }
        session = SparkSession.builder().getOrCreate();
      }
      for (Tuple2<String, String> setting : session.sparkContext().getConf().getAll()) {
        console.guard(setting._1(), setting._2());
      }
      System.getenv().forEach(console::guard);
    }
    return session;
  }

  private boolean willFitBesideASpareCore() {
    return Runtime.getRuntime().availableProcessors() > 1
        && given().containsKey("train")
        && !given().containsKey("model");
  }

  private Map<String, String> given() {
    return invocation.arguments().among(Parser.options(invocation.command()));
  }

  private SparkSession start(SparkConf conf) {
    boolean yarn = conf.get("spark.master").equals("yarn");
    if (yarn && !invocation.verbose()) {
      Logs.keepWarningsOfYarn();
    }
    SparkSession started = SparkSession.builder().config(conf).getOrCreate();
    if (yarn) {
      console.say("Running on YARN as " + started.sparkContext().applicationId() + ".");
    }
    return started;
  }

  private SparkConf settings() {
    SparkConf conf = new SparkConf();
    invocation.spark().forEach(conf::set);
    invocation.arguments().text(Invocation.MASTER).ifPresent(conf::setMaster);
    ClassicSession.requireIn(conf, console);
    conf.setIfMissing("spark.master", "local[*]");
    conf.setIfMissing("spark.app.name", "localgp " + invocation.command().name());
    conf.set("spark.ui.showConsoleProgress", "false");
    conf.set("spark.kryo.registrationRequired", "false");
    String executorOptions = conf.get(EXECUTOR_OPTIONS, "");
    if (!executorOptions.contains("jdk.incubator.vector")) {
      conf.set(EXECUTOR_OPTIONS, (VECTOR_MODULE + " " + executorOptions).strip());
    }
    if (given().values().stream().anyMatch(SqlTable::isNamedBy)) {
      SessionDefaults.addTo(conf);
    }
    if (Exit.isLaunched()) {
      embed(conf);
    }
    return conf;
  }

  /** Does what spark-submit would have done. */
  private static void embed(SparkConf conf) {
    String master = conf.get("spark.master");
    conf.setIfMissing("spark.ui.enabled", "false");
    // A query would create this folder in the user's own, though nothing is ever written to it.
    conf.setIfMissing("spark.sql.warehouse.dir", System.getProperty("java.io.tmpdir"));
    if (master.matches("local(\\[(\\*|[1-9]\\d*)(, *\\d+)?])?")) {
      conf.setIfMissing("spark.driver.host", LOOPBACK);
      conf.setIfMissing("spark.driver.bindAddress", LOOPBACK);
      // The only executor is this JVM: a laptop's sleep must not count as its loss.
      conf.setIfMissing("spark.network.timeout", "30d");
    } else if (master.startsWith("spark://")) {
      String others = conf.get("spark.jars", "");
      conf.set("spark.jars", others.isEmpty() ? ownJar() : others + "," + ownJar());
    } else {
      throw new BadInputException(
          "--master must be local[N] or spark://HOST:PORT, but got '"
              + master
              + "'. For YARN and Kubernetes, run localgp.jar with spark-submit.");
    }
  }

  private static String ownJar() {
    try {
      return Path.of(SparkHost.class.getProtectionDomain().getCodeSource().getLocation().toURI())
          .toUri()
          .toString();
    } catch (URISyntaxException e) {
      throw new IllegalStateException("Cannot locate localgp.jar", e);
    }
  }

  @Override
  public void close() {
    logs.close();
    if (session != null && owned) {
      session.stop();
    }
  }
}
