package localgp.internal.suggest;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import localgp.internal.index.KdTree;
import localgp.internal.index.NearestRows;
import localgp.internal.model.Design;
import localgp.internal.model.Embedding;
import localgp.internal.model.Observations;
import localgp.internal.predict.DesignIndex;
import localgp.internal.predict.Emulator;
import localgp.internal.search.SearchSpace;
import org.jspecify.annotations.Nullable;

/** The runs that failed, of which the model has no response. Immutable. */
final class Failures implements Serializable {
  private static final long serialVersionUID = 1;

  private final @Nullable KdTree failed;

  /** The discounted rows count among them, as a simulator often writes a code where it fails. */
  Failures(Emulator model, List<double[]> given) {
    DesignIndex index = model.index();
    int axes = index.space().covariance().axes();
    Stream<double[]> discounted =
        index.process().discounted().stream().map(row -> inputsOf(model.design(), row));
    Embedding embedding = new Embedding(index.process());
    double[] point = new double[embedding.covariance().width()];
    DoubleStream.Builder points = DoubleStream.builder();
    Stream.concat(given.stream().map(model::checked), discounted)
        .filter(inputs -> Arrays.stream(inputs).allMatch(Double::isFinite))
        .forEach(
            inputs -> {
              embedding.apply(inputs, point);
              Arrays.stream(point, 0, axes).forEach(points);
            });
    double[] all = points.build().toArray();
    failed = all.length == 0 ? null : new KdTree(all, axes);
  }

  static double[] inputsOf(Design design, int row) {
    double[] inputs = new double[design.inputs()];
    design.copyRow(row, inputs);
    return inputs;
  }

  /** Finds the model's nearest points that have a response. */
  static NearestRows good(SearchSpace space) {
    NearestRows nearest = new NearestRows(space.tree(), true);
    nearest.hide(position -> space.noise(position) >= Observations.IGNORED);
    return nearest;
  }

  /** For one thread. */
  interface Safety {
    /**
     * 1 - (g / f)^2, where g is the distance to the nearest good run and f to the nearest failed
     * one. It is 0 wherever a failed run is the nearer.
     */
    double at(double[] inputs);
  }

  Safety safety(Emulator model) {
    if (failed == null) {
      return inputs -> 1;
    }
    Embedding embedding = new Embedding(model.index().process());
    double[] point = new double[embedding.covariance().width()];
    NearestRows bad = new NearestRows(failed, true);
    NearestRows good = good(model.index().space());
    return inputs -> {
      embedding.apply(inputs, point);
      bad.find(point, 1, -1);
      good.find(point, 1, -1);
      double toBad = bad.squaredDistance(0);
      return toBad > 0 ? Math.max(0, 1 - good.squaredDistance(0) / toBad) : 0;
    };
  }
}
