package localgp.internal.table.raster;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static localgp.internal.table.raster.Rasters.FOLDER;
import static localgp.internal.table.raster.Rasters.cells;
import static localgp.internal.table.raster.Rasters.inspect;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import localgp.internal.table.source.Column;
import localgp.internal.table.source.Contents;
import localgp.internal.table.source.Cursor;
import localgp.internal.table.source.FileSegment;
import localgp.settings.BadInputException;
import mil.nga.tiff.FieldTagType;
import mil.nga.tiff.util.TiffConstants;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.hadoop.fs.FileSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The fixtures and their values come from GDAL, by resources/rasters/make_rasters.py. */
class GeoTiffFileTest {
  @TempDir Path folder;

  private static Path form(String name) {
    return FOLDER.resolve("forms/" + name + ".tif");
  }

  @ParameterizedTest
  @CsvFileSource(resources = "/rasters/expected.csv")
  void readsWhatGdalReads(String name, double x, double y, String digest) throws IOException {
    Path path = FOLDER.resolve(name + ".tif");
    List<List<Object>> cells = cells(path);
    String values =
        cells.stream()
            .flatMap(cell -> cell.stream().skip(2))
            .map(value -> value instanceof Double real ? Double.doubleToLongBits(real) : value)
            .map(value -> value == null ? "," : value + ",")
            .collect(Collectors.joining());
    assertThat(DigestUtils.sha256Hex(values)).isEqualTo(digest);
    assertThat((double) cells.get(cells.size() - 1).get(0)).isCloseTo(x, within(1e-8));
    assertThat((double) cells.get(cells.size() - 1).get(1)).isCloseTo(y, within(1e-8));

    Contents divided = inspect(path, 50);
    assertThat(divided.warnings()).isEmpty();
    assertThat(cells(divided, 1)).isEqualTo(cells);
    assertThat(cells(divided, 700)).isEqualTo(cells);
  }

  /**
   * The runs of cells with data, and a cursor that keeps to them, against a visit to every cell.
   */
  @ParameterizedTest
  @ValueSource(strings = {"plain", "sparse", "sparse-zero", "masked", "alpha", "joint", "double"})
  void findsTheCellsThatHaveData(String name) throws IOException {
    List<List<Object>> found = new ArrayList<>();
    for (FileSegment segment : inspect(form(name), 50).segments()) {
      RasterSegment whole = (RasterSegment) segment;
      RasterSegment some = whole.only(whole.runsWithData(Rasters.HADOOP, new int[] {2}));
      try (Cursor cursor = some.open(Rasters.HADOOP, new int[] {0, 1, 2})) {
        while (cursor.next()) {
          found.add(Arrays.asList(cursor.value(0), cursor.value(1), cursor.value(2)));
        }
      }
    }
    assertThat(found)
        .isEqualTo(
            cells(form(name)).stream()
                .filter(cell -> cell.get(2) != null)
                .map(cell -> cell.subList(0, 3))
                .toList());
  }

  @Test
  void namesBandsByTheirDescriptionsOrNumbers() throws IOException {
    List<Column> columns = inspect(form("scaled"), 50).columns();
    assertThat(columns.stream().map(Column::name))
        .containsExactly("x", "y", "température <\"&amp;\">", "band_2");
    assertThat(columns.stream().map(column -> column.field().dataType().typeName()))
        .containsExactly("double", "double", "double", "long");
  }

  @ParameterizedTest
  @CsvSource({
    "jpeg,compressed with JPEG",
    "lerc,compressed with LERC",
    "complex,complex numbers",
    "grads,another unit than degrees",
    "control-points,ground control points"
  })
  void namesWhatItDoesNotRead(String name, String cause) {
    assertThatThrownBy(() -> cells(FOLDER.resolve("refused/" + name + ".tif")))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(name + ".tif", cause, "does not read");
  }

  @Test
  void readsOnlyTheLinesAndBandsThatAreAskedFor() throws IOException {
    Path path = folder.resolve("large.tif");
    Frame frame = Rasters.frame(1000, 3000, 0, 0, 1);
    Rasters.write(path, frame, null, List.of("a", "b"), Math::cbrt, Math::sqrt);
    // Roots hardly compress. A segment has whole strips of 8 lines.
    long before = bytesRead();
    try (Cursor cursor =
        inspect(path, 100_000).segments().get(7).open(Rasters.HADOOP, new int[] {3})) {
      for (int cell = 0; cell <= 50_123; cell++) {
        cursor.next();
      }
      assertThat(cursor.value(0)).isEqualTo(Math.sqrt(7 * 96_000 + 50_123));
    }
    assertThat(bytesRead() - before).isBetween(8_000L, Files.size(path) / 50);
  }

  @Test
  void readsOnlyTheLinesThatAreAskedForOfOneUncompressedStrip() throws IOException {
    int width = 1000;
    int height = 3000;
    DirectoryWriter tags = new DirectoryWriter(false);
    tags.integer(FieldTagType.ImageWidth, width);
    tags.integer(FieldTagType.ImageLength, height);
    tags.shorts(FieldTagType.BitsPerSample, Double.SIZE);
    tags.shorts(FieldTagType.SampleFormat, TiffConstants.SAMPLE_FORMAT_FLOAT);
    Rasters.frame(width, height, 0, 0, 1).describe(tags);
    ByteBuffer cells = ByteBuffer.allocate(width * height * Double.BYTES);
    tags.offsets(FieldTagType.StripByteCounts, new long[] {cells.capacity()});
    tags.offsets(FieldTagType.StripOffsets, new long[1]);
    tags.offsets(FieldTagType.StripOffsets, new long[] {tags.size()});
    cells.order(ByteOrder.LITTLE_ENDIAN);
    IntStream.range(0, width * height).forEach(cells::putDouble);
    Path path = Files.write(folder.resolve("plain.tif"), tags.toBytes());
    Files.write(path, cells.array(), StandardOpenOption.APPEND);

    long before = bytesRead();
    try (Cursor cursor =
        inspect(path, 100_000).segments().get(7).open(Rasters.HADOOP, new int[] {2})) {
      for (int cell = 0; cell <= 50_123; cell++) {
        cursor.next();
      }
      assertThat(cursor.value(0)).isEqualTo(7 * 100_000 + 50_123.0);
    }
    assertThat(bytesRead() - before).isBetween(8_000L, Files.size(path) / 25);
  }

  private static long bytesRead() {
    return FileSystem.getGlobalStorageStatistics().get("file") == null
        ? 0
        : FileSystem.getGlobalStorageStatistics().get("file").getLong("bytesRead");
  }

  /** Nothing but a refusal may come of damage: no other exception, and no endless loop. */
  @Test
  void damageIsRefusedOrRead() throws IOException {
    Random random = new Random(1);
    Path path = folder.resolve("damaged.tif");
    int refused = 0;
    for (Path form : forms()) {
      byte[] whole = Files.readAllBytes(form);
      Files.write(path, Arrays.copyOf(whole, whole.length / 2));
      assertThatThrownBy(() -> cells(path), "%s", form).hasMessageContaining("cut short");
      for (int trial = 0; trial < 20; trial++) {
        byte[] bytes = whole.clone();
        bytes[4 + random.nextInt(trial % 2 == 0 ? 300 : whole.length - 4)] ^=
            (byte) (1 << random.nextInt(8));
        Files.write(path, bytes);
        Throwable failure = catchThrowable(() -> cells(path));
        if (failure != null) {
          assertThat(failure).as("%s, trial %d", form, trial).isInstanceOf(BadInputException.class);
          refused++;
        }
      }
    }
    assertThat(refused).isGreaterThan(50);
  }

  private static List<Path> forms() throws IOException {
    try (Stream<Path> files = Files.list(FOLDER.resolve("forms"))) {
      return files.filter(file -> file.toString().endsWith(".tif")).sorted().toList();
    }
  }

  @Test
  void aChangedByteOfDeflateFailsItsChecksum() throws IOException {
    byte[] bytes = Files.readAllBytes(form("deflate"));
    bytes[bytes.length - 20] ^= 1;
    Path path = Files.write(folder.resolve("changed.tif"), bytes);
    assertThatThrownBy(() -> cells(path)).hasMessageContaining("damaged");
  }

  @Test
  void metadataMayDeclareNoEntities() throws IOException {
    String bytes = Files.readString(form("scaled"), ISO_8859_1);
    int from = bytes.indexOf("<GDALMetadata>");
    int to = bytes.indexOf('\0', from);
    String xml =
        "<!DOCTYPE a [<!ENTITY e 'name'>]><a><Item role='description' sample='0'>&e;</Item></a>";
    Path path = folder.resolve("entity.tif");
    Files.writeString(
        path,
        bytes.substring(0, from) + xml + " ".repeat(to - from - xml.length()) + bytes.substring(to),
        ISO_8859_1);
    assertThatThrownBy(() -> cells(path)).hasMessageContaining("not plain XML");
  }

  @Test
  void filesBesideItThatChangeItsMeaningAreNotPassedOver() throws IOException {
    Path path = Files.copy(form("plain"), folder.resolve("a.tif"));
    Files.writeString(folder.resolve("a.tif.aux.xml"), "<PAMDataset><Metadata/></PAMDataset>");
    assertThat(inspect(path, 50).warnings()).isEmpty();
    Files.writeString(
        folder.resolve("a.tif.aux.xml"), "\uFEFF<PAMDataset><SRS>EPSG:4326</SRS></PAMDataset>");
    assertThat(inspect(path, 50).warnings()).singleElement().asString().contains("sets a CRS");
    Files.writeString(folder.resolve("a.tif.aux.xml"), "<PAMDataset><PAMRaster");
    assertThat(inspect(path, 50).warnings()).singleElement().asString().contains("not plain XML");
    assertThat(cells(path)).isEqualTo(cells(form("plain")));
    Files.writeString(folder.resolve("a.tif.msk"), "mask");
    assertThatThrownBy(() -> cells(path)).hasMessageContaining(".msk");
  }

  @Test
  void withoutGeoreferencingItCountsCells() throws IOException {
    Path path = Files.copy(FOLDER.resolve("unplaced.tif"), folder.resolve("a.tif"));
    assertThat(inspect(path, 50).warnings())
        .singleElement()
        .asString()
        .contains("no georeferencing");
    assertThat(cells(path).get(5).subList(0, 2)).containsExactly(2.5, 1.5);
    Files.writeString(folder.resolve("a.tfw"), "1\n0\n0\n-1\n10\n50\n");
    assertThatThrownBy(() -> cells(path)).hasMessageContaining(".tfw");
  }

  @Test
  void aCentreThatRoundingPutsBeyondAPoleIsOnIt() throws IOException {
    Frame frame = Rasters.frame(1, 1801, 0, 90.05, 0.1f);
    Path path = Rasters.write(folder.resolve("a.tif"), frame, "4326", List.of("a"), cell -> 0);
    assertThat(frame.y().at(0, 1800)).isLessThan(-90);
    assertThat(cells(path).get(1800).get(1)).isEqualTo(-90.0);
  }

  @ParameterizedTest
  @CsvSource({
    "true,32,-3.40282e+38,-3.4028234663852886e38,true",
    "true,32,-3.40282e+38,3.4028234663852886e38,false",
    "true,32,0.1,0.10000000149011612,true",
    "true,64,0.1,0.10000000149011612,true",
    "true,64,-inf,-Infinity,true",
    "false,16,-9999.0,-9999,true",
    "false,16,-9999.9,-9999,true",
    "true,64,100,100.00005,false",
    "false,8,18446744073709551616,0,false",
    "false,8,nan,0,false"
  })
  void knowsNoDataHoweverItIsSpelled(
      boolean real, int bits, String noData, double value, boolean equal) throws IOException {
    long sample = real ? Double.doubleToLongBits(value) : (long) value;
    assertThat(
            new SampleType(real, true, bits)
                .equalTo(noData, true)
                .filter(is -> is.test(sample))
                .isPresent())
        .isEqualTo(equal);
  }
}
