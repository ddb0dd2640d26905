package localgp.internal.cluster;

import java.io.Serializable;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;

/** A handle by which tasks that run in the driver's JVM reach one of its objects. */
final class InProcess<T> implements Serializable, AutoCloseable {
  private static final long serialVersionUID = 1;
  private static final Map<UUID, Object> OPEN = new ConcurrentHashMap<>();

  private final UUID key = UUID.randomUUID();

  InProcess(T value) {
    OPEN.put(key, value);
  }

  /** Nothing in another JVM. */
  @SuppressWarnings("unchecked") // Only the constructor puts anything under this key.
  Optional<T> find() {
    return Optional.ofNullable((T) OPEN.get(key));
  }

  @Override
  public void close() {
    OPEN.remove(key);
  }
}
