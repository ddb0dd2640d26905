package localgp.internal.patch;

import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;
import java.util.function.ToLongFunction;

/**
 * The patches last used, or what follows from them, shared by the threads of one JVM. Each is built
 * once while it stays. What is cached changes only the time, never a result.
 */
public final class PatchCache<T> {
  /** The share of the heap that the patches of all the models in a JVM may take together. */
  public static final double HEAP_SHARE = 0.25;

  /** That share of this JVM's. */
  public static final Room PATCHES = Room.ofHeap(HEAP_SHARE);

  private final Map<Integer, Entry<T>> patches = new LinkedHashMap<>(16, 0.75f, true);
  private final long mostBytes;
  private final ToLongFunction<T> bytesOf;
  private final Room room;
  private long held;
  private long lastUse;

  /** It counts for no memory until it is built. */
  private static final class Entry<T> {
    final CompletableFuture<T> patch = new CompletableFuture<>();
    long bytes;
  }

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
    private void trim(long newest) {
      long held = caches.stream().mapToLong(cache -> cache.held).sum();
      while (held > Math.max(bytes, newest)) {
        held -=
            caches.stream()
                .filter(cache -> cache.held > 0)
                .min(Comparator.comparingLong(cache -> cache.lastUse))
                .orElseThrow()
                .dropOldest();
      }
    }
  }

  /** Keeps only the newest patch. */
  public static <T> PatchCache<T> ofOne() {
    return new PatchCache<>(0, any -> 1, new Room(0));
  }

  /** For patches of up to so many bytes in all, as far as the room allows. */
  public PatchCache(long mostBytes, ToLongFunction<T> bytesOf, Room room) {
    this.mostBytes = mostBytes;
    this.bytesOf = bytesOf;
    this.room = room;
  }

  /** The patches' share of a heap. */
  public static long shareOf(long heapBytes) {
    return (long) (HEAP_SHARE * heapBytes);
  }

  /** A cell's patch, which this thread builds if nobody has. Unfinished if another is at it. */
  public CompletableFuture<T> get(int cell, IntFunction<T> builder) {
    Entry<T> entry = new Entry<>();
    synchronized (room) {
      lastUse = ++room.uses;
      Entry<T> known = patches.putIfAbsent(cell, entry);
      if (known != null) {
        return known.patch;
      }
    }
    try {
      T patch = builder.apply(cell);
      count(cell, entry, bytesOf.applyAsLong(patch));
      entry.patch.complete(patch);
      return entry.patch;
    } catch (RuntimeException | Error e) {
      synchronized (room) {
        held -= patches.remove(cell, entry) ? entry.bytes : 0;
      }
      entry.patch.completeExceptionally(e);
      throw e;
    }
  }

  private void count(int cell, Entry<T> entry, long bytes) {
    synchronized (room) {
      if (entry.equals(patches.get(cell))) {
        entry.bytes = bytes;
        held += bytes;
        while (held > Math.max(mostBytes, bytes)) {
          dropOldest();
        }
        room.caches.add(this);
        room.trim(bytes);
      }
    }
  }

  private long dropOldest() {
    Iterator<Entry<T>> entries = patches.values().iterator();
    long freed = entries.next().bytes;
    entries.remove();
    held -= freed;
    return freed;
  }
}
