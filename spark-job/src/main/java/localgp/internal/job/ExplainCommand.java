package localgp.internal.job;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import localgp.internal.command.Arguments;
import localgp.internal.command.Command;
import localgp.internal.command.Command.Section;
import localgp.internal.command.Console;
import localgp.internal.command.Context;
import localgp.internal.command.Option;
import localgp.internal.command.Units;
import localgp.internal.engine.IndexedModel;
import localgp.internal.engine.Training;
import localgp.internal.search.Stage;
import localgp.internal.table.source.Cell;
import localgp.internal.table.source.Notation;
import localgp.settings.BadInputException;
import localgp.settings.Method;
import localgp.settings.Settings;

/** Prints one location's search. */
public final class ExplainCommand {
  private static final Option POINT =
      Option.value("point", "X,...", "The location: one value for each input, in their order.");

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
    double[] point =
        Arrays.stream(arguments.required(POINT).split(",", -1))
            .mapToDouble(ExplainCommand::coordinate)
            .toArray();
    Training training = new ModelSource(arguments, context).read(null);
    List<String> inputs = training.data().inputs();
    if (point.length != inputs.size()) {
      throw BadInputException.of(
          "{point} has %s, but needs one for each of %s.",
          Units.count(point.length, "value"), String.join(", ", inputs));
    }
    Console console = context.console();
    Settings given = training.settings();
    boolean searches = !Set.of(Method.AUTO, Method.PATCH).contains(given.get(Settings.METHOD));
    Settings settings = searches ? given : given.with(Settings.METHOD, Method.MAX_DISTANCE);
    IndexedModel model =
        new Training(training.data(), training.known(), settings, training.provenance())
            .fit(console::say)
            .indexed();
    boolean cone = model.emulator().features().isPresent();
    console.result("stage,row,variance,radius,candidates" + (cone ? ",cone" : ""));
    for (Stage stage : model.emulator().explain(point)) {
      String row = stage.stage() + "," + model.sourceRows().of(stage.row());
      String search = stage.variance() + "," + stage.radius() + "," + stage.candidates();
      console.result(row + "," + search + (cone ? "," + stage.cone() : ""));
    }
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
