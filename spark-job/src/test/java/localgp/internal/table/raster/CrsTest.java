package localgp.internal.table.raster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import localgp.settings.BadInputException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** GDAL wrote these CRSs without their codes. test_rasters.py has it judge those of maps. */
class CrsTest {
  private static Crs of(String name) throws IOException {
    return ((RasterSegment)
            Rasters.inspect(Rasters.FOLDER.resolve(name + ".tif"), 1).segments().get(0))
        .crs();
  }

  @ParameterizedTest
  @CsvSource({
    "reported/albers_esri, 5070",
    "crs/same/2056, 2056",
    "crs/same/2263, 2263",
    "crs/same/2314, 2314",
    "crs/same/3035, 3035",
    "crs/same/3413, 3413",
    "crs/same/3857, 3857",
    "crs/same/29193, 29193"
  })
  void anotherSpellingIsTheSameCrs_alsoOnceItIsSaved(String name, String code) throws IOException {
    Crs spelled = Crs.fromJson(of(name).toJson());

    assertThat(spelled.hasCode()).isFalse();
    assertThatCode(() -> spelled.requireSame("a", Crs.parse(code), "b")).doesNotThrowAnyException();
    assertThatCode(() -> Crs.parse(code).requireSame("a", spelled, "b")).doesNotThrowAnyException();
  }

  @ParameterizedTest
  @CsvSource({
    "reported/albers_esri, 6350, datum EPSG:6269",
    "reported/albers_esri, 4269, NAD83 / Conus Albers",
    "crs/same/3857, 3395, Mercator_Auxiliary_Sphere",
    "crs/same/3413, 3995, latitude_of_origin 70.0",
    "crs/other/3035-moved, 3035, false_easting 4321001.0",
    "crs/other/23033-no-datum, 23033, no known datum",
    "crs/same/29193, 5533, datum EPSG:6618",
    "crs/other/26915-in-feet, 26915, unit 0.3048 m"
  })
  void anotherCrsIsRefusedInWords(String name, String code, String words) throws IOException {
    Crs spelled = of(name);

    assertThatThrownBy(() -> spelled.requireSame("a", Crs.parse(code), "b"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(words, "gdal_translate -a_srs EPSG:" + code)
        .hasMessageNotContaining("custom:");
  }
}
