package localgp.internal.partition;

import java.io.File;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Consumer;
import localgp.internal.command.Units;
import org.apache.spark.api.java.JavaSparkContext;

/** The disk that Spark shuffles on. */
final class LocalDisk {
  private LocalDisk() {}

  /** Only in local mode can the driver see it. Compression may yet make room. */
  static void warnIfShort(JavaSparkContext spark, long bytes, Consumer<String> warn) {
    String folders =
        Objects.requireNonNullElse(
            System.getenv("SPARK_LOCAL_DIRS"),
            spark.getConf().get("spark.local.dir", System.getProperty("java.io.tmpdir")));
    long free =
        Arrays.stream(folders.split(",", -1))
            .mapToLong(name -> new File(name).getUsableSpace())
            .sum();
    if (spark.isLocal() && free < bytes) {
      warn.accept(
          String.format(
              "%s has only %s free. If it fills up, name a larger disk in spark.local.dir.",
              folders, Units.bytes(free)));
    }
  }
}
