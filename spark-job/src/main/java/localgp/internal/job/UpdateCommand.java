package localgp.internal.job;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import localgp.internal.command.Arguments;
import localgp.internal.command.Command;
import localgp.internal.command.Command.Section;
import localgp.internal.command.Console;
import localgp.internal.command.Context;
import localgp.internal.command.Option;
import localgp.internal.command.Spelling;
import localgp.internal.engine.Training;
import localgp.internal.engine.Updating;
import localgp.internal.publish.Destination;
import localgp.internal.store.ModelFolder;
import localgp.internal.table.ReadOptions;
import localgp.internal.table.Table;
import localgp.internal.training.TrainingData;
import localgp.internal.training.TrainingTable;
import localgp.internal.variable.Coordinates;
import org.apache.hadoop.fs.Path;

/** Saves a model with more rows than another, and the same parameters. */
public final class UpdateCommand {
  private static final Option MODEL =
      Option.value("model", "DIR", "The model to add rows to. It stays as it is.");
  private static final Option TRAIN =
      Option.value(
          "train", "PATH", "The new rows, with the model's columns, in files or table:NAME.");

  public static final Command COMMAND =
      new Command(
          "update",
          "Add rows to a saved model with no new fit, and save that as another model.",
          List.of("--model monday --train tuesday.csv --out tuesday"),
          List.of(
              new Section(
                  "Adding rows",
                  List.of(MODEL, TRAIN, Output.OUT, Output.OVERWRITE, Output.RESUME)),
              ModelOptions.READING_SECTION),
          UpdateCommand::run);

  private UpdateCommand() {}

  private static void run(Arguments arguments, Context context) throws IOException {
    RunRecord record = new RunRecord();
    Console console = context.console();
    Output output = Output.of(arguments);
    Path given = arguments.path(MODEL);
    String source = arguments.location(TRAIN);
    ReadOptions reading = ModelOptions.reading(arguments);
    Path folder = Destination.wholeCopyOf(given, context.hadoop());
    Table table = new TableInputs(arguments, context, reading).open(TRAIN);
    List<Input> inputs =
        List.of(
            Input.ofModel(MODEL, arguments.location(MODEL), folder, context.hadoop()),
            Input.ofTable(TRAIN, source, table, table.fingerprint()));
    record.lap("start");
    // Its result is a model, which may replace that of a fit, and be replaced by one.
    try (Destination destination =
        output.open(FitCommand.COMMAND.name(), reading.asText(), inputs, context)) {
      if (destination.isFinished()) {
        return;
      }
      Training old = Training.of(ModelFolder.read(folder, context.hadoop()));
      List<String> names = old.data().inputs();
      Table rows = Coordinates.matched(table, names, old.settings());
      // This refuses a raster in another CRS.
      new Georeferencing(Optional.empty(), console).place(old, List.of(rows));
      List<TrainingData> brought =
          new TrainingTable(rows, old.settings(), null, console::warn).readLike(old.variables());
      record.lap("read");
      Updating update =
          Updating.of(old.index(Spelling.COMMAND_LINE), brought, source, context::tasks);
      record.lap("update");
      // A model that cannot be indexed must not be saved.
      Training.Trained model = Training.of(update.model()).index(Spelling.COMMAND_LINE);
      record.modelReady(false);
      FitCommand.save(model, destination, record, reading.asText(), inputs, context);
      console.summary(String.join("\n", update.news()));
      update.warnings().forEach(console::warn);
      console.summary(FitCommand.saved(destination, record));
    }
  }
}
