package localgp.internal.job;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import localgp.internal.command.Arguments;
import localgp.internal.command.Audience;
import localgp.internal.command.Command;
import localgp.internal.command.Command.Section;
import localgp.internal.command.Context;
import localgp.internal.command.Spelling;
import localgp.internal.command.Units;
import localgp.internal.engine.ModelSummary;
import localgp.internal.engine.Training;
import localgp.internal.publish.Destination;
import localgp.internal.publish.Draft;
import localgp.internal.store.ModelFolder;

/** Saves a model. */
public final class FitCommand {
  public static final Command COMMAND =
      new Command(
          "fit",
          "Estimate whatever the options leave open, and save a self-contained model.",
          List.of(
              "--train runs.csv --response y --out model",
              "--train runs.parquet --response y --inputs a,b --kernel matern52 --out model --overwrite"),
          ModelOptions.around(
              new Section("Saving a model", List.of(Output.OUT, Output.OVERWRITE, Output.RESUME))),
          FitCommand::run);

  private FitCommand() {}

  private static void run(Arguments arguments, Context context) throws IOException {
    RunRecord record = new RunRecord();
    Output output = Output.of(arguments);
    ModelSource source = new ModelSource(arguments, context);
    List<Input> inputs = List.of(source.input());
    record.lap("start");
    try (Destination destination = output.open(COMMAND.name(), source.options(), inputs, context)) {
      if (destination.isFinished()) {
        return;
      }
      Training training = source.readToFit();
      record.lap("read");
      Training.Trained model = training.fit(Audience.of(context.console()).onlyWarned());
      record.modelReady(training.known() == null);
      save(model, destination, record, source.options(), inputs, context);
      context.console().summary(ModelSummary.of(model, Spelling.COMMAND_LINE));
      context.console().summary(saved(destination, record));
    }
  }

  static void save(
      Training.Trained model,
      Destination destination,
      RunRecord record,
      Map<String, String> options,
      List<Input> inputs,
      Context context)
      throws IOException {
    Draft draft = destination.begin(JsonNodeFactory.instance.objectNode());
    ModelFolder.write(
        model.saved(),
        draft.stagingPath(),
        context.hadoop(),
        context.tasks(),
        Audience.of(context.console()));
    record.lap("save");
    record.job(options, inputs, model);
    destination.publishStaged(record.finish(context.spark()));
  }

  static String saved(Destination destination, RunRecord record) {
    return "Saved the model to " + destination + " in " + Units.duration(record.elapsed()) + ".";
  }
}
