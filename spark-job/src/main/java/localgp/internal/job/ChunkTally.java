package localgp.internal.job;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
  private final List<Map<String, Long>> counts;

  /** The sums over a run's chunks. The statuses are by response. */
  record Totals(List<Map<String, Long>> statuses, boolean vector, double taskSeconds) {}

  ChunkTally(int responses) {
    counts = Stream.<Map<String, Long>>generate(TreeMap::new).limit(responses).toList();
  }

  /** Counts a response's column of statuses, a run of equal ones at a time. */
  void add(int response, ColumnValues statuses, int rows) {
    for (int from = 0, to = 0; from < rows; from = to) {
      to = statuses.runEnd(from, rows);
      counts.get(response).merge(String.valueOf(statuses.get(from)), (long) to - from, Long::sum);
    }
  }

  ObjectNode toJson() {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.put("vector", Simd.isVector()).put("seconds", (System.nanoTime() - start) / 1e9);
    for (int response = 0; response < counts.size(); response++) {
      counts.get(response).forEach(json.putObject(key(response))::put);
    }
    return json;
  }

  private static String key(int response) {
    return response == 0 ? "statuses" : "statuses_" + response;
  }

  static Totals sum(Collection<Receipt> receipts, int responses) {
    List<JsonNode> facts = receipts.stream().<JsonNode>map(Receipt::facts).toList();
    return new Totals(
        IntStream.range(0, responses).mapToObj(response -> statuses(facts, response)).toList(),
        facts.stream().allMatch(chunk -> chunk.path("vector").asBoolean()),
        facts.stream().mapToDouble(chunk -> chunk.path("seconds").asDouble()).sum());
  }

  private static Map<String, Long> statuses(List<JsonNode> facts, int response) {
    Map<String, Long> statuses = new LinkedHashMap<>();
    for (Status status : Status.values()) {
      statuses.put(
          status.word(),
          facts.stream()
              .mapToLong(chunk -> chunk.path(key(response)).path(status.word()).asLong())
              .sum());
    }
    statuses.values().removeIf(count -> count == 0);
    return statuses;
  }
}
