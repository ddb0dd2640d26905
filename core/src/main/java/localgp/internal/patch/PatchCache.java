package localgp.internal.patch;

import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;

/**
 * The patches last used, or what follows from them, shared by the threads of one JVM. Each is built
 * once while it stays. What is cached changes only the time, never a result.
 */
public final class PatchCache<T> {
  /** The share of the heap that the patches of all the models in a JVM may take together. */
  public static final double HEAP_SHARE = 0.25;

  /** That share of this JVM's. */
  public static final Room PATCHES = Room.ofHeap(HEAP_SHARE);

  private final Map<Integer, CompletableFuture<T>> patches = new LinkedHashMap<>(16, 0.75f, true);
  private final long capacity;
  private final long patchBytes;
  private final Room room;
  private long lastUse;

  /** Memory that some caches share. It keeps none of them alive, and is the lock of them all. */
  public static final class Room {
    private final Set<PatchCache<?>> caches = Collections.newSetFromMap(new WeakHashMap<>());
    private final long bytes;
    private long uses;

    Room(long bytes) {
      this.bytes = bytes;
    }

    public static Room ofHeap(double share) {
      return new Room((long) (share * Runtime.getRuntime().maxMemory()));
    }

    /** The cache that has been idle for longest gives way first. The newest patch always stays. */
    private void trim(PatchCache<?> growing) {
      long held = caches.stream().mapToLong(cache -> cache.patches.size() * cache.patchBytes).sum();
      while (held > Math.max(bytes, growing.patchBytes)) {
        PatchCache<?> idle =
            caches.stream()
                .filter(cache -> !cache.patches.isEmpty())
                .min(Comparator.comparingLong(cache -> cache.lastUse))
                .orElseThrow();
        idle.dropOldest();
        held -= idle.patchBytes;
      }
    }
  }

  /** For a few patches, which are not worth counting. */
  public PatchCache(long capacity) {
    this(capacity, 0, new Room(0));
  }

  /** For up to so many patches of so many bytes each, as far as the room allows. */
  public PatchCache(long capacity, long patchBytes, Room room) {
    this.capacity = Math.max(1, capacity);
    this.patchBytes = patchBytes;
    this.room = room;
  }

  /** How many patches of a size fit their share of a heap. */
  public static long capacity(long heapBytes, long patchBytes) {
    return (long) (HEAP_SHARE * heapBytes / patchBytes);
  }

  /** A cell's patch, which this thread builds if nobody has. Unfinished if another is at it. */
  public CompletableFuture<T> get(int cell, IntFunction<T> builder) {
    CompletableFuture<T> patch = new CompletableFuture<>();
    synchronized (room) {
      lastUse = ++room.uses;
      CompletableFuture<T> known = patches.putIfAbsent(cell, patch);
      if (known != null) {
        return known;
      }
      if (patches.size() > capacity) {
        dropOldest();
      }
      room.caches.add(this);
      room.trim(this);
    }
    try {
      patch.complete(builder.apply(cell));
      return patch;
    } catch (RuntimeException | Error e) {
      synchronized (room) {
        patches.keySet().remove(cell);
      }
      patch.completeExceptionally(e);
      throw e;
    }
  }

  private void dropOldest() {
    patches.keySet().remove(patches.keySet().iterator().next());
  }
}
