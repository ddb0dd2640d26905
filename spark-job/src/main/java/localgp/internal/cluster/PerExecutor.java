package localgp.internal.cluster;

import java.io.Serializable;
import java.util.Objects;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/** A large immutable value that tasks read, held once per executor. */
public final class PerExecutor<T extends Serializable> implements Serializable, AutoCloseable {
  private static final long serialVersionUID = 1;

  private final @Nullable Broadcast<JavaSerialized<T>> broadcast;
  private final @Nullable InProcess<T> local;

  private PerExecutor(
      @Nullable Broadcast<JavaSerialized<T>> broadcast, @Nullable InProcess<T> local) {
    this.broadcast = broadcast;
    this.local = local;
  }

  /** Spark frees it once nothing refers to it, so it suits a Dataset that is computed later. */
  public static <T extends Serializable> PerExecutor<T> broadcast(JavaSparkContext spark, T value) {
    return new PerExecutor<>(spark.broadcast(new JavaSerialized<>(value)), null);
  }

  /** Must be closed. In local mode it spares the serialised copy that a broadcast keeps. */
  public static <T extends Serializable> PerExecutor<T> untilClosed(
      JavaSparkContext spark, T value) {
    return spark.isLocal()
        ? new PerExecutor<>(null, new InProcess<>(value))
        : broadcast(spark, value);
  }

  public T value() {
    return broadcast != null
        ? OwnClasses.<T>of(broadcast.value()).content()
        : Objects.requireNonNull(local).find().orElseThrow();
  }

  @Override
  public void close() {
    if (local != null) {
      local.close();
    } else if (broadcast != null) {
      broadcast.unpersist(false);
    }
  }
}
