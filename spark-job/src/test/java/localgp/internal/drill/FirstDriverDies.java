package localgp.internal.drill;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkConf;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerApplicationEnd;
import org.apache.spark.scheduler.SparkListenerApplicationStart;
import org.apache.spark.scheduler.SparkListenerTaskEnd;

/**
 * Halts YARN's first attempt at the driver, as if killed: once three chunks are finished in the
 * work folder that {@code spark.drill.work} names, or else when all is done but YARN is not told.
 */
public final class FirstDriverDies extends SparkListener {
  private final String work;
  private boolean first;

  public FirstDriverDies(SparkConf conf) {
    work = conf.get("spark.drill.work", "");
  }

  @Override
  public void onApplicationStart(SparkListenerApplicationStart start) {
    first = start.appAttemptId().contains("1");
  }

  @Override
  public void onTaskEnd(SparkListenerTaskEnd end) {
    if (first && !work.isEmpty() && finishedChunks() >= 3) {
      Runtime.getRuntime().halt(137);
    }
  }

  @Override
  public void onApplicationEnd(SparkListenerApplicationEnd end) {
    if (first) {
      Runtime.getRuntime().halt(137);
    }
  }

  private long finishedChunks() {
    Path receipts = new Path(work, "run-*/parts/*.receipt");
    try {
      return Arrays.stream(receipts.getFileSystem(new Configuration()).globStatus(receipts))
          .filter(receipt -> receipt.getLen() > 0)
          .count();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
