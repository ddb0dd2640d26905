package localgp.internal.job;

import java.io.IOException;
import java.util.List;
import localgp.internal.command.Arguments;
import localgp.internal.command.Command;
import localgp.internal.command.Context;
import localgp.internal.command.Units;
import localgp.internal.model.Parameters;
import localgp.internal.publish.Destination;
import localgp.internal.publish.Draft;
import localgp.internal.store.ModelFolder;

/** Saves a model. */
public final class FitCommand implements Command {
  @Override
  public String name() {
    return "fit";
  }

  @Override
  public String summary() {
    return "Estimate whatever the options leave open, and save a self-contained model.";
  }

  @Override
  public List<String> examples() {
    return List.of(
        "--train runs.csv --response y --out model",
        "--train runs.parquet --response y --inputs a,b --kernel matern52 --out model --overwrite");
  }

  @Override
  public List<Section> sections() {
    return ModelOptions.around(
        new Section("Saving a model", List.of(Output.OUT, Output.OVERWRITE, Output.RESUME)));
  }

  @Override
  public void run(Arguments arguments, Context context) throws IOException {
    RunRecord record = new RunRecord();
    Output output = Output.of(arguments);
    ModelSource source = new ModelSource(arguments, context);
    List<Input> inputs = List.of(source.input());
    record.lap("start");
    try (Destination destination = output.open(name(), source.options(), inputs, context)) {
      if (destination.isFinished()) {
        return;
      }
      Training training = source.read(null);
      MemoryBudget.of(training).requireOnDriver();
      record.lap("read");
      Parameters parameters = training.fit();
      record.lap("fit");
      Draft draft = destination.begin(ParametersJson.write(parameters));
      ModelFolder.write(training.toSave(parameters), draft.stagingPath(), context.hadoop());
      record.lap("save");
      record.job(source.options(), inputs, training.settings());
      record.model(training, parameters);
      destination.publishStaged(record.finish(context.spark()));
      context.console().summary(ModelSummary.of(training, parameters));
      context
          .console()
          .summary(
              "Saved the model to "
                  + destination
                  + " in "
                  + Units.duration(record.elapsed())
                  + ".");
    }
  }
}
