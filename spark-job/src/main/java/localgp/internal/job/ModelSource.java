package localgp.internal.job;

import static localgp.internal.job.ModelOptions.INPUTS;
import static localgp.internal.job.ModelOptions.MODEL;
import static localgp.internal.job.ModelOptions.RESPONSE;
import static localgp.internal.job.ModelOptions.TRAIN;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import localgp.internal.command.Arguments;
import localgp.internal.command.Audience;
import localgp.internal.command.Context;
import localgp.internal.command.Option;
import localgp.internal.command.Units;
import localgp.internal.engine.DesignChoice;
import localgp.internal.engine.Training;
import localgp.internal.predict.Emulator;
import localgp.internal.publish.Destination;
import localgp.internal.store.ModelFolder;
import localgp.internal.store.SavedModel;
import localgp.internal.table.ReadOptions;
import localgp.internal.table.Table;
import localgp.internal.table.scan.Names;
import localgp.internal.training.RowGroups;
import localgp.internal.training.TrainingData;
import localgp.internal.training.TrainingTable;
import localgp.internal.variable.Coordinates;
import localgp.internal.variable.NamedColumns;
import localgp.settings.BadInputException;
import localgp.settings.Placement;
import localgp.settings.Settings;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** A job's {@code --train} or {@code --model}: found, but not yet read. */
final class ModelSource {
  private static final String SETTLED =
      "%s is settled by {model}. Leave it out, or fit a new model with it.";

  private final Arguments arguments;
  private final Context context;
  private final Settings settings;
  private final ReadOptions reading;
  private final Georeferencing georeferencing;
  private final TableInputs tables;
  private final @Nullable Table table;
  private @Nullable SavedModel saved;

  /** Checks the options first, and only then starts Spark. */
  ModelSource(Arguments arguments, Context context) throws IOException {
    this.arguments = arguments;
    this.context = context;
    settings = ModelOptions.settings(arguments);
    reading = ModelOptions.reading(arguments);
    georeferencing = Georeferencing.of(arguments, context.console());
    tables = new TableInputs(arguments, context, reading);
    if (arguments.has(RESPONSE) && arguments.has(ModelOptions.RESPONSES)) {
      throw BadInputException.of("Give {response} or {responses}, but not both.");
    }
    if (arguments.either(TRAIN, MODEL)) {
      responses();
      Training.check(settings);
      table = tables.open(TRAIN);
    } else {
      arguments.path(MODEL);
      table = null;
    }
  }

  /** Opens the locations that an option names. A raster's coordinates get the model's names. */
  Table open(Option option) throws IOException {
    Table locations = tables.open(option);
    if (locations.georeference().isEmpty()) {
      return locations;
    }
    return table == null
        ? Coordinates.matched(locations, saved().data().inputs(), saved().settings())
        : matched(locations, table);
  }

  /**
   * If the first table is a raster, with its coordinates named as the inputs or the other's are.
   */
  private Table matched(Table raster, @Nullable Table other) {
    if (other == null || arguments.has(INPUTS)) {
      return Coordinates.matched(raster, inputs(), settings);
    }
    List<String> names = new ArrayList<>(other.names());
    for (String response : responses()) {
      Arrays.stream(Names.find(names, response)).limit(1).forEach(names::remove);
    }
    Table matched = Coordinates.matched(raster, names, settings);
    Coordinates.requireShared(matched, other.label(), names);
    return matched;
  }

  Input input() throws IOException {
    return table == null
        ? Input.ofModel(MODEL, arguments.location(MODEL), folder(), context.hadoop())
        : Input.ofTable(TRAIN, arguments.location(TRAIN), table, table.fingerprint());
  }

  /** The given options that decide the model and how files are read. */
  Map<String, String> options() {
    Map<String, String> options = new TreeMap<>(settings.asText());
    options.putAll(reading.asText());
    options.putAll(arguments.among(List.of(RESPONSE, INPUTS)));
    georeferencing.given().ifPresent(crs -> options.put(Georeferencing.CRS.name(), crs.toString()));
    return options;
  }

  /** For a job that only fits. */
  Training readToFit() throws IOException {
    return read(null, settings.get(Settings.DESIGN), Optional.empty());
  }

  /**
   * For a job whose tasks predict.
   *
   * @param begun the design of an unfinished run, which is kept whatever fits now
   */
  Training readToPredict(Table locations, Optional<Placement> begun) throws IOException {
    Placement wish = settings.get(Settings.DESIGN);
    return read(
        locations,
        wish == Placement.AUTO ? begun.orElse(wish) : wish,
        Optional.of(context.tasks()));
  }

  /** For a command that needs all the rows in one JVM. */
  Training readWhole(String command) throws IOException {
    return readWhole(command, null);
  }

  /** The same, with locations that narrow the default inputs. */
  Training readWhole(String command, @Nullable Table locations) throws IOException {
    if (table == null
        ? saved().placement() == Placement.PARTITIONED
        : settings.get(Settings.DESIGN) == Placement.PARTITIONED) {
      throw BadInputException.of(
          "%s needs all the training rows in one JVM, so it cannot use a partitioned design. Give it"
              + " a {train} that {design} broadcast can hold.",
          command);
    }
    return told(
        table == null
            ? Training.of(saved())
            : broadcast(matched(table, locations), locations, context.console()::warn),
        locations);
  }

  /** The locations, if known, narrow the default inputs. */
  private Training read(
      @Nullable Table locations, Placement wish, Optional<JavaSparkContext> predicting)
      throws IOException {
    if (table == null) {
      return told(Training.of(saved()), locations);
    }
    Table train = matched(table, locations);
    Audience audience = Audience.of(context.console());
    // A table that proves too large is looked at twice.
    Set<String> said = new HashSet<>();
    Consumer<String> warn =
        warning -> {
          if (said.add(warning)) {
            audience.warn().accept(warning);
          }
        };
    return told(
        DesignChoice.read(
            wish,
            settings,
            () -> {
              Training whole = broadcast(train, locations, warn);
              predicting.ifPresentOrElse(
                  spark -> whole.memory().requireEverywhere(spark, unsaid -> {}),
                  whole.memory()::requireOnDriver);
              return whole;
            },
            whole -> whole.memory().holdsAnyFit(predicting),
            () ->
                Training.of(
                    new TrainingTable(train, settings, locations, warn)
                        .leaveInPlace(responses(), inputs()),
                    settings,
                    arguments.location(TRAIN),
                    audience),
            audience),
        locations);
  }

  private Training broadcast(Table train, @Nullable Table locations, Consumer<String> warn) {
    return Training.of(
        new TrainingTable(train, settings, locations, warn).read(responses(), inputs()),
        settings,
        arguments.location(TRAIN));
  }

  /** Says what was read, and gives it its CRS. */
  private Training told(Training training, @Nullable Table locations) {
    Table train = table == null ? null : matched(table, locations);
    TrainingData data = training.data();
    LongSummaryStatistics counts =
        IntStream.range(0, training.rows().size()).mapToLong(training::count).summaryStatistics();
    String rows =
        (counts.getMin() < counts.getMax() ? "up to " : "")
            + Units.count(counts.getMax(), "training row");
    String inputs =
        Units.count(data.inputs().size(), "input") + ": " + String.join(", ", data.inputs());
    context
        .console()
        .say(
            "Read "
                + rows
                + " of "
                + String.join(", ", training.responses())
                + ", with "
                + inputs
                + ".");
    return georeferencing.place(
        training, Stream.concat(Stream.ofNullable(train), Stream.ofNullable(locations)).toList());
  }

  /** By training row, the number of its group: the rows that have its values in these columns. */
  int[] groups(List<String> columns, TrainingData data) {
    return table == null ? RowGroups.of(columns, data) : RowGroups.of(table, columns, data);
  }

  private Path folder() throws IOException {
    return Destination.wholeCopyOf(arguments.path(MODEL), context.hadoop());
  }

  private List<String> responses() {
    return arguments.has(ModelOptions.RESPONSES)
        ? NamedColumns.responses(settings)
        : List.of(arguments.required(RESPONSE));
  }

  private List<String> inputs() {
    return arguments.text(INPUTS).map(ReadOptions::split).orElse(List.of());
  }

  private SavedModel saved() throws IOException {
    saved = saved == null ? load() : saved;
    return saved;
  }

  /** An option may repeat what the model was fitted with, so that one file configures both jobs. */
  private SavedModel load() throws IOException {
    SavedModel whole = ModelFolder.read(folder(), context.hadoop());
    SavedModel saved =
        arguments.has(RESPONSE)
            ? whole
                .only(arguments.required(RESPONSE))
                .orElseThrow(() -> BadInputException.of(SETTLED, RESPONSE))
            : whole;
    if (arguments.has(INPUTS) && !repeatsInputsOf(saved)) {
      throw BadInputException.of(SETTLED, INPUTS);
    }
    Map<String, String> stored = new HashMap<>(saved.settings().asText());
    // It holds for one run, as no option could take it back, and overrules the saved outputs.
    stored.remove(Settings.MEAN_ONLY.name());
    if (settings.get(Settings.MEAN_ONLY)) {
      Emulator.OUTPUTS.forEach(output -> stored.remove(output.name()));
    }
    return saved.under(Settings.defaults().with(stored).with(settings.asText()), SETTLED);
  }

  /** Covariates follow the given inputs, unless they are among them. */
  private boolean repeatsInputsOf(SavedModel saved) {
    List<String> own = saved.data().inputs();
    Stream<String> covariates = NamedColumns.following(saved.settings(), own).stream();
    return Stream.concat(inputs().stream(), covariates)
        .map(name -> Arrays.stream(Names.find(own, name)).findFirst().orElse(-1))
        .distinct()
        .toList()
        .equals(IntStream.range(0, own.size()).boxed().toList());
  }
}
