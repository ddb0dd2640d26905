package localgp.internal.job;

import static localgp.internal.job.PredictCommand.AT;
import static localgp.internal.job.PredictCommand.DIAGNOSTICS;
import static localgp.internal.job.PredictCommand.FORMAT;
import static localgp.internal.job.PredictCommand.GRID;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.stream.Collectors;
import localgp.internal.command.Arguments;
import localgp.internal.command.Console;
import localgp.internal.command.Context;
import localgp.internal.command.Option;
import localgp.internal.command.Progress;
import localgp.internal.command.Units;
import localgp.internal.predict.Emulator;
import localgp.internal.publish.ChunkStore.Receipt;
import localgp.internal.publish.Destination;
import localgp.internal.publish.Draft;
import localgp.internal.cluster.ChunkPlan;
import localgp.internal.cluster.EvenChunks;
import localgp.internal.cluster.Meter;
import localgp.internal.cluster.PerExecutor;
import localgp.internal.table.Locations;
import localgp.internal.table.OutputFormat;
import localgp.internal.table.SourceRows;
import localgp.internal.table.Table;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.SerializableConfiguration;

/** One run of {@code predict}. */
final class PredictJob {
  private final RunRecord record = new RunRecord();
  private final Context context;
  private final Console console;
  private final Output output;
  private final OutputFormat format;
  private final PredictionColumns columns;
  private final Chunking chunking;
  private final ModelSource source;
  private final Table table;
  private final List<Input> inputs;
  private final Map<String, String> options;

  /** Checks the options and finds the files. */
  PredictJob(Arguments arguments, Context context) throws IOException {
    this.context = context;
    console = context.console();
    output = Output.of(arguments);
    format = arguments.text(FORMAT).map(OutputFormat::of).orElse(OutputFormat.PARQUET);
    columns = new PredictionColumns(arguments.flag(DIAGNOSTICS));
    chunking = Chunking.of(arguments);
    Option where = arguments.either(AT, GRID) ? AT : GRID;
    String given = arguments.location(where);
    source = new ModelSource(arguments, context);
    table = where.equals(AT) ? source.open(AT) : Table.grid(context.spark(), given);
    table.requireNoneOf(columns.names());
    inputs = List.of(source.input(), Input.ofTable(where, given, table));
    options = source.options();
    options.put(FORMAT.name(), format.extension());
    options.put(DIAGNOSTICS.name(), Boolean.toString(columns.diagnostics()));
    record.lap("start");
  }

  void run() throws IOException {
    try (Destination destination = output.open(PredictCommand.NAME, options, inputs, context)) {
      if (destination.isFinished()) {
        return;
      }
      Training training = source.read(table);
      MemoryBudget.of(training).requireEverywhere(context.tasks());
      Locations locations = Locations.of(table, training.inputs(), null);
      record.lap("read");

      Plan plan = plan(destination, training, locations.count());
      record.lap("fit");
      Emulator emulator = training.index(plan.parameters(), console);
      record.lap("index");

      Draft draft = destination.resumed().orElseThrow();
      Set<Integer> kept = draft.finishedChunks().keySet();
      predict(emulator, training.sourceRows(), locations, plan.chunks(), kept, draft);
      record.lap("predict");

      record.job(options, inputs, training.settings());
      record.model(training, plan.parameters());
      emulator.features().ifPresent(record::features);
      publish(destination, draft.finishedChunks(), plan, kept.size());
    }
  }

  private Plan plan(Destination destination, Training training, long locations) throws IOException {
    if (destination.resumed().isPresent()) {
      JsonNode earlier = destination.resumed().get().plan();
      Optional<String> change = Plan.changeSince(earlier, training, locations);
      if (change.isEmpty()) {
        return Plan.fromJson(earlier);
      } else if (!output.policy().overwrite()) {
        throw destination.cannotResume(change.get());
      }
    }
    Plan plan = new Plan(training.fit(), chunking.plan(locations, training, context.tasks()));
    destination.begin(plan.toJson(training));
    return plan;
  }

  private void predict(
      Emulator emulator,
      SourceRows sourceRows,
      Locations locations,
      ChunkPlan plan,
      Set<Integer> kept,
      Draft draft) {
    int[] wanted = Arrays.stream(EvenChunks.all(plan)).filter(c -> !kept.contains(c)).toArray();
    long before = kept.stream().mapToLong(plan::length).sum();
    console.say(
        String.format(
            "Predicting at %s in %s%s.",
            Units.count(plan.rows(), "location"),
            Units.count(plan.chunks(), "chunk"),
            kept.isEmpty() ? "" : ", of which an earlier run finished " + kept.size()));
    JavaSparkContext spark = context.tasks();
    try (PerExecutor<Emulator> model = PerExecutor.untilClosed(spark, emulator);
        PerExecutor<SourceRows> rows = PerExecutor.untilClosed(spark, sourceRows);
        PerExecutor<SerializableConfiguration> hadoop =
            PerExecutor.untilClosed(spark, new SerializableConfiguration(context.hadoop()));
        Meter meter = new Meter(spark);
        Progress unused = console.progress(plan.rows(), () -> before + meter.rows())) {
      PredictTask task =
          new PredictTask(
              model, rows, hadoop, locations.schema(), columns, format, draft.chunks(), meter);
      EvenChunks.run(spark, locations::rows, locations.schema().size(), plan, wanted, task);
    }
  }

  private void publish(
      Destination destination, SortedMap<Integer, Receipt> chunks, Plan plan, int resumed)
      throws IOException {
    if (chunks.size() != plan.chunks().chunks()) {
      throw new IOException(
          String.format(
              "The driver sees only %s of the %s chunks that the executors wrote. --out must be on"
                  + " a file system that they all share.",
              chunks.size(), plan.chunks().chunks()));
    }
    ChunkTally.Totals totals = ChunkTally.sum(chunks.values());
    record.predictions(plan, resumed, totals);
    destination.publishChunks(chunks, format.extension(), record.finish(context.spark()));
    if (!totals.vector() && !context.tasks().isLocal()) {
      console.warn(
          "Some executors ran without vector instructions. Their logs say why, if run with"
              + " --verbose.");
    }
    String statuses =
        totals.statuses().entrySet().stream()
            .map(count -> String.format(Locale.ROOT, "%,d %s", count.getValue(), count.getKey()))
            .collect(Collectors.joining(", "));
    console.summary(
        String.format(
            "Wrote %s to %s in %s%s.",
            Units.count(plan.chunks().rows(), "prediction"),
            destination,
            Units.duration(record.elapsed()),
            statuses.isEmpty() ? "" : ": " + statuses));
  }
}
