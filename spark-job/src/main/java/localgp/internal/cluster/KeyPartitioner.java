package localgp.internal.cluster;

import java.io.Serializable;
import org.apache.spark.Partitioner;

/** Sends a record where a rule says of its key, which is a long. */
public final class KeyPartitioner extends Partitioner {
  private static final long serialVersionUID = 1;

  /** The partition of each key. */
  public interface Rule extends Serializable {
    int partitionOf(long key);
  }

  private final int partitions;
  private final Rule rule;

  public KeyPartitioner(int partitions, Rule rule) {
    this.partitions = partitions;
    this.rule = rule;
  }

  @Override
  public int numPartitions() {
    return partitions;
  }

  @Override
  public int getPartition(Object key) {
    return rule.partitionOf((Long) key);
  }
}
