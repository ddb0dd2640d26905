package localgp.internal.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import localgp.internal.distribution.Warp;
import localgp.internal.engine.ModelSummary;
import localgp.internal.engine.Training;
import localgp.internal.input.Moments;
import localgp.internal.model.Design;
import localgp.internal.model.ProcessModel;
import localgp.internal.partition.Regions;
import localgp.internal.predict.Emulator;
import localgp.internal.store.SavedModel;
import localgp.internal.summary.Bins;
import localgp.internal.summary.Histogram;
import localgp.internal.summary.InputRole;
import localgp.internal.summary.NoiseMap;
import localgp.internal.summary.Variogram;
import localgp.settings.Settings;
import localgp.settings.Transform;

/** What a run records of its model and training rows, as the report will have neither. */
public final class Summaries {
  private static final MathContext DIGITS = new MathContext(5);

  /** The most values of discounted rows that are kept. */
  private static final int MOST_VALUES = 4_000;

  private final SavedModel model;
  private final Design design;
  private final ProcessModel process;

  private Summaries(SavedModel model) {
    this.model = model;
    design = model.data().design();
    process = model.parameters().process();
  }

  public static void write(Training.Trained trained, ObjectNode json) {
    Summaries summaries = new Summaries(trained.saved());
    Emulator emulator = trained.indexed().emulator();
    new ModelSummary(trained).facts().forEach(json.putObject("model")::put);
    ArrayNode roles = json.putArray("roles");
    IntStream.range(0, summaries.design.inputs())
        .forEach(input -> roles.add(InputRole.of(summaries.process, input).word()));
    ArrayNode bins = json.putArray("variogram");
    for (Variogram.Bin bin : Variogram.of(emulator.index())) {
      add(bins.addArray(), List.of(bin.distance(), bin.empirical(), bin.fitted())).add(bin.pairs());
    }
    summaries.noise(json.putObject("noise"), emulator.ownRows());
    summaries.response(json.putArray("histograms"));
    summaries.discounted(json.putArray("discounted"));
  }

  /** Over the two inputs that matter most, or as one cell if it is the same for every row. */
  private void noise(ObjectNode json, Design rows) {
    boolean even = process.noise().isEven() && design.noiseSd().isEmpty();
    List<Integer> inputs = even ? List.of() : mostRelevant();
    NoiseMap map = NoiseMap.of(rows.with(null), process, inputs);
    for (int axis = 0; axis < inputs.size(); axis++) {
      describe(
          json.putObject(axis == 0 ? "x" : "y"),
          model.data().inputs().get(inputs.get(axis)),
          map.axes().get(axis));
    }
    add(json.putArray("deviation"), map.deviations());
  }

  private List<Integer> mostRelevant() {
    List<Double> relevance = model.relevance();
    return IntStream.range(0, design.inputs())
        .filter(
            input ->
                !model.data().levels().has(input) && !Moments.of(design.column(input)).isConstant())
        .boxed()
        .sorted(Comparator.comparingDouble(input -> -relevance.get(input)))
        .limit(2)
        .sorted()
        .toList();
  }

  /** As it is, if it has bounds or a transform, and then after the transform. */
  private void response(ArrayNode list) {
    Warp warp = process.warp();
    String name = model.data().response();
    if (!warp.equals(Warp.NONE)) {
      describe(list.addObject(), name, Histogram.of(design, process, y -> y));
    }
    if (warp.transform() != Transform.NONE) {
      String transformed = Settings.TRANSFORM.format(warp.transform()) + "(" + name + ")";
      describe(list.addObject(), transformed, Histogram.of(design, process, warp::forward));
    }
  }

  /** Evenly spaced among them, if they are many. */
  private void discounted(ArrayNode list) {
    List<Integer> rows = process.discounted();
    boolean numbered = model.regions().stream().allMatch(Regions::numbered);
    int count = numbered ? Math.min(rows.size(), MOST_VALUES / (design.inputs() + 2)) : 0;
    for (int i = 0; i < count; i++) {
      int row = rows.get((int) ((long) i * rows.size() / count));
      ObjectNode json = list.addObject().put("row", model.data().sourceRow(row));
      ArrayNode inputs = json.put("response", design.response()[row]).putArray("inputs");
      IntStream.range(0, design.inputs()).forEach(input -> inputs.add(design.column(input)[row]));
    }
  }

  private static void describe(ObjectNode json, String name, Histogram histogram) {
    describe(json.putObject("x"), name, histogram.bins());
    add(json.putArray("share"), histogram.shares());
  }

  private static void describe(ObjectNode json, String name, Bins bins) {
    json.put("name", name)
        .put("low", bins.low())
        .put("high", bins.high())
        .put("bins", bins.count());
  }

  private static ArrayNode add(ArrayNode list, List<Double> values) {
    for (double value : values) {
      list.add(
          Double.isFinite(value) ? (Double) new BigDecimal(value, DIGITS).doubleValue() : null);
    }
    return list;
  }
}
