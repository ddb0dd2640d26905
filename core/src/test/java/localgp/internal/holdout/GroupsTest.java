package localgp.internal.holdout;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import localgp.Models;
import localgp.internal.input.InputMap;
import localgp.internal.input.Linear;
import localgp.internal.input.Moments;
import localgp.internal.model.Design;
import org.junit.jupiter.api.Test;

class GroupsTest {
  private final Random random = new Random(1);

  private static Groups recognise(int rows, IntFunction<double[]> row) {
    Design design =
        Models.design(IntStream.range(0, rows).mapToObj(row).toArray(double[][]::new), x -> 0);
    Moments[] moments = design.moments();
    return Groups.recognise(
        design,
        new InputMap(
            IntStream.range(0, design.inputs())
                .mapToObj(i -> new Linear(i, 0, moments[i].unit()))
                .toList()));
  }

  private static void assertLabels(Groups groups, int rows, IntUnaryOperator expected) {
    assertThat(
            IntStream.range(0, rows)
                .mapToObj(row -> List.of(groups.label(row), expected.applyAsInt(row)))
                .distinct()
                .count())
        .isEqualTo(IntStream.range(0, rows).map(groups::label).distinct().count())
        .isEqualTo(IntStream.range(0, rows).map(expected).distinct().count());
  }

  @Test
  void wellsAreSitesWhereverTheirCoordinatesStand() {
    double[][] wells = Models.uniform(random, 25, 2);
    Groups groups =
        recognise(
            1_000,
            row -> new double[] {random.nextDouble(), wells[row % 25][0], wells[row % 25][1]});
    assertThat(groups.description()).isEqualTo("25 sites");
    assertLabels(groups, 1_000, row -> row % 25);
  }

  @Test
  void curvedLinesInAnyRowOrder() {
    Groups groups =
        recognise(
            2_400,
            row -> {
              double t = Math.floorDiv(row, 8) / 300.0;
              return new double[] {t, row % 8 / 8.0 + 0.03 * Math.sin(6 * t)};
            });
    assertThat(groups.description()).isEqualTo("8 lines");
    assertLabels(groups, 2_400, row -> row % 8);
  }

  @Test
  void closeWindingTracksInTheirOwnOrder() {
    Groups groups =
        recognise(
            2_000,
            row -> {
              double radius = 1 + Math.floorDiv(row, 200) * 0.1;
              double angle = row % 200 * 0.025 + 0.003 * random.nextDouble();
              return new double[] {radius * Math.cos(angle), radius * Math.sin(angle)};
            });

    assertThat(groups.description()).isEqualTo("10 lines");
    assertLabels(groups, 2_000, row -> row / 200);
  }

  @Test
  void twoInputsThatGoTogetherAndAnOblongImageHaveNone() {
    IntFunction<double[]> related =
        row -> {
          double kind = row < 1_600 ? row % 8 : row;
          return new double[] {kind, kind * kind, random.nextDouble()};
        };

    assertThat(recognise(2_000, related).any()).isFalse();
    assertThat(recognise(2_700, row -> new double[] {row % 90, Math.floorDiv(row, 90)}).any())
        .isFalse();
  }

  @Test
  void scatterGridsFactorialsRepeatsAndOneTransectHaveNone() {
    double[][] settings = Models.uniform(random, 50, 3);
    assertThat(recognise(2_000, row -> random.doubles(2).toArray()).any()).isFalse();
    assertThat(recognise(2_400, row -> new double[] {row % 60, Math.floorDiv(row, 60)}).any())
        .isFalse();
    assertThat(recognise(4_000, row -> random.ints(4, 0, 12).asDoubleStream().toArray()).any())
        .isFalse();
    assertThat(recognise(2_000, row -> settings[row % 50]).any()).isFalse();
    assertThat(recognise(500, row -> new double[] {row, 2 * row}).any()).isFalse();
  }
}
