package localgp.internal.cluster;

import java.io.Serializable;
import java.util.Iterator;
import java.util.concurrent.atomic.LongAdder;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.LongAccumulator;

/** Counts finished rows for display: as they finish in local mode, otherwise as tasks end. */
public final class Meter implements Serializable, AutoCloseable {
  private static final long serialVersionUID = 1;

  private final LongAccumulator byTask;
  private final InProcess<LongAdder> live = new InProcess<>(new LongAdder());

  public Meter(JavaSparkContext spark) {
    byTask = spark.sc().longAccumulator();
  }

  /** Called by tasks. */
  public void add(int rows) {
    byTask.add(rows);
    live.find().ifPresent(count -> count.add(rows));
  }

  /** Called by tasks: the same rows, which are counted as they pass. */
  public <T> Iterator<T> counting(Iterator<T> rows) {
    int[] uncounted = {0};
    return Lazy.map(
        rows,
        row -> {
          if (++uncounted[0] == Block.MOST_ROWS || !rows.hasNext()) {
            add(uncounted[0]);
            uncounted[0] = 0;
          }
          return row;
        });
  }

  /** Called on the driver. */
  public long rows() {
    return Math.max(byTask.sum(), live.find().map(LongAdder::sum).orElse(0L));
  }

  @Override
  public void close() {
    live.close();
  }
}
