package localgp.internal.training;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import localgp.internal.cluster.JavaSerialized;
import localgp.internal.cluster.Meter;
import localgp.internal.command.Audience;
import localgp.internal.table.Table;
import localgp.internal.table.scan.Tasks;
import localgp.internal.table.source.RowReader;
import localgp.internal.variable.Levels;
import localgp.internal.variable.NamedColumns;
import localgp.internal.variable.Variables;
import localgp.settings.BadInputException;
import localgp.settings.Message;
import localgp.settings.Settings;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.storage.StorageLevel;

/**
 * Training rows that stay on the executors, gaps and all. Each has a value for each of the {@link
 * ResponseColumns#names}, and then its position in the user's table. They come in that order.
 *
 * @param knownGap the place of a missing value, if the table can tell it
 * @param warn is told of dropped rows
 */
public record NumberedRows(
    JavaRDD<double[]> all,
    long count,
    List<Variables> each,
    String knownGap,
    boolean strict,
    Consumer<Message> warn) {

  static NumberedRows of(
      Table table, int[] columns, List<Variables> each, String knownGap, Consumer<Message> warn) {
    int width = columns.length;
    Levels levels = each.get(0).levels();
    RowReader<double[]> reader =
        (cursor, cell, rowIndex) -> {
          double[] row = new double[width + 1];
          for (int column = 0; column < width; column++) {
            row[column] = levels.read(column, cursor, column, cell);
          }
          row[width] = (double) rowIndex;
          return row;
        };
    long count = table.count(columns);
    return new NumberedRows(
        table.read(0, count, columns, reader).rdd(), count, each, knownGap, false, warn);
  }

  /** A caller's rows, which are stored, as a query may not repeat itself. */
  public static NumberedRows of(
      JavaRDD<double[]> rows, List<Variables> each, boolean strict, Consumer<Message> warn) {
    TrainingData.requireFewEnough(each.get(0).inputs().size());
    rows.persist(StorageLevel.DISK_ONLY());
    long count = Tasks.refusing(rows::count);
    if (count == 0) {
      throw new BadInputException("The training data has no rows.");
    }
    JavaRDD<double[]> numbered =
        rows.zipWithIndex().map(row -> ArrayUtils.add(row._1(), (double) row._2()));
    return new NumberedRows(numbered, count, each, "", strict, warn);
  }

  /** With only one of the responses. */
  private JavaRDD<double[]> withResponse(int response) {
    int inputs = each.get(0).inputs().size();
    int others = each.size() - 1;
    return others == 0
        ? all
        : all.map(
            row -> {
              double[] own = new double[row.length - others];
              Arrays.setAll(
                  own, at -> row[at < inputs ? at : at + (at == inputs ? response : others)]);
              return own;
            });
  }

  /** Takes one pass over a response's rows, and refuses or warns of what is wrong with them. */
  public Census census(int response, Settings settings, Audience audience) {
    Variables variables = each.get(response);
    int width = variables.names().size();
    int[] categories =
        NamedColumns.in(settings, Settings.CATEGORIES, variables.inputs()).stream()
            .mapToInt(variables.inputs()::indexOf)
            .filter(input -> input >= 0)
            .toArray();
    boolean noise = variables.noiseSd() != null;
    Census census =
        pass(
            withResponse(response),
            "Checked",
            audience,
            rows ->
                rows.mapPartitions(
                        part ->
                            List.of(
                                    new JavaSerialized<>(
                                        new Census(width, noise, categories, part)))
                                .iterator())
                    .reduce((a, b) -> new JavaSerialized<>(a.content().plus(b.content())))
                    .content());
    census.check(variables, knownGap, strict, warn);
    return census;
  }

  /** Runs a job on the numbered rows of one response that have no gap, and shows its progress. */
  public <R> R pass(
      int response, String verb, Audience audience, Function<JavaRDD<double[]>, R> job) {
    return pass(
        withResponse(response), verb, audience, rows -> job.apply(rows.filter(Census::isWhole)));
  }

  private <R> R pass(
      JavaRDD<double[]> rows, String verb, Audience audience, Function<JavaRDD<double[]>, R> job) {
    try (Meter meter = new Meter(spark())) {
      JavaRDD<double[]> counted = rows.mapPartitions(meter::counting);
      return audience.showing(
          verb, count, meter::rows, () -> Tasks.refusing(() -> job.apply(counted)));
    }
  }

  public JavaSparkContext spark() {
    return JavaSparkContext.fromSparkContext(all.context());
  }
}
