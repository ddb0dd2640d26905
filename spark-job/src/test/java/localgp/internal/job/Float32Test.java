package localgp.internal.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import localgp.internal.cli.Run;
import localgp.internal.table.ReadOptions;
import localgp.internal.table.Table;
import localgp.internal.variable.NumberRows;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.ArrayType;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each format against the same job's doubles. test_rasters.py has GDAL read a map. */
class Float32Test extends JobFixture {
  private Path predict(String name, String more) throws IOException {
    Path out = folder.resolve(name);
    Run.succeeding(
        "predict --response y --kernel matern32 --theta 2 --nugget 0.01 --train",
        write("train.csv", "x,y", "0,1", "1,3", "2,2", "3,5", "4,4"),
        "--at",
        write("at.csv", "x,y", "0.1,1.1", ",2", "2.7,4.3"),
        "--out",
        out,
        more);
    return out;
  }

  private static @Nullable Object rounded(@Nullable Object value) {
    return value instanceof Double number ? (Object) number.floatValue() : value;
  }

  @ParameterizedTest
  @ValueSource(strings = {"--gradient", "--draws 2 --diagnostics"})
  void onlyThePredictionsAreRounded(String more) throws IOException {
    List<Row> doubles = rows(predict("doubles", more));
    List<Row> floats = rows(predict("floats", more + " --float32"));

    for (int at = 0; at < doubles.size(); at++) {
      Row whole = doubles.get(at);
      Row row = floats.get(at);
      for (int column = 0; column < whole.length(); column++) {
        if (!whole.isNullAt(column)
            && whole.schema().apply(column).dataType() instanceof ArrayType) {
          assertThat(row.getList(column))
              .isEqualTo(whole.getList(column).stream().map(Float32Test::rounded).toList());
        } else {
          assertThat(row.get(column))
              .isEqualTo(column < 2 ? whole.get(column) : rounded(whole.get(column)));
        }
      }
    }
  }

  @Test
  void textAndArrowHoldTheSameFloatsAndTheReportReadsThem() throws IOException {
    Row row = rows(predict("parquet", "--draws 2 --float32")).get(2);
    Path arrow = predict("arrow", "--draws 2 --float32 --format arrow");

    assertThat(lines(predict("csv", "--draws 2 --float32 --format csv")).get(2))
        .startsWith("2.7,4.3,2," + row.getFloat(3) + "," + row.getFloat(4) + ",")
        .contains(row.getList(8).get(1) + "]");
    Table table = Table.open(spark, arrow.toString(), ReadOptions.defaults(), unsaid -> {});
    assertThat(new NumberRows(table, List.of("prediction")).rows().collect().get(2)[0])
        .isCloseTo(row.getFloat(3), within(1e-6));
    Path page = folder.resolve("page.html");
    Run.succeeding("report --predictions", arrow, "--out", page);
    assertThat(page).content().contains("\"accuracy\":");
  }
}
