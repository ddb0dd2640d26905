package localgp.internal.publish;

import java.util.Map;

/**
 * A finished file in the work folder.
 *
 * @param name its name in the published result
 * @param source its name among the run's parts, or empty if it was staged under its final name
 */
record Part(String name, String source, long bytes) {
  boolean isChunk() {
    return !source.isEmpty();
  }

  boolean waitsIn(Map<String, Long> sizes) {
    return sizes.getOrDefault(source, -1L) == bytes;
  }

  boolean isIn(Map<String, Long> sizes) {
    return sizes.getOrDefault(name, -1L) == bytes;
  }
}
