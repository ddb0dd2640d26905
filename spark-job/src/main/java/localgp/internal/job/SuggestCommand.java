package localgp.internal.job;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import localgp.internal.cluster.ChunkPlan;
import localgp.internal.cluster.EvenChunks;
import localgp.internal.cluster.Executors;
import localgp.internal.cluster.Meter;
import localgp.internal.command.Arguments;
import localgp.internal.command.Audience;
import localgp.internal.command.Command;
import localgp.internal.command.Command.Section;
import localgp.internal.command.Console;
import localgp.internal.command.Context;
import localgp.internal.command.Option;
import localgp.internal.command.Progress;
import localgp.internal.command.Units;
import localgp.internal.engine.Suggesting;
import localgp.internal.engine.Training;
import localgp.internal.location.Locations;
import localgp.internal.predict.Emulator;
import localgp.internal.predict.Emulators;
import localgp.internal.suggest.Suggester;
import localgp.internal.table.Table;
import localgp.internal.table.scan.Names;
import localgp.internal.training.TrainingData;
import localgp.settings.BadInputException;
import localgp.settings.Goal;
import org.apache.spark.api.java.JavaSparkContext;

/** Prints where to run or measure next. */
public final class SuggestCommand {
  private static final Option COUNT = Option.value("count", "N", "How many runs to suggest.");
  private static final Option GOAL =
      Option.value(
          "goal",
          "GOAL",
          "One of map, minimum, maximum, or threshold for where the response crosses --above."
              + " Default: map.");
  private static final Option AT =
      Option.value(
              "at",
              "PATH",
              "The candidates: a file, folder, glob or table:NAME. Default: anywhere within the"
                  + " ranges of the inputs.")
          .insteadOf("grid");
  private static final Option GRID =
      Option.value(
              "grid", "NAME=FROM:TO:COUNT,...", "In place of --at: the points of a regular grid.")
          .insteadOf("at");
  private static final Option FAILED =
      Option.value(
          "failed",
          "PATH",
          "Runs that gave no response, to keep away from. Of a table that has the response, only"
              + " the rows that lack it count.");

  public static final Command COMMAND =
      new Command(
          "suggest",
          "Print the next places to run or measure, as CSV.",
          List.of(
              "--model model --count 20",
              "--train runs.csv --response y --count 4 --goal minimum --failed runs.csv",
              "--model model --count 50 --at sites.csv --goal threshold --above 10"),
          ModelOptions.around(
              new Section("Suggesting", List.of(COUNT, GOAL, AT, GRID, FAILED, Chunking.CHUNKS))),
          SuggestCommand::run);

  private SuggestCommand() {}

  private static void run(Arguments arguments, Context context) throws IOException {
    Console console = context.console();
    int count = count(arguments);
    Goal goal = Suggester.goal(arguments.text(GOAL).orElse("map"));
    Chunking chunking = Chunking.of(arguments);
    boolean listed = arguments.has(AT) || arguments.has(GRID);
    boolean inFiles = listed && arguments.either(AT, GRID);
    ModelSource source = new ModelSource(arguments, context);
    Table table =
        inFiles
            ? source.open(AT)
            : listed ? Table.grid(context.spark(), arguments.required(GRID)) : null;
    Training training = source.readWhole("suggest", table);
    if (training.rows().size() > 1) {
      throw BadInputException.of(
          "suggest serves one response. Name one of %s with {response}.",
          Names.list(training.responses()));
    }
    Suggester.check(goal, count, training.settings());
    TrainingData data = training.data();
    Locations candidates = table == null ? null : candidates(table, training, context);
    List<double[]> failed =
        arguments.has(FAILED) ? failed(source.open(FAILED), data, context) : List.of();
    Emulator model = training.fit(Audience.of(console).onlyWarned()).indexed().emulator();
    Suggester suggester = new Suggester(model, goal, count, failed);
    List<Suggester.Run> runs;
    SuggestedRows rows;
    if (candidates == null) {
      runs = suggester.withinRanges();
      rows = SuggestedRows.of(runs, data);
    } else {
      JavaSparkContext spark = context.tasks();
      ChunkPlan plan = chunking.plan(candidates.count(), new Emulators(List.of(model)), spark);
      try (Meter meter = new Meter(spark);
          Progress unused = console.progress("Scored", plan.rows(), meter::rows)) {
        runs = Suggesting.among(suggester, candidates, plan, spark, meter);
      }
      rows = SuggestedRows.of(runs, candidates, plan, Executors.cores(spark));
    }
    if (runs.size() < count) {
      console.warn(
          "Only "
              + Units.count(runs.size(), "candidate")
              + " had every input, and lay nearer to a good run than to a failed one.");
    }
    console.result(rows.text(runs, model));
  }

  private static int count(Arguments arguments) {
    String text = arguments.required(COUNT).strip();
    if (!text.matches("[0-9]{1,9}")) {
      throw BadInputException.of("{count} must be a whole number, but got %s.", Names.quote(text));
    }
    return Integer.parseInt(text);
  }

  private static Locations candidates(Table table, Training training, Context context) {
    training.memory().requireEverywhere(context.tasks(), context.console()::warn);
    table.requireNoneOf(SuggestedRows.added());
    Locations candidates =
        Locations.of(table, training.data().inputs(), training.data().levels(), null);
    new Extents(training, table).requireOneUnit();
    return candidates;
  }

  private static List<double[]> failed(Table table, TrainingData data, Context context) {
    List<String> response = table.has(data.response()) ? List.of(data.response()) : List.of();
    Locations runs =
        response.isEmpty()
            ? Locations.of(table, data.inputs(), data.levels(), null)
            : Locations.scored(table, List.of(data.variables()));
    ChunkPlan plan = ChunkPlan.of(runs.count(), Executors.cores(context.tasks()));
    int width = data.inputs().size();
    return runs.byChunk(plan, EvenChunks.all(plan))
        .flatMap(
            block ->
                IntStream.range(0, block.rows())
                    .filter(row -> response.isEmpty() || !Double.isFinite(block.responses()[row]))
                    .mapToObj(
                        row -> Arrays.copyOfRange(block.inputs(), row * width, (row + 1) * width))
                    .iterator())
        .collect();
  }
}
