package localgp.internal.simd;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Random;
import localgp.LocalGP;
import localgp.Models;
import localgp.settings.Settings;
import org.junit.jupiter.api.Test;

public class FallbackTest {
  /** Run in a JVM of its own by the test. */
  public static void main(String[] arguments) {
    System.out.println("vector=" + Simd.isVector() + " " + fitAndPredict());
  }

  private static String fitAndPredict() {
    Random random = new Random(1);
    double[][] x = Models.uniform(random, 300, 3);
    double[] y = Models.design(x, p -> Models.waves(p) + 0.05 * random.nextGaussian()).response();
    LocalGP model = LocalGP.fit(x, y, Settings.defaults().with(Settings.SIZE, 30));
    return model.theta() + " " + model.predict(0.2, 0.4, 0.6);
  }

  @Test
  void aJvmWithoutTheModuleGivesTheSameBitsAndSaysOnceHowToAddIt() throws Exception {
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                FallbackTest.class.getName())
            .redirectErrorStream(true)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);

    assertThat(process.waitFor()).as(output).isZero();
    assertThat(output)
        .contains("vector=false " + fitAndPredict())
        .containsOnlyOnce("--add-modules=jdk.incubator.vector");
  }
}
