package localgp.internal.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class StereographicTest {
  private static double[] features(Encoding map, double lon, double lat) {
    double[] features = new double[2];
    map.apply(new double[] {lon, lat}, features, 0);
    return features;
  }

  @Property(tries = 200, seed = "1")
  void aPointLiesAtTwiceTheTangentOfHalfItsArc_andTheSlopesAreItsOwn(@ForAll long seed) {
    Random random = new Random(seed);
    double lon0 = random.nextDouble(-180, 180);
    double lat0 = random.nextDouble(-89, 89);
    double lon = lon0 + random.nextDouble(-60, 60) - 360 * random.nextInt(2);
    double lat = Math.max(-89.9, Math.min(89.9, lat0 + random.nextDouble(-40, 40)));
    Encoding map = Stereographic.of(new Sphere(0, 1, lon0, lat0, 0.5, false));
    double arc =
        Math.acos(
            Math.sin(Math.toRadians(lat0)) * Math.sin(Math.toRadians(lat))
                + Math.cos(Math.toRadians(lat0))
                    * Math.cos(Math.toRadians(lat))
                    * Math.cos(Math.toRadians(lon - lon0)));
    double[] here = features(map, lon, lat);
    double[] slopes = new double[2];
    map.pullBack(new double[] {lon, lat}, new double[] {1, 0}, 0, slopes);

    assertThat(0.5 * Math.hypot(here[0], here[1])).isCloseTo(2 * Math.tan(arc / 2), within(1e-9));
    assertThat(slopes)
        .containsExactly(
            new double[] {
              (features(map, lon + 1e-6, lat)[0] - here[0]) / 1e-6,
              (features(map, lon, lat + 1e-6)[0] - here[0]) / 1e-6
            },
            within(1e-6));
  }

  @Example
  void theOtherSideOfTheEarthIsFarAway() {
    Encoding map = Stereographic.of(new Sphere(0, 1, 10, 50, 0.1, false));

    assertThat(features(map, -170, -50)[0]).isFinite().isGreaterThan(1e6);
  }
}
