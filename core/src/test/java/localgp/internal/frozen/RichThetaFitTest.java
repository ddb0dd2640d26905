package localgp.internal.frozen;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Random;
import localgp.LocalGP;
import localgp.Models;
import localgp.Prediction;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * A run that gives theta keeps its numbers with any other option. Release 0f561ce printed these.
 */
class RichThetaFitTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "map | theta=0.1 method=patch | 1.419941135838591 | 1.5235180511411939",
        "large | theta=0.1 method=patch adapt=on size=40 | 1.3863704918839979 | 1.4504958507810317",
        "map | theta=0.3 second-kernel=on size=30 | 1.4070598356405024 | 1.5015898530016183",
        "map | theta=0.001 second-kernel=on size=30 | 1.4263259693052603 | 1.555089296919171",
        "sites | theta=0.1 second-kernel=on size=30 | 1.8034455844179533 | 2.068050364694358",
        "sites | theta=0.1 transform=sqrt method=patch size=40 | 1.4253003540882727 | 1.8468587649565096",
        "map | theta=0.1 varying-noise=on multiscale=on bounds=0, size=30 | 1.4185847378482839 | 1.4820349687549255",
        "map | theta=0.1 covariates=x2 mean=linear outliers=discount size=30 | 1.6600858641552247 | 2.096735987679324"
      })
  void givesTheReleasedNumbers(String layout, String options, double mean, double upper) {
    Random random = new Random(2);
    double[][] sites = Models.uniform(random, 30, 2);
    double[][] x = new double[layout.equals("large") ? 9_000 : 1_200][];
    Arrays.setAll(
        x,
        row ->
            layout.equals("sites")
                ? new double[] {sites[row % 30][0], sites[row % 30][1], row / 1_200.0}
                : random.doubles(2).toArray());
    double[] y =
        Arrays.stream(x)
            .mapToDouble(
                p ->
                    Math.max(
                        0,
                        1
                            + Math.sin(7 * p[0] * p[1])
                            + 0.3 * Math.sin(40 * p[1] + 9 * p[p.length - 1])
                            + 0.1 * p[0] * random.nextGaussian()
                            - 0.3))
            .toArray();

    Prediction at =
        LocalGP.fit(x, y, Models.settings(options))
            .predict(Arrays.copyOf(new double[] {0.3, 0.6, 0.9}, x[0].length));

    assertThat(at.mean()).isCloseTo(mean, withinPercentage(1e-5));
    assertThat(at.upper()).isCloseTo(upper, withinPercentage(1e-4));
  }
}
