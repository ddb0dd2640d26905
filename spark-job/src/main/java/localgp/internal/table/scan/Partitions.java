package localgp.internal.table.scan;

import java.util.List;
import org.apache.spark.api.java.JavaRDD;

/** A value for each of some rows, in their order, and how many of them each partition holds. */
public record Partitions<R>(JavaRDD<R> rdd, List<Long> sizes) {}
