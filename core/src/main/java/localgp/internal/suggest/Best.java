package localgp.internal.suggest;

import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/** The first few, in some order, of all that it is offered. */
final class Best<T> {
  private final int count;
  private final Comparator<T> order;
  private final PriorityQueue<T> lastFirst;

  Best(int count, Comparator<T> order) {
    this.count = count;
    this.order = order;
    lastFirst = new PriorityQueue<>(order.reversed());
  }

  void offer(T item) {
    if (lastFirst.size() < count) {
      lastFirst.add(item);
    } else if (order.compare(item, lastFirst.element()) < 0) {
      lastFirst.remove();
      lastFirst.add(item);
    }
  }

  List<T> sorted() {
    return lastFirst.stream().sorted(order).toList();
  }
}
