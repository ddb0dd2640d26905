package localgp.internal.cluster;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.util.Map;
import java.util.WeakHashMap;
import org.apache.commons.lang3.SerializationUtils;

/**
 * In local mode a task is handed the very object that the driver broadcast. If a Spark Connect
 * session was sent the jar, the two load its classes apart, and the task needs a copy in its own.
 */
final class OwnClasses {
  private static final Map<Object, Object> COPIES = new WeakHashMap<>();

  private OwnClasses() {}

  @SuppressWarnings("unchecked") // It is what was broadcast, or a copy of that.
  static <T extends Serializable> JavaSerialized<T> of(Object broadcast) {
    return (JavaSerialized<T>) (broadcast instanceof JavaSerialized ? broadcast : copy(broadcast));
  }

  private static synchronized Object copy(Object foreign) {
    return COPIES.computeIfAbsent(foreign, OwnClasses::readBack);
  }

  /** The stream finds classes by the loader of its caller, which must therefore be ours. */
  private static Object readBack(Object foreign) {
    byte[] bytes = SerializationUtils.serialize((Serializable) foreign);
    try (ObjectInputStream stream = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
      return stream.readObject();
    } catch (IOException | ClassNotFoundException e) {
      throw new IllegalStateException("Cannot copy the model to the task's class loader", e);
    }
  }
}
