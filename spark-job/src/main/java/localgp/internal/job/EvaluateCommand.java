package localgp.internal.job;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import localgp.internal.cluster.ChunkPlan;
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
import localgp.internal.distribution.Scores;
import localgp.internal.engine.IndexedModel;
import localgp.internal.engine.Training;
import localgp.internal.fit.Fitter;
import localgp.internal.holdout.Ahead;
import localgp.internal.holdout.Calibrator;
import localgp.internal.holdout.CrossValidation;
import localgp.internal.holdout.Groups;
import localgp.internal.location.Locations;
import localgp.internal.predict.Emulator;
import localgp.internal.predict.Emulators;
import localgp.internal.table.ReadOptions;
import localgp.internal.table.Table;
import localgp.internal.training.TrainingData;
import localgp.settings.BadInputException;
import localgp.settings.Method;
import localgp.settings.Settings;
import localgp.settings.Toggle;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** Scores a model. */
public final class EvaluateCommand {
  private static final Option TEST =
      Option.value(
              "test",
              "PATH",
              "Rows with the inputs and the response, in files or table:NAME. Default: predict each"
                  + " training row from the others.")
          .insteadOf("group", "ahead");
  private static final Option GROUP =
      Option.value(
              "group",
              "NAME,...",
              "In place of --test: predict each training row without all the rows that share its"
                  + " values in these columns, such as its site or survey line.")
          .insteadOf("test", "ahead");
  private static final Option AHEAD =
      Option.value(
              "ahead",
              "NAME=STEP",
              "In place of --test: forecast each training row from only the rows that are at least so much earlier in that input. A date's step is in days.")
          .insteadOf("test", "group");

  private static final Option JSON = Option.flag("json", "Print the scores as one JSON object.");

  public static final Command COMMAND =
      new Command(
          "evaluate",
          "Score the predictions on a test set, or by leaving out rows or groups.",
          List.of(
              "--train runs.csv --response y",
              "--train weather.csv --response y --group station",
              "--model model --test held-out.csv --json"),
          ModelOptions.around(
              new Section("Scoring", List.of(TEST, GROUP, AHEAD, JSON, Chunking.CHUNKS))),
          EvaluateCommand::run);

  private EvaluateCommand() {}

  private static void run(Arguments arguments, Context context) throws IOException {
    Console console = context.console();
    boolean json = arguments.flag(JSON);
    Chunking chunking = Chunking.of(arguments);
    if (arguments.has(TEST) && arguments.has(GROUP)) {
      throw BadInputException.of("Give {test} or {group}, but not both.");
    }
    if (arguments.has(AHEAD) && (arguments.has(TEST) || arguments.has(GROUP))) {
      throw BadInputException.of(
          "{ahead} scores the training rows, so it cannot go with {test} or {group}.");
    }
    ModelSource source = new ModelSource(arguments, context);
    Table table = arguments.has(TEST) ? source.open(TEST) : null;
    Training training =
        table == null
            ? source.readWhole("evaluate without --test")
            : source.readToPredict(table, Optional.empty());
    training.memory().requireEverywhere(context.tasks(), console::warn);
    Ahead ahead =
        arguments.text(AHEAD).map(text -> Forecasting.parse(text, training.data())).orElse(null);
    List<Outcome> outcomes =
        table == null
            ? leavingOut(
                ahead == null ? training : Forecasting.searching(training),
                labels(arguments, source, training),
                ahead,
                chunking,
                context)
            : onTestSet(training, table, chunking, context);
    if (outcomes.stream().allMatch(outcome -> outcome.scores.rows() == 0)) {
      throw new BadInputException(TEST + " has no row with every input and the response.");
    }
    boolean named = training.settings().given(Settings.RESPONSES).isPresent();
    double level = training.settings().get(Settings.LEVEL);
    ObjectNode byResponse = JsonNodeFactory.instance.objectNode();
    for (int at = 0; at < outcomes.size(); at++) {
      Outcome outcome = outcomes.get(at);
      String response = training.responses().get(at);
      String start = named ? response + ": " : "";
      long left = outcome.rows - outcome.scores.rows();
      if (left > 0) {
        console.warn(
            start
                + "Left out "
                + (table == null
                    ? Units.count(
                        left, ahead == null ? "discounted row" : "discounted or too early row")
                    : Units.count(left, "test row") + " with a missing value")
                + (training.rows().get(at).design().sides().isPresent()
                    ? ", counting those with only a limit."
                    : "."));
      }
      if (left < outcome.rows && json) {
        byResponse.set(response, ScoreText.asJson(outcome.scores, level, outcome.groups));
      } else if (left < outcome.rows) {
        console.result(ScoreText.asText(start + outcome.heading, outcome.scores, level));
      }
    }
    if (json) {
      console.result(
          (named
                  ? byResponse.objectNode().<JsonNode>set("responses", byResponse)
                  : byResponse.elements().next())
              .toString());
    }
  }

  /** One response's scores, of so many rows in so many groups. */
  private record Outcome(String heading, Scores scores, long rows, int groups) {}

  /** By response and training row, its group; or for each response none. */
  private static List<int[]> labels(Arguments arguments, ModelSource source, Training training) {
    List<int[]> all = new ArrayList<>();
    for (TrainingData data : training.rows()) {
      if (data.design().rows() < 2) {
        throw new BadInputException("Leaving one out needs two training rows. Give a --test set.");
      }
      int[] labels =
          arguments.has(GROUP)
              ? source.groups(ReadOptions.split(arguments.required(GROUP)), data)
              : new int[0];
      if (groups(labels) == 1) {
        throw BadInputException.of(
            "All the rows have the same values in {group}, so none would be left to predict from.");
      }
      all.add(labels);
    }
    return all;
  }

  private static int groups(int[] labels) {
    return Arrays.stream(labels).max().orElse(-1) + 1;
  }

  private static List<Outcome> onTestSet(
      Training training, Table table, Chunking chunking, Context context) {
    Locations test = Locations.scored(table, training.variables());
    new Extents(training, table).requireOneUnit();
    Training.Trained trained = training.fit(Audience.of(context.console()));
    IndexedModel model = trained.indexed();
    JavaSparkContext spark = context.tasks();
    ChunkPlan plan = chunking.plan(test.count(), model.emulators(), spark);
    try (PerExecutor<IndexedModel> sent = PerExecutor.untilClosed(spark, model);
        Meter meter = new Meter(spark);
        Progress unused = context.console().progress(plan.rows(), meter::rows)) {
      return new Scoring(sent, training.settings().get(Settings.LEVEL), plan, meter)
          .onTestSet(context, trained, training.responses(), test).stream()
              .map(
                  scores ->
                      new Outcome(
                          "Scores on " + Units.count(scores.rows(), "test row") + ":",
                          scores,
                          plan.rows(),
                          0))
              .toList();
    }
  }

  private static List<Outcome> leavingOut(
      Training training,
      List<int[]> labels,
      @Nullable Ahead ahead,
      Chunking chunking,
      Context context) {
    IndexedModel indexed = training.fit(Audience.of(context.console())).indexed();
    JavaSparkContext spark = context.tasks();
    long rows = training.rows().stream().mapToLong(data -> data.design().rows()).sum();
    List<Outcome> outcomes = new ArrayList<>();
    try (PerExecutor<IndexedModel> sent = PerExecutor.untilClosed(spark, indexed);
        Meter meter = new Meter(spark);
        Progress unused = context.console().progress(rows, meter::rows)) {
      for (Emulator model : indexed.emulators().each()) {
        int response = outcomes.size();
        int groups = groups(labels.get(response));
        Calibrator calibrator = Fitter.calibratorOf(model);
        if (groups == 0 && response == 0 && ahead == null) {
          warnIfGrouped(model, calibrator.groups(), context.console());
        }
        ChunkPlan plan = chunking.plan(model.design().rows(), new Emulators(List.of(model)), spark);
        try (PerExecutor<CrossValidation> validation =
            PerExecutor.untilClosed(
                spark, new CrossValidation(model, calibrator, labels.get(response), ahead))) {
          Scores scores =
              new Scoring(sent, training.settings().get(Settings.LEVEL), plan, meter)
                  .leavingOut(spark, response, validation);
          outcomes.add(
              new Outcome(
                  ahead == null
                      ? leftOut(scores.rows(), groups, model.method())
                      : Forecasting.heading(ahead, scores.rows(), training.data()),
                  scores,
                  plan.rows(),
                  groups));
        }
      }
    }
    return outcomes;
  }

  private static String leftOut(long rows, int groups, Method method) {
    String counted = Units.count(rows, "training row");
    if (groups == 0) {
      return "Leave-one-out scores on " + counted + ":";
    }
    boolean folds = method == Method.PATCH && groups > CrossValidation.PATCH_FOLDS;
    return String.format(
        "Scores on %s, leaving out each of %s whole%s:",
        counted,
        Units.count(groups, "group"),
        folds ? ", in " + CrossValidation.PATCH_FOLDS + " folds" : "");
  }

  private static void warnIfGrouped(Emulator model, Groups known, Console console) {
    // The fit of a plain model does not look for groups.
    Groups groups =
        model.parameters().process().classic()
                && model.settings().get(Settings.GROUPS) != Toggle.OFF
            ? Groups.recognise(model.design(), model.parameters().process().inputs())
            : known;
    if (groups.any()) {
      String names =
          groups.siteInputs().stream().map(model.design().names()::get).collect(joining(","));
      console.warn(
          String.format(
              "The rows lie in %s. Each row is predicted from its own group too, so these scores"
                  + " will flatter predictions at new places. Pass %s %s.",
              groups.description(),
              GROUP,
              names.isEmpty() ? "with the column that names a row's group" : names));
    }
  }
}
