package localgp.internal.job;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import localgp.internal.command.Arguments;
import localgp.internal.command.Audience;
import localgp.internal.command.Command;
import localgp.internal.command.Command.Section;
import localgp.internal.command.Console;
import localgp.internal.command.Context;
import localgp.internal.command.Option;
import localgp.internal.command.Units;
import localgp.internal.engine.IndexedModel;
import localgp.internal.engine.Training;
import localgp.internal.search.Stage;
import localgp.internal.table.ReadOptions;
import localgp.internal.table.scan.Names;
import localgp.internal.table.source.Cell;
import localgp.internal.table.source.Notation;
import localgp.internal.training.TrainingData;
import localgp.internal.variable.Levels;
import localgp.settings.BadInputException;
import localgp.settings.Method;
import localgp.settings.Settings;

/** Prints one location's search. */
public final class ExplainCommand {
  private static final Option POINT =
      Option.value(
          "point", "X,...", "The location: one value or level for each input, in their order.");

  public static final Command COMMAND =
      new Command(
          "explain",
          "Print the search for one location's sub-design as CSV, stage by stage.",
          List.of(
              "--train runs.csv --response y --point 0.216,0.303",
              "--model model --point 0.216,0.303 --method feature --candidates all --size 30"),
          ModelOptions.around(new Section("Explaining", List.of(POINT))),
          ExplainCommand::run);

  private ExplainCommand() {}

  private static void run(Arguments arguments, Context context) throws IOException {
    List<String> values = ReadOptions.split(arguments.required(POINT));
    Training training = new ModelSource(arguments, context).readWhole("explain");
    if (training.rows().size() > 1) {
      throw BadInputException.of(
          "explain follows the search of one response. Name one of %s with {response}.",
          Names.list(training.responses()));
    }
    List<String> inputs = training.data().inputs();
    if (values.size() != inputs.size()) {
      throw BadInputException.of(
          "{point} has %s, but needs one for each of %s.",
          Units.count(values.size(), "value"), String.join(", ", inputs));
    }
    Levels levels = training.data().levels();
    double[] point = new double[inputs.size()];
    Arrays.setAll(
        point,
        at ->
            levels.has(at)
                ? code(values.get(at), at, training.data())
                : coordinate(values.get(at)));
    Console console = context.console();
    Settings given = training.settings();
    boolean searches = !Set.of(Method.AUTO, Method.PATCH).contains(given.get(Settings.METHOD));
    if (given.get(Settings.METHOD) == Method.PATCH) {
      console.say("Patches have no search for one location, so this is that of max-distance.");
    }
    Settings settings = searches ? given : given.with(Settings.METHOD, Method.MAX_DISTANCE);
    IndexedModel model =
        training.with(settings, training.provenance()).fit(Audience.of(console)).indexed();
    boolean cone = model.emulator().features().isPresent();
    console.result("stage,row,variance,radius,candidates" + (cone ? ",cone" : ""));
    for (Stage stage : model.emulator().explain(point)) {
      String row = stage.stage() + "," + model.sourceRows().get(0).of(stage.row());
      String search = stage.variance() + "," + stage.radius() + "," + stage.candidates();
      console.result(row + "," + search + (cone ? "," + stage.cone() : ""));
    }
  }

  private static double code(String text, int input, TrainingData data) {
    double code = data.levels().code(input, Levels.level(text));
    if (!(code >= 0)) {
      throw BadInputException.of(
          "{point} has %s for %s, whose levels are %s.",
          Names.quote(text),
          Names.quote(data.inputs().get(input)),
          Names.list(data.levels().of(input)));
    }
    return code;
  }

  private static double coordinate(String text) {
    Cell cell = new Cell();
    Notation.STANDARD.read(text.strip(), cell);
    if (!Double.isFinite(cell.number())) {
      throw new BadInputException(
          POINT + " takes finite numbers or dates between commas, but got '" + text + "'.");
    }
    return cell.number();
  }
}
