package localgp.internal.job;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import localgp.internal.cluster.ChunkPlan;
import localgp.internal.cluster.Meter;
import localgp.internal.cluster.PerExecutor;
import localgp.internal.command.Arguments;
import localgp.internal.command.Command;
import localgp.internal.command.Command.Section;
import localgp.internal.command.Console;
import localgp.internal.command.Context;
import localgp.internal.command.Option;
import localgp.internal.command.Progress;
import localgp.internal.command.Units;
import localgp.internal.distribution.Scores;
import localgp.internal.engine.Audience;
import localgp.internal.engine.IndexedModel;
import localgp.internal.engine.Training;
import localgp.internal.fit.Fitter;
import localgp.internal.holdout.Calibrator;
import localgp.internal.holdout.CrossValidation;
import localgp.internal.holdout.Groups;
import localgp.internal.predict.Emulator;
import localgp.internal.table.Locations;
import localgp.internal.table.ReadOptions;
import localgp.internal.table.Table;
import localgp.internal.table.TrainingData;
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
          .insteadOf("group");
  private static final Option GROUP =
      Option.value(
              "group",
              "NAME,...",
              "In place of --test: predict each training row without all the rows that share its"
                  + " values in these columns, such as its site or survey line.")
          .insteadOf("test");
  private static final Option JSON = Option.flag("json", "Print the scores as one JSON object.");

  public static final Command COMMAND =
      new Command(
          "evaluate",
          "Score the predictions on a test set, or by leaving out rows or groups.",
          List.of(
              "--train runs.csv --response y",
              "--train weather.csv --response y --group station",
              "--model model --test held-out.csv --json"),
          ModelOptions.around(new Section("Scoring", List.of(TEST, GROUP, JSON, Chunking.CHUNKS))),
          EvaluateCommand::run);

  private EvaluateCommand() {}

  private static void run(Arguments arguments, Context context) throws IOException {
    Console console = context.console();
    boolean json = arguments.flag(JSON);
    Chunking chunking = Chunking.of(arguments);
    if (arguments.has(TEST) && arguments.has(GROUP)) {
      throw BadInputException.of("Give {test} or {group}, but not both.");
    }
    ModelSource source = new ModelSource(arguments, context);
    Table table = arguments.has(TEST) ? source.open(TEST) : null;
    Training training = source.read(table);
    training.memory().requireEverywhere(context.tasks(), console::warn);
    TrainingData data = training.data();
    Locations test =
        table == null ? null : Locations.of(table, data.inputs(), data.levels(), data.response());
    long rows = test == null ? data.design().rows() : test.count();
    if (test == null && rows < 2) {
      throw new BadInputException("Leaving one out needs two training rows. Give a --test set.");
    }
    int[] labels =
        arguments.has(GROUP)
            ? source.groups(ReadOptions.split(arguments.required(GROUP)), data)
            : new int[0];
    int groups = Arrays.stream(labels).max().orElse(-1) + 1;
    if (groups == 1) {
      throw BadInputException.of(
          "All the rows have the same values in {group}, so none would be left to predict from.");
    }
    IndexedModel model = training.fit(Audience.of(console)).indexed();
    ChunkPlan plan = chunking.plan(rows, model.emulator(), context.tasks());
    Scores scores = score(model, test, labels, plan, context);
    if (scores.rows() == 0) {
      throw new BadInputException(TEST + " has no row with every input and the response.");
    } else if (scores.rows() < rows) {
      long left = rows - scores.rows();
      console.warn(
          "Left out "
              + (test == null
                  ? Units.count(left, "discounted row") + "."
                  : Units.count(left, "test row") + " with a missing value."));
    }
    double level = training.settings().get(Settings.LEVEL);
    String heading =
        test != null
            ? "Scores on " + Units.count(scores.rows(), "test row") + ":"
            : leftOut(scores.rows(), groups, model.emulator().method());
    console.result(json ? asJson(scores, level, groups) : asText(heading, scores, level));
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

  private static Scores score(
      IndexedModel indexed,
      @Nullable Locations test,
      int[] labels,
      ChunkPlan plan,
      Context context) {
    JavaSparkContext spark = context.tasks();
    Emulator model = indexed.emulator();
    try (PerExecutor<IndexedModel> sent = PerExecutor.untilClosed(spark, indexed);
        Meter meter = new Meter(spark);
        Progress unused = context.console().progress(plan.rows(), meter::rows)) {
      Scoring scoring = new Scoring(sent, model.settings().get(Settings.LEVEL), plan, meter);
      if (test != null) {
        return scoring.onTestSet(context, model, test).stream().reduce(Scores::merge).orElseThrow();
      }
      Calibrator calibrator = Fitter.calibratorOf(model);
      if (labels.length == 0) {
        warnIfGrouped(model, calibrator.groups(), context.console());
      }
      try (PerExecutor<CrossValidation> validation =
          PerExecutor.untilClosed(spark, new CrossValidation(model, calibrator, labels))) {
        return scoring.leavingOut(spark, validation).stream().reduce(Scores::merge).orElseThrow();
      }
    }
  }

  private static String asJson(Scores scores, double level, int groups) {
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("rmse", scores.rmse())
            .put("mae", scores.mae())
            .put("crps", scores.crps())
            .put("interval_score", scores.intervalScore())
            .put("coverage", scores.coverage())
            .put("level", level)
            .put("rows", scores.rows());
    return (groups > 0 ? json.put("groups", groups) : json).toString();
  }

  private static String asText(String heading, Scores scores, double level) {
    return String.join(
        "\n",
        heading,
        "  RMSE              " + Units.number(scores.rmse()),
        "  MAE               " + Units.number(scores.mae()),
        "  CRPS              " + Units.number(scores.crps()),
        "  interval score    " + Units.number(scores.intervalScore()),
        "  coverage          " + Units.number(scores.coverage()) + " (level " + level + ")");
  }
}
