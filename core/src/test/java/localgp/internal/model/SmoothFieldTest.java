package localgp.internal.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SmoothFieldTest {
  private static final int[] ALL = {};

  /** Nodes at 0, 1 and 3, whose second neighbours are 3, 2 and 3 away. */
  private final SmoothField field = SmoothField.of(column(0, 1, 3), column(1, -2, 4), 2);

  private static List<double[]> column(Number... values) {
    return Stream.of(values).map(value -> new double[] {value.doubleValue()}).toList();
  }

  @Test
  void itFollowsItsFormula() {
    double first = Math.pow(2 * 9 + 5 + 4, -3);
    double second = Math.pow(2 * 4 + 5 + 1, -3);
    double third = Math.pow(2 * 9 + 5 + 1, -3);
    double sum =
        first / (1 + 4.0 / 36 / 36)
            - 2 * second / (1 + 1.0 / 24 / 24)
            + 4 * third / (1 + 1.0 / 36 / 36);

    assertThat(field.at(new double[] {2}, 5, ALL)[0])
        .isCloseTo(sum / (first + second + third), within(1e-12));
  }

  @Test
  void itFadesFarAway_andWithoutItsNodes() {
    assertThat(field.at(new double[] {1e17}, 0, ALL)[0]).isCloseTo(0, within(1e-20));
    assertThat(field.at(new double[] {3}, 0, new int[] {0, 1})).containsExactly(4);
    assertThat(field.at(new double[] {3}, 0, new int[] {0, 1, 2})).containsExactly(0);
  }

  @Test
  void aDamagedFieldIsRefused() {
    assertThat(SmoothField.load(field.save())).isEqualTo(field);
    for (String numbers : List.of("AAAAAA==", "not Base64", "f8AAAAAAAAAAAAAA")) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> SmoothField.load(field.save().put("numbers", List.of(numbers))));
    }
  }
}
