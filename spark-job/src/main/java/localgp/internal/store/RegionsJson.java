package localgp.internal.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import localgp.internal.model.Embedding;
import localgp.internal.model.Parameters;
import localgp.internal.partition.Regions;
import localgp.internal.patch.Cuts;
import localgp.internal.saved.Fields;

/** The key "regions" of a partitioned model's model.json: an object for each response. */
final class RegionsJson {
  private static final String KEY = "regions";
  private static final ObjectMapper JSON = new ObjectMapper();

  /** Finds a response's regions, which have so many rows each. */
  interface Stores {
    Regions.Store of(int response, List<Integer> sizes);
  }

  private RegionsJson() {}

  static void write(List<Regions> each, ObjectNode root) {
    for (Regions regions : each) {
      ObjectNode json = root.withArray(KEY).addObject();
      json.put("rows", regions.rows()).put("dropped_rows", regions.dropped());
      json.put("discounted", regions.discounted());
      regions.discountedRows().forEach(json.putArray("discounted_rows")::add);
      regions.sizes().forEach(json.putArray("sizes")::add);
      json.set("cuts", JSON.valueToTree(regions.cuts().save().asMap()));
    }
  }

  /** None for a model that holds all its rows. */
  static List<Regions> read(CheckedJson root, List<Parameters> fits, Stores stores) {
    if (!root.node().has(KEY)) {
      return List.of();
    }
    List<Regions> each = new ArrayList<>();
    for (JsonNode node : root.get(KEY, list -> list.isArray() && list.size() == fits.size())) {
      CheckedJson json = new CheckedJson(node, root.invalid());
      Cuts cuts = cuts(json);
      int axes = new Embedding(fits.get(each.size()).process()).covariance().axes();
      List<Integer> sizes = wholes(json, "sizes", 1);
      json.require("cuts", cuts.axes() == axes && cuts.count() == sizes.size());
      each.add(
          new Regions(
              cuts,
              count(json, "rows"),
              count(json, "dropped_rows"),
              sizes,
              count(json, "discounted"),
              wholes(json, "discounted_rows", 0),
              stores.of(each.size(), sizes)));
    }
    return each;
  }

  private static Cuts cuts(CheckedJson json) {
    Fields saved = Fields.of(JSON.convertValue(json.object("cuts").node(), Map.class));
    try {
      return Cuts.load(saved);
    } catch (IllegalArgumentException e) {
      throw json.invalid().apply("cuts (" + e.getMessage() + ")").causedBy(e);
    }
  }

  private static long count(CheckedJson json, String key) {
    return json.get(key, value -> value.isIntegralNumber() && value.asLong() >= 0).asLong();
  }

  private static List<Integer> wholes(CheckedJson json, String key, int least) {
    return json.numbers(key, value -> value >= least && value == (int) value).stream()
        .map(Double::intValue)
        .toList();
  }
}
