package localgp.internal.cluster;

import java.util.Collections;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An iterator that makes each element when it is asked for. A stream's iterator will not do, as it
 * makes all that one element flat-maps to at once.
 */
public final class Lazy<T> implements Iterator<T> {
  private final Supplier<@Nullable T> source;
  private @Nullable T waiting;

  /** The source gives null from its end on. */
  public Lazy(Supplier<@Nullable T> source) {
    this.source = source;
  }

  public static <A, B> Lazy<B> map(Iterator<A> items, Function<A, B> making) {
    return new Lazy<>(() -> items.hasNext() ? making.apply(items.next()) : null);
  }

  public static <A, B> Lazy<B> flatMap(Iterator<A> items, Function<A, Iterator<B>> making) {
    return new Lazy<>(
        new Supplier<@Nullable B>() {
          private Iterator<B> part = Collections.emptyIterator();

          @Override
          public @Nullable B get() {
            while (!part.hasNext()) {
              // A finished part must not stay in memory beside the next.
              part = Collections.emptyIterator();
              if (!items.hasNext()) {
                return null;
              }
              part = making.apply(items.next());
            }
            return part.next();
          }
        });
  }

  /** The next element, which stays the next. */
  public T peek() {
    if (!hasNext() || waiting == null) {
      throw new NoSuchElementException();
    }
    return waiting;
  }

  @Override
  public boolean hasNext() {
    if (waiting == null) {
      waiting = source.get();
    }
    return waiting != null;
  }

  @Override
  public T next() {
    T next = peek();
    waiting = null;
    return next;
  }
}
