package localgp.internal.stage;

import java.util.function.Consumer;
import java.util.function.Supplier;
import org.slf4j.Logger;

/** A fit's warnings go to Spark's log, and to a caller whose user cannot see that. */
public final class FitWarnings {
  private static final ThreadLocal<Consumer<String>> LISTENER =
      ThreadLocal.withInitial(() -> unheard -> {});

  private FitWarnings() {}

  /** Runs a fit on this thread. Spark's {@code fit} has no argument to carry the listener. */
  public static <T> T heardBy(Consumer<String> listener, Supplier<T> fit) {
    LISTENER.set(listener);
    try {
      return fit.get();
    } finally {
      LISTENER.remove();
    }
  }

  static Consumer<String> to(Logger log) {
    return LISTENER.get().andThen(log::warn);
  }
}
