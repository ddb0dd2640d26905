package localgp.internal.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.Serializable;
import localgp.internal.distribution.BoundShift;
import localgp.internal.distribution.Warp;
import localgp.internal.model.Calibration;
import localgp.internal.predict.Emulator;
import localgp.internal.summary.Recovery;
import localgp.settings.Settings;

/**
 * The family of a run's predictions, under the key "distribution" of its {@code _run.json}.
 *
 * @param tail the most degrees of freedom of any prediction, or infinity
 * @param mostFreedom the rows of a full sub-design if they estimate the variance, or else 0
 */
public record Distribution(Warp warp, BoundShift shift, double level, double tail, int mostFreedom)
    implements Serializable {
  private static final String KEY = "distribution";

  public static void write(Emulator model, ObjectNode record) {
    Warp warp = model.parameters().process().warp();
    Calibration calibration = model.calibration();
    ObjectNode json = record.putObject(KEY);
    json.put("transform", Settings.TRANSFORM.format(warp.transform()));
    if (warp.link().isPresent()) {
      json.put("family", Settings.FAMILY.format(warp.family()));
    }
    putIfFinite(json, "low", warp.low());
    putIfFinite(json, "high", warp.high());
    putIfFinite(json, "tail", calibration.tail());
    if (calibration.shift().active()) {
      json.put("bound_shift", calibration.shift().strength());
    }
    json.put("local_variance", calibration.local());
  }

  private static void putIfFinite(ObjectNode json, String key, double value) {
    if (Double.isFinite(value)) {
      json.put(key, value);
    }
  }

  /** The first release has no such key: its predictions are plain normal or Student-t. */
  static Distribution read(JsonNode record) {
    JsonNode json = record.path(KEY);
    boolean local =
        (record.has(KEY) ? json : record.path("parameters")).path("local_variance").asBoolean();
    return new Distribution(
        new Warp(
            Settings.TRANSFORM.parse(json.path("transform").asText("none")),
            json.path("low").asDouble(Warp.NONE.low()),
            json.path("high").asDouble(Warp.NONE.high()),
            Settings.FAMILY.parse(json.path("family").asText("gaussian")),
            -1),
        new BoundShift(json.path("bound_shift").asDouble(0)),
        record.at("/options/level").asDouble(),
        json.path("tail").asDouble(Double.POSITIVE_INFINITY),
        local
            ? (int)
                Math.min(record.at("/options/size").asInt(), record.at("/training/rows").asLong())
            : 0);
  }

  Recovery recovery() {
    return new Recovery(warp, shift, level, tail, mostFreedom);
  }
}
