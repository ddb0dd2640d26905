package localgp.internal.region;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import localgp.internal.model.Design;
import localgp.internal.patch.Cuts;
import localgp.internal.predict.Emulator;
import localgp.internal.predict.Emulators;
import localgp.internal.predict.Posteriors;
import localgp.internal.predict.Predictions;
import localgp.internal.predict.RegionBlend;

/** A design that is cut and predicted as the job does it, but in one JVM. */
final class CutDesign {
  final Cuts cuts;
  final List<Region> regions = new ArrayList<>();
  private final Emulator model;
  private final Map<Integer, Emulator> indexed = new HashMap<>();

  CutDesign(Emulator model, int regionRows) {
    this.model = model;
    Design design = model.design();
    List<double[]> rows = numbered(design);
    Sampling sampling = new Sampling(design.rows(), design.inputs(), regionRows, 1);
    Halos halos = RegionPlan.of(model, sampling, sampling.draw(rows.iterator())).halos();
    cuts = halos.cuts();
    List<List<double[]>> held =
        Stream.<List<double[]>>generate(ArrayList::new).limit(cuts.count()).toList();
    Halos.Router router = halos.router();
    rows.forEach(row -> router.route(row, region -> held.get(region).add(row)));
    for (List<double[]> own : held) {
      double[][] columns = new double[design.inputs() + 2][];
      Arrays.setAll(columns, at -> own.stream().mapToDouble(row -> row[at]).toArray());
      regions.add(Region.of(columns, design, List.of()).screened(model.index().process()));
    }
  }

  static List<double[]> numbered(Design design) {
    List<double[]> rows = new ArrayList<>();
    for (int at = 0; at < design.rows(); at++) {
      double[] row = new double[design.inputs() + 2];
      design.copyRow(at, row);
      row[design.inputs()] = design.response()[at];
      row[design.inputs() + 1] = at;
      rows.add(row);
    }
    return rows;
  }

  Predictions predict(double[] locations) {
    int inputs = model.design().inputs();
    RegionBlend blend = new RegionBlend(model, cuts, true, false);
    Map<Integer, Posteriors> answers = new HashMap<>();
    blend
        .split(locations, locations.length / inputs)
        .forEach(
            (region, piece) -> {
              Emulator own = indexed.computeIfAbsent(region, at -> regions.get(at).emulator(model));
              int count = piece.length / inputs;
              answers.put(region, whole(own, piece).posteriors(0, count, row -> row));
            });
    return blend.predict(locations, locations.length / inputs, answers);
  }

  /** As a broadcast design predicts. */
  static Predictions whole(Emulator model, double[] locations) {
    return new Emulators(List.of(model))
        .newPredictors(true)
        .predict(locations, locations.length / model.design().inputs())
        .get(0);
  }
}
