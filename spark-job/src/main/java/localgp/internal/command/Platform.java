package localgp.internal.command;

import java.util.Optional;
import localgp.settings.BadInputException;
import org.apache.hadoop.util.VersionInfo;

/** Whether this Java and the Spark on its class path can work together. */
public final class Platform {
  /** From this release, Java refuses the way in which older Hadoops ask who the user is. */
  private static final int WITHOUT_SUBJECTS = 23;

  /** Hadoop got this class when it learned the new way. */
  private static final String NEW_WAY =
      "org/apache/hadoop/security/authentication/util/SubjectUtil.class";

  private Platform() {}

  /** Why no file can be read or written, if that is so. */
  public static Optional<String> conflict() {
    int java = Runtime.version().feature();
    // Java 23, and no later one, can be asked to keep the old way.
    if (java < WITHOUT_SUBJECTS
        || "allow".equals(System.getProperty("java.security.manager"))
        || VersionInfo.class.getClassLoader().getResource(NEW_WAY) != null) {
      return Optional.empty();
    }
    return Optional.of(
        String.format(
            "Java %s cannot work with this Spark, whose Hadoop %s can read and write no file on it."
                + " Set JAVA_HOME to Java 17 or 21, or use Spark 4.3 or later.",
            java, VersionInfo.getVersion()));
  }

  public static void requireFiles() {
    Optional<String> conflict = conflict();
    if (conflict.isPresent()) {
      throw new BadInputException(conflict.get());
    }
  }
}
