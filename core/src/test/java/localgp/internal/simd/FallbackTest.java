package localgp.internal.simd;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import localgp.LocalGP;
import localgp.Models;
import org.junit.jupiter.api.Test;

public class FallbackTest {
  /** Run in a JVM of its own by the test. */
  public static void main(String[] arguments) {
    System.out.println(
        "vector=" + Simd.isVector() + " " + (arguments.length == 0 ? fitAndPredict() : ""));
  }

  private static String fitAndPredict() {
    Random random = new Random(1);
    double[][] x = Models.uniform(random, 500, 3);
    double[] y = Models.design(x, p -> Models.waves(p) + 0.05 * random.nextGaussian()).response();
    return Stream.of("size=30", "method=patch size=50 adapt=on second-kernel=on")
        .map(options -> LocalGP.fit(x, y, Models.settings(options)))
        .map(model -> model.theta() + " " + model.predict(0.2, 0.4, 0.6))
        .collect(Collectors.joining(" "));
  }

  private static String outputOf(String option, String... arguments) throws Exception {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                option,
                "-cp",
                System.getProperty("java.class.path"),
                FallbackTest.class.getName()));
    command.addAll(List.of(arguments));
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }

  @Test
  void aJvmWithoutFusedMultiplyAddIsWarnedOf() throws Exception {
    assertThat(outputOf("-XX:-UseFMA", "no fit")).containsOnlyOnce("no fused multiply-add");
  }

  @Test
  void aJvmWithoutTheModuleGivesTheSameBitsAndSaysOnceHowToAddIt() throws Exception {
    assertThat(outputOf("-Xmx1g"))
        .contains("vector=false " + fitAndPredict())
        .containsOnlyOnce("--add-modules=jdk.incubator.vector");
  }
}
