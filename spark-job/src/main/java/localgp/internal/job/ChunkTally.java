package localgp.internal.job;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Collection;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Map;
import localgp.internal.publish.ChunkStore.Receipt;
import localgp.internal.simd.Simd;
import localgp.settings.Status;

/**
 * What happened in a chunk. It is kept in the chunk's receipt, and not in an accumulator, so the
 * totals are right however often a task or the whole job is repeated.
 */
final class ChunkTally {
  private final long start = System.nanoTime();
  private final Map<Status, Long> counts = new EnumMap<>(Status.class);

  /** The sums over a run's chunks. */
  record Totals(Map<String, Long> statuses, boolean vector, double taskSeconds) {}

  void add(Status status) {
    counts.merge(status, 1L, Long::sum);
  }

  ObjectNode toJson() {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.put("vector", Simd.isVector()).put("seconds", (System.nanoTime() - start) / 1e9);
    ObjectNode statuses = json.putObject("statuses");
    counts.forEach((status, count) -> statuses.put(status.word(), count));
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
