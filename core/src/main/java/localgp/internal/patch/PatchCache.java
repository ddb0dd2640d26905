package localgp.internal.patch;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;

/**
 * The patches last used, or what follows from them, shared by the threads of one JVM. Each is built
 * once while it stays. What is cached changes only the time, never a result.
 */
public final class PatchCache<T> {
  /** The share of the heap that one model's patches may take. */
  public static final double HEAP_SHARE = 0.25;

  private final Map<Integer, CompletableFuture<T>> patches = new LinkedHashMap<>(16, 0.75f, true);
  private final long capacity;

  public PatchCache(long capacity) {
    this.capacity = Math.max(1, capacity);
  }

  /** How many patches of a size fit their share of a heap. */
  public static long capacity(long heapBytes, long patchBytes) {
    return (long) (HEAP_SHARE * heapBytes / patchBytes);
  }

  /** A cell's patch, which this thread builds if nobody has. Unfinished if another is at it. */
  public CompletableFuture<T> get(int cell, IntFunction<T> builder) {
    CompletableFuture<T> patch = new CompletableFuture<>();
    synchronized (patches) {
      CompletableFuture<T> known = patches.putIfAbsent(cell, patch);
      if (known != null) {
        return known;
      }
      if (patches.size() > capacity) {
        patches.keySet().remove(patches.keySet().iterator().next());
      }
    }
    try {
      patch.complete(builder.apply(cell));
      return patch;
    } catch (RuntimeException | Error e) {
      synchronized (patches) {
        patches.keySet().remove(cell);
      }
      patch.completeExceptionally(e);
      throw e;
    }
  }
}
