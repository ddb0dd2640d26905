package localgp.internal.holdout;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import localgp.DenseProcess;
import localgp.Models;
import localgp.internal.fit.sample.Shuffle;
import localgp.internal.input.InputMap;
import localgp.internal.input.Linear;
import localgp.internal.kernel.Parameter;
import localgp.internal.kernel.Values;
import localgp.internal.model.Calibration;
import localgp.internal.model.Design;
import localgp.internal.model.Origin;
import localgp.internal.model.Parameters;
import localgp.internal.model.PatchPlan;
import localgp.internal.model.ProcessModel;
import localgp.internal.predict.DesignIndex;
import localgp.internal.predict.Emulator;
import localgp.settings.Kernel;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class FoldsTest {
  private static InputMap plain(int inputs) {
    return new InputMap(
        IntStream.range(0, inputs).mapToObj(input -> new Linear(input, 0, 1)).toList());
  }

  private static Folds folds(Design design) {
    InputMap inputs = plain(design.inputs());
    return Folds.of(
        design,
        model(design, 1, "").index().process(),
        Groups.recognise(design, inputs),
        Shuffle.of(design, 1, false));
  }

  private static Emulator model(Design design, double theta, String options) {
    Values values =
        Values.of(Kernel.EXPONENTIAL)
            .filled(Parameter.THETA, 0, design.inputs(), theta)
            .with(Parameter.NUGGET, 0.01)
            .with(Parameter.VARIANCE, 1)
            .with(Parameter.INTERCEPT, 0);
    ProcessModel process =
        ProcessModel.of(plain(design.inputs()), InputMap.NONE, values, Origin.AUTOMATIC);
    Calibration unit = Calibration.unit(true);
    Parameters parameters =
        Parameters.of(design, process, List.of())
            .withSearch(unit)
            .withPatches(new PatchPlan(400, 400, false, unit), false);
    return new Emulator(new DesignIndex(design, process), parameters, Models.settings(options));
  }

  @Property(tries = 6, seed = "1")
  void aSiteIsPredictedFromTheOtherFoldsAlone(@ForAll long seed, @ForAll boolean patches) {
    double[][] sites = Models.uniform(new Random(seed), 16, 2);
    double[][] points = new double[96][];
    Arrays.setAll(points, row -> new double[] {sites[row % 16][0], sites[row % 16][1], row / 96.0});
    Design design = Models.design(points, Models::waves);
    Folds folds = folds(design);
    Emulator model = model(design, 1, patches ? "method=patch" : "method=exhaustive");

    List<HeldOut> rows = folds.toChoose(model).take(model).usual();

    assertThat(rows).hasSize(96);
    for (HeldOut row : rows) {
      assertThat(folds.usual.foldOf(row.row())).isEqualTo(folds.usual.foldOf(row.row() % 16));
      double[][] others =
          IntStream.range(0, 96)
              .filter(at -> folds.usual.foldOf(at) != folds.usual.foldOf(row.row()))
              .mapToObj(at -> points[at])
              .toArray(double[][]::new);
      DenseProcess dense =
          new DenseProcess(DenseProcess.isotropic(Kernel.EXPONENTIAL, 1), others, at -> 0.01);
      double[] whitened = dense.whiten(Arrays.stream(others).mapToDouble(Models::waves).toArray());
      assertThat(row.centre())
          .isCloseTo(dense.predict(whitened, points[row.row()])[0], within(1e-7));
    }
  }

  @Example
  void rivalsGetTheSameRowsAndTheCalibrationOthers() {
    Design design = Models.design(Models.uniform(new Random(1), 12_000, 2), Models::waves);
    Folds folds = folds(design);
    Emulator one = model(design, 1, "size=5 candidates=20");
    Exam exam = folds.toChoose(one);

    List<Integer> rows = exam.take(one).usual().stream().map(HeldOut::row).toList();

    assertThat(
            exam.take(model(design, 0.01, "size=5 candidates=20")).usual().stream()
                .map(HeldOut::row))
        .isEqualTo(rows);
    List<Integer> calibrating = new ArrayList<>();
    folds.calibrator().calibrationsFrom(one, List.of(calibrating::add));
    assertThat(calibrating.subList(0, 2_400)).doesNotContainAnyElementsOf(rows);
  }

  @Example
  void aFoldOfALatticeHidesWholeInnerLevelsOfOneInput() {
    double[][] points = new double[60][];
    Arrays.setAll(
        points, row -> new double[] {row % 3, Math.floorDiv(row, 3) % 4, Math.floorDiv(row, 12)});
    Design design = Models.design(points, Models::waves);
    Emulator model = model(design, 1, "");
    Cut cut = folds(design).usual;

    for (int fold = 0; fold < Cut.FOLDS; fold++) {
      IntPredicate mask = cut.hiding(fold, model).mask();
      int input = fold % 3;
      List<Double> hidden =
          IntStream.range(0, 60)
              .filter(row -> mask.test(model.index().position(row)))
              .mapToObj(row -> points[row][input])
              .toList();
      assertThat(hidden)
          .hasSize(60 / (3 + input))
          .containsOnly(hidden.get(0))
          .doesNotContain(0.0, 2.0 + input);
    }
  }

  @Example
  void theRowsOfOneUnitCountOnce() {
    Random random = new Random(3);
    double[] errors = random.doubles(20).toArray();
    IntFunction<Gain> withCopies =
        copies -> Gain.inError(rows(copies, unit -> 1), rows(copies, unit -> errors[unit]));

    assertThat(withCopies.apply(50).error())
        .isCloseTo(withCopies.apply(1).error(), within(1e-12))
        .isPositive();
  }

  private static List<HeldOut> rows(int copies, IntToDoubleFunction error) {
    return IntStream.range(0, 20 * copies)
        .mapToObj(
            row ->
                new HeldOut(
                    row, row % 20, 0, error.applyAsDouble(row % 20), 0, 0, 1, 0, 1, 1, 9, 1))
        .toList();
  }
}
