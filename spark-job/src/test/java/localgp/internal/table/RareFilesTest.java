package localgp.internal.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Valid files that Spark's libraries fail on are read, or are refused for their real cause. */
class RareFilesTest extends TableFixture {
  private Table described(String name, String... options) {
    return open(fixture("described/" + name), options);
  }

  @Test
  void readsHalfPrecision() {
    assertThat(carried(described("float16.parquet")))
        .extracting(row -> row.get(1))
        .containsExactly(1.5f, -0.25f);
  }

  @ParameterizedTest
  @ValueSource(strings = {"short-decimals.feather", "short-decimals.parquet"})
  void readsArrowsShortDecimals(String name) {
    BigDecimal cents = new BigDecimal("-12.50");
    assertThat(carried(described(name)))
        .containsExactly(RowFactory.create(0.1, cents, cents), RowFactory.create(0.2, null, null));
  }

  @Test
  void readsParquetThatWasMadeFromStringViews() {
    assertThat(carried(described("views.parquet"))).containsExactly(RowFactory.create(0.1, "a"));
  }

  @Test
  void numbersArrowsRepeatedNames() {
    Table table = described("repeated.feather", "drop", "pair");
    assertThat(table.names()).containsExactly("zz", "x", "x_2");
    assertThat(carried(table)).containsExactly(RowFactory.create(0.1, 1.0, "a"));
  }

  @ParameterizedTest
  @CsvSource({
    "repeated.parquet,more than one column 'x'",
    "encrypted.parquet,is encrypted Parquet"
  })
  void namesTheFaultOfAFile(String name, String cause) {
    assertRefusal(() -> described(name)).contains(name, cause).doesNotContain("damaged");
  }

  @ParameterizedTest
  @CsvSource({
    "encrypted-column.parquet,secret,is encrypted",
    "split-bytes.parquet,n,BYTE_STREAM_SPLIT",
    "repeated.feather,pair,a type that Spark cannot hold",
    "overfull.parquet,d,'row 2 has in column ''d'' 123.45, which has too many digits for decimal(4,2)'",
    "overfull.feather,d,'row 2 has in column ''d'' 123.45, which has too many digits for decimal(4,2)'",
    "far-time.parquet,t,row 2 has in column 't' a timestamp",
    "far-time.feather,t,row 2 has in column 't' a timestamp",
    "far-int96.parquet,t,row 1 has in column 't' a timestamp"
  })
  void namesTheFaultOfAColumnWhichCanBeDropped(String name, String column, String cause) {
    assertRefusal(() -> schema(described(name)))
        .contains(name, "'" + column + "'", cause, "--drop")
        .doesNotContain("damaged");
    assertThat(carried(described(name, "drop", column)).get(0).<Double>getAs("zz")).isEqualTo(0.1);
  }

  @Test
  void namesALogicalTypeOfTheFuture() throws IOException {
    // After the name comes the logical type (octal 154), of which FLOAT16 is field 15 (374).
    // Field 30 takes two bytes (14 74), so the footer grows by one.
    String file =
        new String(
            Files.readAllBytes(fixture("described/float16.parquet")), StandardCharsets.ISO_8859_1);
    assertThat(file).containsOnlyOnce("half\154\374");
    ByteBuffer bytes =
        ByteBuffer.wrap(
                file.replace("half\154\374", "half\154\14\74")
                    .getBytes(StandardCharsets.ISO_8859_1))
            .order(ByteOrder.LITTLE_ENDIAN);
    int length = bytes.limit() - 8;
    bytes.putInt(length, bytes.getInt(length) + 1);
    assertRefusal(() -> schema(open(write("future.parquet", bytes.array()))))
        .contains("'half'", "logical type (number 30)");
  }
}
