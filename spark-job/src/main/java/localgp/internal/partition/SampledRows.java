package localgp.internal.partition;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import localgp.internal.cluster.JavaSerialized;
import localgp.internal.cluster.PerExecutor;
import localgp.internal.command.Audience;
import localgp.internal.command.Units;
import localgp.internal.patch.Cuts;
import localgp.internal.predict.Emulator;
import localgp.internal.region.FitSample;
import localgp.internal.region.Region;
import localgp.internal.region.RegionPlan;
import localgp.internal.region.Sampling;
import localgp.internal.training.Census;
import localgp.internal.training.NumberedRows;
import localgp.internal.training.SourceRows;
import localgp.internal.training.TrainingData;
import localgp.internal.variable.NamedColumns;
import localgp.internal.variable.Variables;
import localgp.settings.Settings;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;

/** One response's rows on the executors, with the samples of them that the driver needs. */
public final class SampledRows implements Partitioned {
  private final NumberedRows table;
  private final int response;
  private final Census census;
  private final Sampling sampling;
  private final Sampling.Drawn drawn;
  private final TrainingData sample;

  /** Takes up to three passes. The settings must spell the columns as the variables do. */
  public SampledRows(NumberedRows all, int response, Settings settings, Audience audience) {
    NumberedRows.Counted counted = all.census(response, settings, audience);
    table = counted.rows();
    this.response = response;
    Variables variables = table.each().get(response);
    census = counted.census();
    Sampling plan = Sampling.of(census.whole(), variables.inputs().size(), settings);
    sampling = plan;
    drawn = Sampling.Drawn.joined(collect("Sampled", audience, plan::draw));
    List<double[]> rows =
        FitSample.isWhole(plan) ? drawn.rows() : withNeighborhoods(variables, settings, audience);
    double[][] columns = new double[variables.names().size()][];
    Arrays.setAll(columns, at -> rows.stream().mapToDouble(row -> row[at]).toArray());
    sample =
        TrainingData.of(
                columns,
                variables,
                table.count() > Integer.MAX_VALUE
                    ? SourceRows.ALL
                    : SourceRows.keeping(
                        rows.stream().mapToInt(row -> (int) Census.position(row)),
                        (int) table.count()))
            .withBlanks(census.blanks());
  }

  private List<double[]> withNeighborhoods(
      Variables variables, Settings settings, Audience audience) {
    List<String> inputs = variables.inputs();
    List<String> covariates = NamedColumns.following(settings, inputs);
    int[] distant =
        IntStream.range(0, inputs.size())
            .filter(at -> !covariates.contains(inputs.get(at)) || covariates.containsAll(inputs))
            .toArray();
    FitSample fit = new FitSample(sampling, drawn.rows(), distant);
    List<FitSample.Neighbor> neighbors = new ArrayList<>();
    collect("Searched", audience, rows -> new ArrayList<>(fit.neighbors(rows)))
        .forEach(neighbors::addAll);
    return fit.rows(drawn.rows(), neighbors, census.landmarks());
  }

  private interface Work<R> extends Function<Iterator<double[]>, R>, Serializable {}

  /** The result of each partition, in their order. */
  private <R extends Serializable> List<R> collect(String verb, Audience audience, Work<R> work) {
    return table.pass(
        response,
        verb,
        audience,
        rows ->
            rows
                .mapPartitions(part -> List.of(new JavaSerialized<>(work.apply(part))).iterator())
                .collect()
                .stream()
                .map(JavaSerialized::content)
                .toList());
  }

  /** What the model is fitted on. Its source rows are known only if an int can number the table. */
  public TrainingData sample() {
    return sample;
  }

  /** Changes with any row. */
  public String checksum() {
    return sample.contentHash() + " " + census.checksum();
  }

  @Override
  public long rows() {
    return census.whole();
  }

  @Override
  public long dropped() {
    return census.dropped();
  }

  @Override
  public Regions regions(Emulator model, Audience audience) {
    JavaSparkContext spark = table.spark();
    RegionPlan plan = RegionPlan.of(model, sampling, drawn);
    Regions.requireRoom(plan.largest(), model, spark);
    Cuts cuts = plan.halos().cuts();
    int width = sample.variables().names().size() + 1;
    // The rows are there once as they were shuffled, and once as regions.
    long disk = 2 * plan.held() * width * Double.BYTES;
    audience.announce(
        String.format(
            "Sending the rows to %s. Halos add %s, and it takes up to %s of Spark's local disk.",
            Units.count(cuts.count(), "region"),
            Units.percent(Math.max(0, (double) plan.held() / rows() - 1)),
            Units.bytes(disk)));
    LocalDisk.warnIfShort(spark, disk, audience.warn());
    RowShuffle shuffle =
        new RowShuffle(
            PerExecutor.broadcast(spark, plan.halos()),
            model.index().process(),
            sample.design().select(new int[] {0}),
            width);
    JavaRDD<JavaSerialized<Region>> regions =
        table.pass(response, "Sent", audience, rows -> shuffle.send(rows, cuts.count()));
    return Regions.of(cuts, this, shuffle.survey(regions, audience), new RowShuffle.Held(regions));
  }
}
