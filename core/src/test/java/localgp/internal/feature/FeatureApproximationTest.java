package localgp.internal.feature;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import localgp.Models;
import localgp.Pointwise;
import localgp.ReferenceData;
import localgp.internal.index.KdTree;
import localgp.internal.kernel.Covariance;
import localgp.internal.kernel.Values;
import localgp.internal.model.Design;
import localgp.internal.predict.Emulator;
import localgp.internal.search.GreedySearch;
import localgp.internal.search.Hiding;
import localgp.internal.search.SearchSpace;
import localgp.internal.search.Stage;
import localgp.internal.search.SubDesign;
import localgp.internal.search.VarianceReduction;
import localgp.settings.BadInputException;
import localgp.settings.Kernel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FeatureApproximationTest {
  private static final String PAPER =
      "kernel=gaussian theta=3 nugget=0 process-variance=1 size=30 candidates=all ";

  private final Design square = Models.design(Models.uniform(new Random(1), 400, 2), Models::waves);

  @ParameterizedTest
  @ValueSource(
      strings = {"gaussian", "exponential", "matern32", "matern52", "power-exponential power=1.5"})
  void theErrorOfTheorem2FallsAsTheFeaturesGrow(String kernel) {
    String options =
        "kernel=" + kernel + " theta=0.02 nugget=1e-4 process-variance=1 size=2 no-lsh=true";
    Emulator model = Models.fit(square, options);
    GreedySearch search = model.newSearch(Hiding.NOTHING);
    List<Double> errors = new ArrayList<>();
    for (int features : new int[] {15, 200, 360, 400}) {
      FeatureIndex index =
          new FeatureIndex(
              search.design().space(), Models.settings(options + " features=" + features));
      double error = 0;
      for (double[] x : Models.uniform(new Random(4), 40, 2)) {
        error += relativeError(index, search.search(model.embed(x), -1)) / 40;
      }
      errors.add(-error);
    }
    assertThat(errors).isSorted();
    assertThat(-errors.get(3)).isLessThan(1e-4);
  }

  private static double relativeError(FeatureIndex index, SubDesign design) {
    int rows = design.space().tree().size();
    VarianceReduction exact = new VarianceReduction(design, rows);
    for (int position = 0; position < rows; position++) {
      exact.admit(position);
    }
    exact.update();
    FeatureCone cone = new FeatureCone(index, design);
    cone.begin();
    cone.update();
    List<Integer> chosen = IntStream.range(0, design.size()).mapToObj(design::position).toList();
    double error = 0;
    double total = 0;
    for (int position = 0; position < rows; position++) {
      if (!chosen.contains(position)) {
        error += Math.abs(cone.reduction(position, position) - exact.reduction(position));
        total += exact.reduction(position);
      }
    }
    return error / total;
  }

  @Test
  void with500FeaturesThePapersLocationLosesLittleAndScoresFew() {
    Stage last =
        Models.fit(
                ReferenceData.design("paper-2d-design.csv"),
                PAPER + "method=feature features=500 no-lsh=true")
            .explain(new double[] {0.216, 0.303})
            .get(29);
    assertThat(last.variance()).isCloseTo(1.973665258e-08, withinPercentage(5));
    assertThat(last.cone()).isBetween(8, 250);
  }

  @Test
  void theHashFindsMostOfTheConeAndSparesRows() {
    Emulator model =
        Models.fit(
            ReferenceData.design("paper-2d-design.csv"), PAPER + "method=feature features=200");
    GreedySearch search = model.newSearch(Hiding.NOTHING);
    List<ConeSurvey> surveys = new ArrayList<>();
    for (double[] x : Models.uniform(new Random(2), 10, 2)) {
      search.begin(model.embed(new double[] {20 * x[0] - 10, 20 * x[1] - 10}), -1);
      while (search.step()) {
        surveys.add(((FeatureApproximation) search.shortlist()).survey());
      }
    }
    double recall =
        surveys.stream().mapToDouble(ConeSurvey::retrievedInCone).sum()
            / surveys.stream().mapToInt(ConeSurvey::inCone).sum();
    double retrieved =
        surveys.stream().mapToDouble(ConeSurvey::retrieved).sum()
            / surveys.stream().mapToInt(ConeSurvey::inSet).sum();
    assertThat(recall).isBetween(0.85, 0.9999);
    assertThat(retrieved).isLessThan(0.6);
  }

  @Test
  void theHashLooksAlongBothSignsOfTheCone() {
    Emulator model =
        Models.fit(square, "kernel=gaussian theta=0.05 nugget=0 process-variance=1 size=3");
    SubDesign design =
        model.newSearch(Hiding.NOTHING).search(model.embed(new double[] {0.5, 0.5}), -1);
    FeatureIndex index = new FeatureIndex(design.space(), Models.settings("size=3 features=50"));
    HyperplaneHash hash = new HyperplaneHash(index, design);
    for (int sign : new int[] {1, -1}) {
      hash.begin(Arrays.stream(index.features(7)).map(value -> sign * value).toArray());
      hash.aim(0.01);
      assertThat(hash.retrieves(0, 7)).isTrue();
      assertThat(hash.retrieves(1, 390)).isFalse();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"features=1", "features=8 no-lsh=true", "features=40 candidates=100 start=4"})
  void poorFeaturesNeverEndASearchAndNoLocationAffectsTheNext(String options) {
    Emulator model =
        Models.fit(
            square,
            "kernel=exponential theta=0.001 nugget=0 process-variance=1 size=25 method=feature "
                + options);
    Pointwise reused = new Pointwise(model);
    for (double[] x : Models.uniform(new Random(3), 15, 2)) {
      reused.predict(x);
      assertThat(reused.rows())
          .hasSize(25)
          .doesNotHaveDuplicates()
          .isEqualTo(model.explain(x).stream().mapToInt(Stage::row).toArray());
    }
  }

  @Test
  void theSpectrumChoosesFewerFeaturesForASmootherKernel() {
    String options = "kernel=gaussian nugget=1e-6 process-variance=1 method=feature theta=";
    FeatureSummary smooth = Models.fit(square, options + 1).features().orElseThrow();
    FeatureSummary rough = Models.fit(square, options + 0.05).features().orElseThrow();
    FeatureSummary few = Models.fit(square, options + "0.05 features=10").features().orElseThrow();

    assertThat(smooth.count()).isLessThan(40);
    assertThat(rough.count()).isBetween(80, 399);
    assertThat(rough.captured()).isGreaterThan(0.999999);
    assertThat(few.captured()).isBetween(0.4, 0.9);
  }

  @Test
  void featuresThatCannotFitAreRefusedBeforeAnyWork() {
    int rows = (int) (Runtime.getRuntime().maxMemory() / 16_000);
    SearchSpace space =
        new SearchSpace(
            new KdTree(new double[rows], 1),
            Covariance.of(Values.of(Kernel.GAUSSIAN), kernel -> 1, 0),
            new double[0],
            new double[1],
            List.of());
    assertThatThrownBy(() -> new FeatureIndex(space, Models.settings("features=2000")))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(rows + " rows need", "Lower Settings.FEATURES");
  }
}
