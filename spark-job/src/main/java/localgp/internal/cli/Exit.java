package localgp.internal.cli;

import java.lang.reflect.Constructor;
import org.apache.spark.SparkUserAppException;

/** Ends the program in the way that whatever started it expects. */
public final class Exit {
  private Exit() {}

  /** Whether {@code scripts/localgp} started this JVM, which is then ours alone. */
  static boolean isLaunched() {
    return Boolean.getBoolean("localgp.launcher");
  }

  /** Under spark-submit it returns or throws, as YARN takes any {@code System.exit} for a crash. */
  public static void with(int status) {
    if (isLaunched()) {
      System.exit(status);
    } else if (status != 0) {
      Exit.<RuntimeException>throwUnchecked(signal(status));
    }
  }

  /** What spark-submit and YARN turn into an exit status. Its constructor varies by release. */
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
