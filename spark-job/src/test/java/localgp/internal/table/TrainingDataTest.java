package localgp.internal.table;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class TrainingDataTest extends TableFixture {
  @Test
  void takesTheNumericColumnsOtherThanTheResponse() {
    TrainingData data = train(text("a,y,site,b\n0.5,1,north,7\n1.5,2,south,3\n"));
    assertThat(data.inputs()).containsExactly("a", "b");
    assertThat(rows(data)).isDeepEqualTo(new double[][] {{0.5, 7, 1}, {1.5, 3, 2}});
    assertThat(warnings).isEmpty();
  }
}
