package localgp.internal.job;

import static localgp.internal.job.Chunking.CHUNKS;
import static localgp.internal.job.Output.OUT;
import static localgp.internal.job.Output.OVERWRITE;
import static localgp.internal.job.Output.RESUME;
import static localgp.internal.job.ResultFormat.FORMAT;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import localgp.internal.cluster.ChunkPlan;
import localgp.internal.cluster.EvenChunks;
import localgp.internal.cluster.Meter;
import localgp.internal.cluster.PerExecutor;
import localgp.internal.command.Arguments;
import localgp.internal.command.Audience;
import localgp.internal.command.Command;
import localgp.internal.command.Command.Section;
import localgp.internal.command.Console;
import localgp.internal.command.Context;
import localgp.internal.command.Option;
import localgp.internal.command.Progress;
import localgp.internal.command.Units;
import localgp.internal.engine.ChunkedPrediction;
import localgp.internal.engine.IndexedModel;
import localgp.internal.engine.OutputColumn;
import localgp.internal.engine.Training;
import localgp.internal.location.Locations;
import localgp.internal.partition.Partitioned;
import localgp.internal.publish.ChunkStore.Receipt;
import localgp.internal.publish.Destination;
import localgp.internal.publish.Draft;
import localgp.internal.table.Table;
import localgp.internal.training.TrainingData;
import localgp.settings.BadInputException;
import localgp.settings.Settings;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.SerializableConfiguration;

/** The main job. An instance is one run of it. */
public final class PredictCommand {
  private static final Option AT =
      Option.value("at", "PATH", "The locations: a file, folder, glob or table:NAME.")
          .insteadOf("grid");
  private static final Option GRID =
      Option.value(
              "grid",
              "NAME=FROM:TO:COUNT,...",
              "In place of --at: a regular grid, with one axis for each input.")
          .insteadOf("at");
  private static final Option DIAGNOSTICS =
      Option.flag(
          "diagnostics", "Add the sub-design's rows, the candidates examined and the local theta.");

  private static final Option FILL =
      Option.flag(
          "fill",
          "Where the locations have the response, keep it, with the status observed. Predict only"
              + " where it is missing.");

  public static final Command COMMAND =
      new Command(
          "predict",
          "Estimate whatever the options leave open, then predict at every location.",
          List.of(
              "--train runs.csv --response y --at new.csv --out out",
              "--model model --grid a=0:1:500,b=-2:2:300 --out map --format csv",
              "--config nightly.properties --overwrite --resume"),
          ModelOptions.around(
              new Section(
                  "Locations and output",
                  List.of(
                      AT,
                      GRID,
                      FILL,
                      OUT,
                      FORMAT,
                      ResultFormat.FLOAT32,
                      DIAGNOSTICS,
                      OVERWRITE,
                      RESUME,
                      CHUNKS))),
          (arguments, context) -> new PredictCommand(arguments, context).run());

  private final RunRecord record = new RunRecord();
  private final Context context;
  private final Console console;
  private final Output output;
  private final ResultFormat format;
  private final boolean diagnostics;
  private final boolean fill;
  private final Chunking chunking;
  private final ModelSource source;
  private final Table table;
  private final List<Input> inputs;
  private final Map<String, String> options;

  /** Checks the options and finds the files. */
  private PredictCommand(Arguments arguments, Context context) throws IOException {
    this.context = context;
    console = context.console();
    output = Output.of(arguments);
    format = ResultFormat.of(arguments);
    diagnostics = arguments.flag(DIAGNOSTICS);
    fill = arguments.flag(FILL);
    chunking = Chunking.of(arguments);
    Option where = arguments.either(AT, GRID) ? AT : GRID;
    if (fill && where.equals(GRID)) {
      throw BadInputException.of(
          "{fill} keeps the locations' own responses, but a {grid} has none. Pass {at}.");
    }
    String given = arguments.location(where);
    source = new ModelSource(arguments, context);
    table = where.equals(AT) ? source.open(AT) : Table.grid(context.spark(), given);
    inputs =
        List.of(source.input(), Input.ofTable(where, given, table, Locations.fingerprint(table)));
    options = source.options();
    options.put(FORMAT.name(), format.word());
    options.put(DIAGNOSTICS.name(), Boolean.toString(diagnostics));
    // Only if they are given, so that the runs of releases without them are the same job.
    Stream.of(FILL, ResultFormat.FLOAT32)
        .filter(arguments::flag)
        .forEach(flag -> options.put(flag.name(), "true"));
    record.lap("start");
  }

  private void run() throws IOException {
    try (Destination destination = output.open(COMMAND.name(), options, inputs, context)) {
      if (destination.isFinished()) {
        return;
      }
      Training training =
          source.readToPredict(
              table, destination.resumed().map(Draft::plan).map(Plan::placementOf));
      training.memory().requireEverywhere(context.tasks(), console::warn);
      List<OutputColumn> columns = columns(training);
      table.requireNoneOf(List.of(PredictTask.schema(new StructType(), columns).fieldNames()));
      Table arranged = format.arrange(table, training.settings());
      Locations locations = locations(arranged, training);
      Extents extents = new Extents(training, arranged);
      extents.requireOneUnit();
      Parts newest = format.parts(arranged, locations.schema(), columns, training, console);
      record.lap("read");

      Optional<Plan> earlier = earlierPlan(destination, training, locations.count());
      Parts parts =
          earlier.isEmpty()
              ? newest
              : newest.continuing(destination.resumed().orElseThrow().plan());
      Training.Trained trained =
          earlier
              .map(plan -> training.knowing(plan.model()))
              .orElse(training)
              .fit(Audience.of(console));
      IndexedModel model = trained.indexed();
      Plan plan =
          earlier.orElseGet(
              () ->
                  new Plan(
                      trained.saved(),
                      chunking
                          .plan(locations.count(), model.emulators(), context.tasks())
                          .inGrains(parts.grain())));
      record.modelReady(earlier.isEmpty() && training.known() == null);
      if (earlier.isEmpty()) {
        ObjectNode json = plan.toJson(inputs);
        parts.addTo(json);
        destination.begin(json);
      }
      record.lap("plan");

      Draft draft = destination.resumed().orElseThrow();
      Set<Integer> kept = draft.finishedChunks().keySet();
      predict(trained, columns, locations, plan.chunks(), parts, kept, draft);
      record.lap("predict");

      record.job(options, inputs, trained);
      publish(destination, draft.finishedChunks(), plan, parts, kept.size(), extents);
    }
  }

  private Locations locations(Table arranged, Training training) {
    TrainingData data = training.data();
    return fill
        ? Locations.filled(arranged, training.variables())
        : Locations.of(arranged, data.inputs(), data.levels(), null);
  }

  private List<OutputColumn> columns(Training training) {
    if (diagnostics && !training.partitioned().stream().allMatch(Partitioned::numbered)) {
      throw BadInputException.of(
          "{diagnostics} numbers the training rows with 32 bits, and the table has more. Leave it out.");
    }
    Settings settings = training.settings();
    List<OutputColumn> columns =
        OutputColumn.forEach(
            training.responses(),
            settings,
            OutputColumn.of(settings, training.data().inputs(), diagnostics));
    OutputColumn.requireDistinct(columns);
    return columns;
  }

  private Optional<Plan> earlierPlan(Destination destination, Training training, long locations)
      throws IOException {
    if (destination.resumed().isPresent()) {
      JsonNode earlier = destination.resumed().get().plan();
      Optional<String> change = Plan.changeSince(earlier, training, locations);
      if (change.isEmpty()) {
        return Optional.of(Plan.fromJson(earlier, training));
      } else if (!output.policy().overwrite()) {
        throw destination.cannotResume(change.get());
      }
    }
    return Optional.empty();
  }

  private void predict(
      Training.Trained trained,
      List<OutputColumn> columns,
      Locations locations,
      ChunkPlan plan,
      Parts parts,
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
    try (PerExecutor<IndexedModel> sent = PerExecutor.untilClosed(spark, trained.indexed());
        PerExecutor<SerializableConfiguration> hadoop =
            PerExecutor.untilClosed(spark, new SerializableConfiguration(context.hadoop()));
        Meter meter = new Meter(spark);
        Progress unused = console.progress(plan.rows(), () -> before + meter.rows())) {
      PredictTask task = new PredictTask(hadoop, parts, columns, plan, draft.chunks());
      new ChunkedPrediction<>(spark, trained, locations, plan, console::say)
          .run(sent, columns, wanted, meter, task);
    }
  }

  private void publish(
      Destination destination,
      SortedMap<Integer, Receipt> chunks,
      Plan plan,
      Parts parts,
      int resumed,
      Extents extents)
      throws IOException {
    if (chunks.size() != plan.chunks().chunks()) {
      throw new IOException(
          String.format(
              "The driver sees only %s of the %s chunks that the executors wrote. --out must be on"
                  + " a file system that they all share.",
              chunks.size(), plan.chunks().chunks()));
    }
    ChunkTally.Totals totals = ChunkTally.sum(chunks.values(), plan.model().rows().size());
    record.predictions(plan, resumed, totals);
    parts.publish(destination, chunks, plan.chunks(), record.finish(context.spark()));
    if (!totals.vector() && !context.tasks().isLocal()) {
      console.warn(
          "Some executors ran without vector instructions. Their logs say why, if run with"
              + " --verbose.");
    }
    Map<String, Long> counts = new LinkedHashMap<>();
    totals
        .statuses()
        .forEach(own -> own.forEach((word, count) -> counts.merge(word, count, Long::sum)));
    extents.warnIfMostlyExtrapolated(counts, console::warn);
    String statuses =
        counts.entrySet().stream()
            .map(count -> String.format(Locale.ROOT, "%,d %s", count.getValue(), count.getKey()))
            .collect(Collectors.joining(", "));
    console.summary(
        String.format(
            "Wrote %s to %s in %s%s.",
            Units.count(plan.chunks().rows() * totals.statuses().size(), "prediction"),
            destination,
            Units.duration(record.elapsed()),
            statuses.isEmpty() ? "" : ": " + statuses));
  }
}
