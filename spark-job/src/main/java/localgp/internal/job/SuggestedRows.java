package localgp.internal.job;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import localgp.internal.cluster.Block;
import localgp.internal.cluster.ChunkPlan;
import localgp.internal.cluster.EvenChunks;
import localgp.internal.engine.OutputColumn;
import localgp.internal.location.Locations;
import localgp.internal.predict.Emulator;
import localgp.internal.predict.Predictions;
import localgp.internal.suggest.Suggester;
import localgp.internal.table.source.ColumnValues;
import localgp.internal.table.source.RowSink;
import localgp.internal.table.text.CsvSink;
import localgp.internal.training.TrainingData;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** The columns that say where the suggested runs are, in the order of the runs. */
record SuggestedRows(StructType schema, List<ColumnValues> columns) {
  private static final String INDEX = "row_index";
  private static final String GAIN = "expected_gain";
  private static final List<OutputColumn> SAID =
      List.of(OutputColumn.MEAN, OutputColumn.LOWER, OutputColumn.UPPER, OutputColumn.STATUS);

  /** The names of the columns that are added to the user's own. */
  static List<String> added() {
    return Stream.concat(SAID.stream().map(OutputColumn::name), Stream.of(INDEX, GAIN)).toList();
  }

  /** The inputs of places that were made up. */
  static SuggestedRows of(List<Suggester.Run> runs, TrainingData data) {
    SuggestedRows rows = new SuggestedRows(new StructType(), List.of());
    for (int at = 0; at < data.inputs().size(); at++) {
      int input = at;
      List<String> levels = data.levels().of(input);
      rows =
          rows.with(
              data.inputs().get(input),
              levels.isEmpty() ? DataTypes.DoubleType : DataTypes.StringType,
              runs.stream()
                  .map(run -> run.inputs()[input])
                  .map(value -> levels.isEmpty() ? value : levels.get(value.intValue()))
                  .toList());
    }
    return rows;
  }

  /** All the columns of the user's rows, which takes another pass over them. */
  static SuggestedRows of(
      List<Suggester.Run> runs, Locations candidates, ChunkPlan plan, int cores) {
    long[] wanted = runs.stream().mapToLong(Suggester.Run::row).sorted().toArray();
    int[] chunks = Arrays.stream(wanted).mapToInt(plan::chunkOf).distinct().toArray();
    Map<Long, List<@Nullable Object>> byRow = new HashMap<>();
    EvenChunks.run(
            candidates,
            plan,
            chunks,
            EvenChunks.chunksPerJob(plan, cores, 0),
            blocks -> blocks,
            (chunk, blocks) -> pick(blocks, wanted))
        .forEach(byRow::putAll);
    List<ColumnValues> columns = new ArrayList<>();
    for (StructField field : candidates.schema().fields()) {
      ColumnValues values = new ColumnValues(field.dataType(), runs.size());
      for (int at = 0; at < runs.size(); at++) {
        values.set(at, Objects.requireNonNull(byRow.get(runs.get(at).row())).get(columns.size()));
      }
      columns.add(values);
    }
    return new SuggestedRows(candidates.schema(), columns)
        .with(INDEX, DataTypes.LongType, runs.stream().map(Suggester.Run::row).toList());
  }

  @SuppressWarnings("NonApiType") // A task's result must be serializable.
  private static HashMap<Long, List<@Nullable Object>> pick(
      Iterator<Block<List<ColumnValues>>> blocks, long[] wanted) {
    HashMap<Long, List<@Nullable Object>> byRow = new HashMap<>();
    blocks.forEachRemaining(
        block -> {
          for (int row = 0; row < block.rows(); row++) {
            if (Arrays.binarySearch(wanted, block.first() + row) >= 0) {
              List<@Nullable Object> values = new ArrayList<>();
              for (ColumnValues column : block.own()) {
                values.add(column.get(row));
              }
              byRow.put(block.first() + row, values);
            }
          }
        });
    return byRow;
  }

  private SuggestedRows with(String name, DataType type, List<?> values) {
    ColumnValues column = new ColumnValues(type, values.size());
    IntStream.range(0, values.size()).forEach(row -> column.set(row, values.get(row)));
    return new SuggestedRows(
        schema.add(name, type), Stream.concat(columns.stream(), Stream.of(column)).toList());
  }

  /** As CSV, with what the model predicts at each run and what the run is to gain. */
  String text(List<Suggester.Run> runs, Emulator model) throws IOException {
    double[] places = runs.stream().flatMapToDouble(run -> Arrays.stream(run.inputs())).toArray();
    Predictions predicted = model.newPredictor().predict(places, runs.size());
    List<Integer> all = IntStream.range(0, runs.size()).boxed().toList();
    List<IntFunction<Object>> said =
        List.of(
            i -> predicted.at(i).mean(),
            i -> predicted.at(i).lower(),
            i -> predicted.at(i).upper(),
            i -> predicted.status(i).word());
    SuggestedRows rows = this;
    for (int at = 0; at < SAID.size(); at++) {
      OutputColumn column = SAID.get(at);
      rows =
          rows.with(column.name(), column.type(), all.stream().map(said.get(at)::apply).toList());
    }
    rows = rows.with(GAIN, DataTypes.DoubleType, runs.stream().map(Suggester.Run::gain).toList());
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (RowSink sink = new CsvSink(bytes, rows.schema)) {
      sink.write(rows.columns, runs.size());
    }
    return bytes.toString(StandardCharsets.UTF_8).stripTrailing();
  }
}
