package localgp.internal.job;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.io.IOException;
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
import localgp.internal.engine.IndexedModel;
import localgp.internal.engine.Training;
import localgp.internal.fit.Fitter;
import localgp.internal.holdout.CrossValidation;
import localgp.internal.predict.Emulator;
import localgp.internal.table.Locations;
import localgp.internal.table.Table;
import localgp.internal.table.TrainingData;
import localgp.settings.BadInputException;
import localgp.settings.Settings;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** Scores a model. */
public final class EvaluateCommand {
  private static final Option TEST =
      Option.value(
          "test",
          "PATH",
          "Rows with the inputs and the response. Default: predict each training row from the"
              + " others.");
  private static final Option JSON = Option.flag("json", "Print the scores as one JSON object.");

  public static final Command COMMAND =
      new Command(
          "evaluate",
          "Score the predictions on a test set, or by leave-one-out.",
          List.of("--train runs.csv --response y", "--model model --test held-out.csv --json"),
          ModelOptions.around(new Section("Scoring", List.of(TEST, JSON, Chunking.CHUNKS))),
          EvaluateCommand::run);

  private EvaluateCommand() {}

  private static void run(Arguments arguments, Context context) throws IOException {
    Console console = context.console();
    boolean json = arguments.flag(JSON);
    Chunking chunking = Chunking.of(arguments);
    ModelSource source = new ModelSource(arguments, context);
    Table table = arguments.has(TEST) ? source.open(TEST) : null;
    Training training = source.read(table);
    training.memory().requireEverywhere(context.tasks());
    TrainingData data = training.data();
    Locations test = table == null ? null : Locations.of(table, data.inputs(), data.response());
    long rows = test == null ? data.design().rows() : test.count();
    if (test == null && rows < 2) {
      throw new BadInputException("Leaving one out needs two training rows. Give a --test set.");
    }
    IndexedModel model = training.fit(console::say).indexed();
    Scores scores =
        score(model, test, chunking.plan(rows, model.emulator(), context.tasks()), context);
    if (scores.rows() == 0) {
      throw new BadInputException(TEST + " has no row with every input and the response.");
    } else if (scores.rows() < rows) {
      console.warn(
          "Left out " + Units.count(rows - scores.rows(), "test row") + " with a missing value.");
    }
    double level = training.settings().get(Settings.LEVEL);
    console.result(json ? asJson(scores, level) : asText(scores, level, test == null));
  }

  private static Scores score(
      IndexedModel indexed, @Nullable Locations test, ChunkPlan plan, Context context) {
    JavaSparkContext spark = context.tasks();
    Emulator model = indexed.emulator();
    try (PerExecutor<IndexedModel> sent = PerExecutor.untilClosed(spark, indexed);
        Meter meter = new Meter(spark);
        Progress unused = context.console().progress(plan.rows(), meter::rows)) {
      Scoring scoring = new Scoring(sent, model.settings().get(Settings.LEVEL), plan, meter);
      if (test != null) {
        return scoring.onTestSet(spark, test).stream().reduce(Scores::merge).orElseThrow();
      }
      try (PerExecutor<CrossValidation> validation =
          PerExecutor.untilClosed(
              spark, new CrossValidation(model, Fitter.calibratorOf(model), new int[0]))) {
        return scoring.leavingOut(spark, validation).stream().reduce(Scores::merge).orElseThrow();
      }
    }
  }

  private static String asJson(Scores scores, double level) {
    return JsonNodeFactory.instance
        .objectNode()
        .put("rmse", scores.rmse())
        .put("mae", scores.mae())
        .put("crps", scores.crps())
        .put("interval_score", scores.intervalScore())
        .put("coverage", scores.coverage())
        .put("level", level)
        .put("rows", scores.rows())
        .toString();
  }

  private static String asText(Scores scores, double level, boolean leftOut) {
    return String.join(
        "\n",
        leftOut
            ? "Leave-one-out scores on " + Units.count(scores.rows(), "training row") + ":"
            : "Scores on " + Units.count(scores.rows(), "test row") + ":",
        "  RMSE              " + Units.number(scores.rmse()),
        "  MAE               " + Units.number(scores.mae()),
        "  CRPS              " + Units.number(scores.crps()),
        "  interval score    " + Units.number(scores.intervalScore()),
        "  coverage          " + Units.number(scores.coverage()) + " (level " + level + ")");
  }
}
