package localgp.internal.summary;

import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.TreeMap;
import localgp.internal.distribution.Warp;
import localgp.internal.input.InputMap;
import localgp.internal.input.Linear;
import localgp.internal.kernel.Parameter;
import localgp.internal.kernel.Values;
import localgp.internal.model.Design;
import localgp.internal.model.FailedRuns;
import localgp.internal.model.Kinds;
import localgp.internal.model.NoiseField;
import localgp.internal.model.Origin;
import localgp.internal.model.ProcessModel;
import localgp.internal.predict.DesignIndex;
import localgp.settings.Kernel;
import localgp.settings.Transform;
import org.junit.jupiter.api.Test;

/** The inputs are a and b, a covariate c and an inactive d. Row 3 is discounted. */
class SummariesTest {
  private static final ProcessModel PROCESS =
      new ProcessModel(
          new InputMap(List.of(new Linear(0, 0, 1), new Linear(1, 0, 2))),
          List.of(),
          new InputMap(List.of(new Linear(2, 0, 1))),
          Values.of(Kernel.GAUSSIAN)
              .withFamily(1, Kernel.EXPONENTIAL)
              .with(Parameter.THETA, 0, new double[] {0.25, 1})
              .with(Parameter.THETA, 1, new double[] {9, 4})
              .with(Parameter.RATIO, 3)
              .with(Parameter.NUGGET, 0.01)
              .with(Parameter.VARIANCE, 2)
              .with(Parameter.INTERCEPT, 1)
              .with(Parameter.SLOPES, 0.5)
              .with(Parameter.SLOPE_VARIANCE, 0.3),
          Warp.NONE.with(Transform.LOG),
          NoiseField.EVEN,
          List.of(3),
          false,
          Origin.AUTOMATIC,
          ProcessModel.ALL_ROWS,
          Kinds.ONE,
          FailedRuns.NONE);

  private static Design design(int rows) {
    Random random = new Random(1);
    double[][] columns = new double[4][];
    for (int input = 0; input < 4; input++) {
      columns[input] = random.doubles(rows).toArray();
    }
    double[] response = random.doubles(rows, 1, 5).toArray();
    response[3] = -9999;
    return Design.ofColumns(columns, response).withNoiseSd(random.doubles(rows, 0, 0.3).toArray());
  }

  private static double noise(Design design, int row) {
    return 0.02 + Math.pow(design.noiseSd().orElseThrow()[row] / design.response()[row], 2);
  }

  /** The squared distance, the empirical semivariance and the fitted one. */
  private static double[] pair(Design design, int i, int j) {
    double a = design.column(0)[i] - design.column(0)[j];
    double b = design.column(1)[i] - design.column(1)[j];
    double c = design.column(2)[i] - design.column(2)[j];
    double first = a * a / 0.25 + b * b / 4;
    double correlation = Math.exp(-first) / 4 + 0.75 * Math.exp(-Math.sqrt(a * a / 9 + b * b / 16));
    double gap = Math.log(design.response()[i] / design.response()[j]) - 0.5 * c;
    double fitted =
        2 * (1 - correlation + 0.3 * c * c / 2) + (noise(design, i) + noise(design, j)) / 2;
    return new double[] {first, gap * gap / 2, fitted};
  }

  @Test
  void theVariogramIsThatOfEveryPair() {
    Design design = design(70);
    List<double[]> pairs = new ArrayList<>();
    for (int i = 0; i < 70; i++) {
      for (int j = 0; j < i; j++) {
        if (i != 3 && j != 3) {
          pairs.add(pair(design, i, j));
        }
      }
    }
    var bins =
        new TreeMap<>(
            pairs.stream().collect(groupingBy(p -> Math.floor(Math.log(p[0]) / Math.log(2)))));
    bins.values().removeIf(bin -> bin.size() < 10);

    assertThat(Variogram.of(new DesignIndex(design, PROCESS)))
        .hasSizeGreaterThan(5)
        .zipSatisfy(
            bins.values(),
            (found, bin) -> {
              double count = bin.size();
              assertThat(found.pairs()).isEqualTo(bin.size());
              assertThat(new double[] {found.distance(), found.empirical(), found.fitted()})
                  .containsExactly(
                      new double[] {
                        bin.stream().mapToDouble(p -> Math.sqrt(p[0])).sum() / count,
                        bin.stream().mapToDouble(p -> p[1]).sum() / count,
                        bin.stream().mapToDouble(p -> p[2]).sum() / count
                      },
                      within(1e-10));
            });
  }

  @Test
  void theSampleOfALargeDesignHasPairsAtEveryDistance() {
    List<Variogram.Bin> bins = Variogram.of(new DesignIndex(design(5_000), PROCESS));

    assertThat(bins.get(0).distance()).isLessThan(0.01);
    assertThat(bins.get(bins.size() - 1).distance()).isGreaterThan(1.4);
    assertThat(bins.stream().mapToLong(Variogram.Bin::pairs).sum())
        .isBetween(250_000L, 720L * 719 / 2);
  }

  @Test
  void theNoiseMapAndTheHistogramCountEachKeptRowInItsCell() {
    double[][] rows = {{0, 0, 0, 0}, {0.1, 0.2, 0, 0}, {1, 0, 0, 0}, {50, 50, 0, 0}, {1, 4, 0, 0}};
    Design design =
        Design.ofRows(rows, new double[] {1, 2, 8, -9999, 8})
            .withNoiseSd(new double[] {0.1, 0.6, 0, 7, 4});

    NoiseMap map = NoiseMap.of(design, PROCESS, List.of(0, 1));

    assertThat(map.axes()).containsExactly(new Bins(0, 1, 2), new Bins(0, 4, 2));
    assertThat(
            map.deviations().stream().mapToDouble(sd -> Double.isNaN(sd) ? -1 : sd * sd).toArray())
        .containsExactly(new double[] {0.02 + (0.01 + 0.09) / 2, 0.02, -1, 0.27}, within(1e-12));
    assertThat(Histogram.of(design, PROCESS, y -> -y))
        .isEqualTo(new Histogram(new Bins(-8, -1, 2), List.of(0.5, 0.5)));
  }

  @Test
  void anInputHasItsRoleAndAThetaForEachKernel() {
    assertThat(List.of(1, 2, 3))
        .map(input -> InputRole.of(PROCESS, input).word())
        .containsExactly("linear", "covariate", "inactive");
    assertThat(Lengthscales.squared(PROCESS, 1)).containsExactly(4.0, 16.0);
  }
}
