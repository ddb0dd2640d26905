package localgp.internal.cli;

import java.lang.reflect.Constructor;
import localgp.internal.command.Console;
import org.apache.spark.SparkUserAppException;

/** Ends the program in the way that whatever started it expects. */
public final class Exit {
  private Exit() {}

  /** Whether {@code scripts/localgp} started this JVM, which is then ours alone. */
  static boolean isLaunched() {
    return Boolean.getBoolean("localgp.launcher");
  }

  /** Under spark-submit it returns or throws, as YARN takes any {@code System.exit} for a crash. */
  public static void with(int status, Console console) {
    if (isLaunched()) {
      System.exit(status);
    } else if (status != 0) {
      Exit.<RuntimeException>throwUnchecked(
          isInYarnContainer() ? new Diagnosis(status, console.lastMessage()) : signal(status));
    }
  }

  static boolean isInYarnContainer() {
    return "yarn".equals(System.getProperty("spark.master"))
        && "cluster".equals(System.getProperty("spark.submit.deployMode"));
  }

  /** Of a driver in a container, spark-submit shows nothing but the text of what it threw. */
  private static final class Diagnosis extends RuntimeException {
    private static final long serialVersionUID = 1;

    Diagnosis(int status, String error) {
      super("localgp exited with status " + status + ". " + error, null, false, false);
    }
  }

  /** What spark-submit turns into an exit status. Its constructor varies by release. */
  private static Throwable signal(int status) {
    try {
      Constructor<?> constructor = SparkUserAppException.class.getConstructors()[0];
      Object[] arguments = new Object[constructor.getParameterCount()];
      arguments[0] = status;
      return (Throwable) constructor.newInstance(arguments);
    } catch (ReflectiveOperationException | IllegalArgumentException | LinkageError e) {
      return new IllegalStateException("localgp failed with status " + status, e);
    }
  }

  @SuppressWarnings("unchecked") // Scala's exceptions are checked only in Java's eyes.
  private static <T extends Throwable> void throwUnchecked(Throwable failure) throws T {
    throw (T) failure;
  }
}
