package localgp.internal.cli;

import java.util.function.IntSupplier;
import localgp.internal.command.Console;
import localgp.settings.BadInputException;
import org.apache.spark.SparkConf;

/** The commands work on RDDs and files, which a Spark Connect session does not reach. */
public final class ClassicSession {
  private static final String NEED = "The localgp command needs a classic Spark session";
  private static final String REMEDY =
      " Submit localgp.jar with spark-submit --master and spark.api.mode=classic, and without"
          + " --remote or SPARK_REMOTE. Or use localgp.LocalGPRegressor from Python, which works on"
          + " Spark Connect.";

  private ClassicSession() {}

  /** Refuses settings that name a Connect server. Call it before a master is chosen for them. */
  static void requireIn(SparkConf conf, Console console) {
    if (conf.get("spark.master", "").startsWith("sc://")) {
      throw refusal("--master names a Spark Connect server");
    } else if (conf.contains("spark.remote") || conf.get("spark.api.mode", "").equals("connect")) {
      throw refusal("spark.remote or spark.api.mode asks for Spark Connect");
    } else if (!conf.contains("spark.master") && System.getenv("SPARK_REMOTE") != null) {
      console.warn(NEED + ", so it ignores SPARK_REMOTE and runs on this machine.");
    }
  }

  /**
   * Runs a program for its exit status, unless the JVM has only the Connect client's session, as on
   * a shared cluster or where spark-submit is asked for Connect. The commands may not even load.
   */
  public static int ifOnClassPath(IntSupplier program, Console console) {
    if (hasSession("connect") && !hasSession("classic")) {
      console.say("Error: " + refusal("this JVM has only the Spark Connect client").getMessage());
      return Failure.BAD_INPUT;
    }
    return program.getAsInt();
  }

  private static boolean hasSession(String kind) {
    String type = "/org/apache/spark/sql/" + kind + "/SparkSession.class";
    return ClassicSession.class.getResource(type) != null;
  }

  private static BadInputException refusal(String cause) {
    return new BadInputException(NEED + ", but " + cause + "." + REMEDY);
  }
}
