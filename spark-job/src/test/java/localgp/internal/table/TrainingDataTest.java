package localgp.internal.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import localgp.internal.table.scan.Collector;
import localgp.internal.table.scan.Partitions;
import localgp.internal.training.Gaps;
import localgp.internal.training.TrainingData;
import localgp.internal.training.TrainingTable;
import localgp.internal.variable.Variables;
import localgp.settings.Settings;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TrainingDataTest extends TableFixture {
  @Test
  void takesTheNumericColumnsOtherThanTheResponse() {
    TrainingData data = train(text("a,y,site,b\n0.5,1,north,7\n1.5,2,south,3\n"));
    assertThat(data.inputs()).containsExactly("a", "b");
    assertThat(rows(data)).isDeepEqualTo(new double[][] {{0.5, 7, 1}, {1.5, 3, 2}});
    assertThat(warnings).isEmpty();
  }

  @Test
  void saysWhyEachColumnWithDigitsIsNoInput() {
    Table table =
        text(
            """
            run,site_id,code,day,size,a,y
            1,17,007,2024-01-01,3 m,0.5,1
            2,93,012,2024-01-02,4 m,1.5,2
            3,41,130,2024-01-03,5 m,2.5,3
            """);
    assertThat(train(table).inputs()).containsExactly("a");
    assertThat(String.join("\n", warnings))
        .contains(
            "'run' is not an input: it counts the rows",
            "'site_id' is not an input",
            "'code' is not an input",
            "'day' is not an input: it holds dates",
            "'size' is not an input: it holds text, such as '3 m'");
    assertThat(rows(train(table, "run", "code"))[1]).containsExactly(2, 12, 2);
  }

  @Test
  void leavesOutWithAWarningWhatTheLocationsLack() {
    Table locations = open(write("at.csv", "B,name\n1,p\n"));
    TrainingData data =
        new TrainingTable(text("a,b,y\n0.5,1.5,2\n"), Settings.defaults(), locations, warnings::add)
            .read("y", List.of());
    assertThat(data.inputs()).containsExactly("b");
    assertThat(warnings).singleElement().asString().contains("at.csv lacks them: 'a'");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "NA", "NaN", "nan", "#N/A", "NULL", "\"\"", "Inf", "-inf", "1e999"})
  void dropsAndReportsRowsWithAGap(String gap) {
    String file = "a,y\n0.5,1\n?,2\n1.5,?\n2.5,4\n".replace("?", gap);
    TrainingData data = train(text(file));
    assertThat(rows(data)).isDeepEqualTo(new double[][] {{0.5, 1}, {2.5, 4}});
    assertThat(data.droppedRows()).isEqualTo(2);
    assertThat(data.sourceRow(1)).isEqualTo(3);
    assertThat(warnings).singleElement().asString().contains("Dropped 2 of 4", "line 3");
    assertRefusal(() -> train(text(file, "strict", "true")))
        .contains("column 'a' of", "table.csv, line 3", "--strict");
  }

  @Test
  void warnsOfARowOfTotals() {
    train(text("site,a,y\np,0.5,1\nq,1.5,-2\nr,4,7\nTotal,6,6\n"));
    assertThat(warnings).singleElement().asString().contains("last row", "sum of the others");
  }

  @Test
  void refusesDataWithNoCompleteRow() {
    assertRefusal(() -> train(text("a,y\n0.5,NA\n1.5,NA\n"))).contains("'y' has no finite value");
    assertRefusal(() -> train(text("a,y\n0.5,NA\nNA,1\n"))).contains("Every training row");
  }

  @Test
  void countsTimesInDaysSince1970() {
    Table table =
        text("t,y\n1970-01-03,1\n1970/01/02 12:00,2\n1970-01-01T08:00:00+02:00,3\n1969-12-31,4\n");
    assertThat(train(table, "t").design().column(0)).containsExactly(2, 1.5, 0.25, -1);
  }

  @Test
  void refusesTimesInOneTableAndNumbersInTheOther() {
    Table locations = open(write("at.csv", "t\n45322\n"));
    Table table = text("t,y\n2024-01-31,1\n");
    assertRefusal(
            () ->
                new TrainingTable(table, Settings.defaults(), locations, warnings::add)
                    .read("y", List.of("t")))
        .contains("'t' holds dates or times in", "plain numbers in", "at.csv");
  }

  @Test
  void hashesTheValuesAndNotTheirSpelling() {
    String hash = train(text("a,y\n0.5,1\n")).contentHash();
    assertThat(train(text("a;y\r\n5,0E-1;1,0\r\n")).contentHash()).isEqualTo(hash);
    assertThat(train(text("a,y\n0.5,2\n")).contentHash()).isNotEqualTo(hash);
  }

  @Test
  void loadsACallersRowsInOrder() {
    JavaRDD<double[]> rows =
        spark()
            .range(0, 4, 1, 6)
            .javaRDD()
            .map(id -> new double[] {id, id == 2 ? Double.NaN : id * id});
    TrainingData data =
        TrainingData.load(
                rows,
                List.of(Variables.of(List.of("a"), "y")),
                new Gaps(Settings.defaults(), false, warning -> {}))
            .get(0);
    assertThat(rows(data)).isDeepEqualTo(new double[][] {{0, 0}, {1, 1}, {3, 9}});
    assertRefusal(
            () ->
                TrainingData.load(
                    rows,
                    List.of(Variables.of(List.of("a"), "y")),
                    new Gaps(Settings.defaults(), true, warning -> {})))
        .contains("column 'y' of row 3");
  }

  @Test
  void collectsAPartitionThatIsAboveTheResultLimit() {
    int rows = 20_000;
    SparkConf limit = new SparkConf(false).set("spark.driver.maxResultSize", "100k");
    Collector collector = new Collector(rows, 1, limit);
    JavaRDD<double[]> points =
        JavaSparkContext.fromSparkContext(spark().sparkContext())
            .parallelize(IntStream.range(0, rows).mapToObj(i -> new double[] {i}).toList(), 1);
    double[] column = collector.collect(new Partitions<>(points, List.of((long) rows)))[0];
    assertThat(Arrays.mismatch(column, IntStream.range(0, rows).asDoubleStream().toArray()))
        .isEqualTo(-1);
  }
}
