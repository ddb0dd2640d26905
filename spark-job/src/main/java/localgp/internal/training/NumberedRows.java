package localgp.internal.training;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import localgp.internal.cluster.JavaSerialized;
import localgp.internal.cluster.Meter;
import localgp.internal.command.Audience;
import localgp.internal.table.Table;
import localgp.internal.table.scan.Tasks;
import localgp.internal.variable.NamedColumns;
import localgp.internal.variable.Variables;
import localgp.settings.BadInputException;
import localgp.settings.Settings;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.storage.StorageLevel;

/**
 * Training rows that stay on the executors, gaps and all. Each has a value for each of the {@link
 * ResponseColumns#names}, and then its position in the user's table. They come in that order.
 */
public record NumberedRows(JavaRDD<double[]> all, long count, List<Variables> each, Gaps gaps) {

  static NumberedRows of(Table table, int[] columns, List<Variables> each, Gaps gaps) {
    long count = table.count(columns);
    return new NumberedRows(
        table.read(0, count, columns, new RowLayout(each).reader(true)).rdd(), count, each, gaps);
  }

  /** A caller's rows, which are stored, as a query may not repeat itself. */
  public static NumberedRows of(JavaRDD<double[]> rows, List<Variables> each, Gaps gaps) {
    TrainingData.requireFewEnough(each.get(0).inputs().size());
    rows.persist(StorageLevel.DISK_ONLY());
    long count = Tasks.refusing(rows::count);
    if (count == 0) {
      throw new BadInputException("The training data has no rows.");
    }
    JavaRDD<double[]> numbered =
        rows.zipWithIndex().map(row -> ArrayUtils.add(row._1(), (double) row._2()));
    return new NumberedRows(numbered, count, each, gaps);
  }

  /** With only one of the responses. */
  private JavaRDD<double[]> withResponse(int response) {
    int[] places =
        ArrayUtils.add(ResponseColumns.places(each, response), ResponseColumns.names(each).size());
    return each.size() == 1
        ? all
        : all.map(row -> Arrays.stream(places).mapToDouble(at -> row[at]).toArray());
  }

  /** The rows that a response is trained on, and their census. */
  public record Counted(NumberedRows rows, Census census) {}

  /**
   * Takes a pass over a response's rows, and refuses or warns of what is wrong with them. If those
   * that lack an input are to be kept, it takes a second.
   */
  public Counted census(int response, Settings settings, Audience audience) {
    Variables variables = each.get(response);
    int inputs = variables.inputs().size();
    Counted counted = new Counted(this, count(response, settings, audience));
    Census first = counted.census;
    int[] optional =
        Arrays.stream(gaps.optional(variables))
            .filter(at -> first.finite(at) > 0 && first.finite(at) < count)
            .toArray();
    if (optional.length > 0
        && gaps.keeps(first.finite(inputs) - first.whole(), first.finite(inputs))) {
      JavaRDD<double[]> marked =
          all.map(
              row -> {
                double[] own = row.clone();
                return Gaps.mark(own, inputs, optional) ? own : row;
              });
      NumberedRows kept = new NumberedRows(marked, count, each, gaps);
      counted = new Counted(kept, kept.count(response, settings, audience));
    }
    counted.census.check(variables, gaps.example(), gaps.strict(), gaps.warn());
    return counted;
  }

  private Census count(int response, Settings settings, Audience audience) {
    Variables variables = each.get(response);
    int[] categories =
        NamedColumns.in(settings, Settings.CATEGORIES, variables.inputs()).stream()
            .mapToInt(variables.inputs()::indexOf)
            .filter(input -> input >= 0)
            .toArray();
    boolean blanks = gaps.failures() && each.size() == 1;
    return pass(
        withResponse(response),
        "Checked",
        audience,
        rows ->
            rows.mapPartitions(
                    part ->
                        List.of(
                                new JavaSerialized<>(
                                    new Census(variables, categories, blanks, part)))
                            .iterator())
                .reduce((a, b) -> new JavaSerialized<>(a.content().plus(b.content())))
                .content());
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
