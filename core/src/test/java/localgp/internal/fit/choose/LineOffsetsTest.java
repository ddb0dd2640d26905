package localgp.internal.fit.choose;

import static org.assertj.core.api.Assertions.assertThat;

import localgp.Models;
import localgp.internal.fit.declare.Given;
import localgp.settings.Toggle;
import org.junit.jupiter.api.Test;

class LineOffsetsTest {
  @Test
  void theyAreNotProposedForAPartitionedDesign() {
    LineOffsets offsets = new LineOffsets(false);

    assertThat(offsets.wish(new Given(Models.settings("")))).isEqualTo(Toggle.AUTO);
    assertThat(offsets.wish(new Given(Models.settings("design=partitioned"))))
        .isEqualTo(Toggle.OFF);
  }
}
