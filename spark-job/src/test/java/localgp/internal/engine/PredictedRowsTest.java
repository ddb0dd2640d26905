package localgp.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import localgp.internal.cluster.Block;
import localgp.internal.cluster.Executors;
import localgp.internal.cluster.PerExecutor;
import localgp.internal.command.Audience;
import localgp.internal.table.source.ColumnValues;
import localgp.internal.training.SourceRows;
import localgp.internal.training.TrainingData;
import localgp.internal.variable.Variables;
import localgp.ml.StageFixture;
import localgp.settings.Settings;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.slf4j.helpers.NOPLogger;

class PredictedRowsTest {
  /** The rows (0, 1) and (9, 3) are too far apart to correlate, and follow one that was dropped. */
  @Test
  void everyKindOfColumnFitsADataFrameInTheOrderOfTheRows() {
    Settings settings =
        Settings.defaults()
            .with("kernel", "gaussian")
            .with("theta", "1")
            .with("nugget", "0")
            .with("size", "1");
    TrainingData data =
        TrainingData.of(
            new double[][] {{0, 9}, {1, 3}},
            Variables.of(List.of("x"), "y"),
            SourceRows.skipping(new int[] {0}));
    IndexedModel model =
        Training.of(data, settings, "").fit(Audience.of(NOPLogger.NOP_LOGGER)).indexed();
    List<OutputColumn> columns = OutputColumn.of(settings, data.inputs(), true);
    JavaSparkContext spark = JavaSparkContext.fromSparkContext(StageFixture.spark().sparkContext());
    var block = new Block<>(0, 3, new double[] {9, Double.NaN, 0}, new double[0], "", 0);

    List<ColumnValues> values =
        new PredictedRows(
                PerExecutor.broadcast(spark, model),
                model.emulators(),
                columns,
                Executors.of(spark),
                done -> {})
            .of(List.of(block).iterator())
            .next()
            .values();
    List<Row> made =
        IntStream.range(0, 3)
            .mapToObj(row -> RowFactory.create(values.stream().map(v -> v.get(row)).toArray()))
            .toList();
    StructType schema = OutputColumn.after(new StructType(), columns);
    List<Row> rows = StageFixture.spark().createDataset(made, Encoders.row(schema)).collectAsList();

    int subDesign = schema.fieldIndex("subdesign_rows");
    assertThat(rows.get(0).<Double>getAs("prediction")).isCloseTo(3, within(1e-9));
    assertThat(rows.get(0).getList(subDesign)).containsExactly(2);
    assertThat(rows.get(1).<String>getAs("prediction_status")).isEqualTo("missing_input");
    assertThat(rows.get(1).isNullAt(subDesign)).isTrue();
    assertThat(rows.get(2).<Double>getAs("prediction")).isCloseTo(1, within(1e-9));
    assertThat(rows.get(2).getList(subDesign)).containsExactly(1);
  }
}
