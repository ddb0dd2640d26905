package localgp.internal.job;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import localgp.internal.command.Arguments;
import localgp.internal.command.Command;
import localgp.internal.command.Context;
import localgp.internal.command.Option;
import localgp.internal.command.Units;
import localgp.internal.predict.Emulator;
import localgp.internal.search.Stage;
import localgp.internal.table.source.Cell;
import localgp.internal.table.source.Notation;
import localgp.settings.BadInputException;

/** Prints one location's search. */
public final class ExplainCommand implements Command {
  private static final Option POINT =
      Option.value("point", "X,...", "The location: one value for each input, in their order.");

  @Override
  public String name() {
    return "explain";
  }

  @Override
  public String summary() {
    return "Print the search for one location's sub-design as CSV, stage by stage.";
  }

  @Override
  public List<String> examples() {
    return List.of(
        "--train runs.csv --response y --point 0.216,0.303",
        "--model model --point 0.216,0.303 --method feature --candidates all --size 30");
  }

  @Override
  public List<Section> sections() {
    return ModelOptions.around(new Section("Explaining", List.of(POINT)));
  }

  @Override
  public void run(Arguments arguments, Context context) throws IOException {
    double[] point =
        Arrays.stream(arguments.required(POINT).split(",", -1))
            .mapToDouble(ExplainCommand::coordinate)
            .toArray();
    Training training = new ModelSource(arguments, context).read(null);
    if (point.length != training.inputs().size()) {
      throw new BadInputException(
          String.format(
              "%s has %s, but needs one for each of %s.",
              POINT, Units.count(point.length, "value"), String.join(", ", training.inputs())));
    }
    MemoryBudget.of(training).requireOnDriver();
    Emulator emulator = training.index(training.fit(), context.console());
    boolean cone = emulator.features().isPresent();
    context.console().result("stage,row,variance,radius,candidates" + (cone ? ",cone" : ""));
    for (Stage stage : emulator.newPredictor().explain(point)) {
      context
          .console()
          .result(
              String.format(
                  "%s,%s,%s,%s,%s%s",
                  stage.stage(),
                  training.sourceRows().of(stage.row()),
                  stage.variance(),
                  stage.radius(),
                  stage.candidates(),
                  cone ? "," + stage.cone() : ""));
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
