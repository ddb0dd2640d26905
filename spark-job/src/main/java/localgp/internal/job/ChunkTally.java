package localgp.internal.job;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import localgp.internal.publish.ChunkStore.Receipt;
import localgp.internal.simd.Simd;
import localgp.internal.table.source.ColumnValues;
import localgp.settings.Status;

/**
 * What happened in a chunk. It is kept in the chunk's receipt, and not in an accumulator, so the
 * totals are right however often a task or the whole job is repeated.
 */
final class ChunkTally {
  private final long start = System.nanoTime();
  private final Map<String, Long> counts = new TreeMap<>();

  /** The sums over a run's chunks. */
  record Totals(Map<String, Long> statuses, boolean vector, double taskSeconds) {}

  /** Counts a column of statuses, a run of equal ones at a time. */
  void add(ColumnValues statuses, int rows) {
    for (int from = 0, to = 0; from < rows; from = to) {
      String word = String.valueOf(statuses.get(from));
      while (to < rows && word.equals(statuses.get(to))) {
        to++;
      }
      counts.merge(word, (long) to - from, Long::sum);
    }
  }

  ObjectNode toJson() {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.put("vector", Simd.isVector()).put("seconds", (System.nanoTime() - start) / 1e9);
    counts.forEach(json.putObject("statuses")::put);
    return json;
  }

  static Totals sum(Collection<Receipt> receipts) {
    Map<String, Long> statuses = new LinkedHashMap<>();
    boolean vector = true;
    double seconds = 0;
    for (Receipt receipt : receipts) {
      JsonNode facts = receipt.facts();
      vector &= facts.path("vector").asBoolean();
      seconds += facts.path("seconds").asDouble();
      for (Status status : Status.values()) {
        statuses.merge(
            status.word(), facts.path("statuses").path(status.word()).asLong(), Long::sum);
      }
    }
    statuses.values().removeIf(count -> count == 0);
    return new Totals(statuses, vector, seconds);
  }
}
