package localgp.internal.job;

import java.util.List;
import java.util.stream.Stream;
import localgp.internal.command.Arguments;
import localgp.internal.command.Command.Section;
import localgp.internal.command.Option;
import localgp.internal.store.SavedModel;
import localgp.internal.table.ReadOptions;
import localgp.settings.Setting;
import localgp.settings.Settings;

/** The options that say which model to use, and how to read files. Every job takes them. */
final class ModelOptions {
  static final Option TRAIN =
      Option.value(
              "train",
              "PATH",
              "The training data: a file, folder or glob of delimited text, Parquet, Arrow or GeoTIFF, or table:NAME.")
          .insteadOf("model");
  static final Option RESPONSE =
      Option.value("response", "NAME", "The column to predict.")
          .insteadOf(
              Settings.RESPONSES.name(), Settings.SHARED_KERNEL.name(), Settings.CORRELATED.name());
  static final Option INPUTS =
      Option.value(
          "inputs",
          "NAME,...",
          "The input columns. Default: the numeric columns, less the response and those that the"
              + " locations lack.");
  static final Option MODEL =
      Option.value("model", "DIR", "A model saved by fit, in place of --train and --response.")
          .insteadOf(
              Stream.concat(
                      Stream.of(TRAIN, RESPONSE, INPUTS).map(Option::name),
                      Stream.concat(SavedModel.FITTED.stream(), Stream.of(Settings.DESIGN))
                          .map(Setting::name))
                  .toArray(String[]::new));

  private static final List<Option> SETTINGS =
      Settings.all().stream().map(ModelOptions::option).toList();

  static final Option RESPONSES = option(Settings.RESPONSES).insteadOf(RESPONSE.name());
  private static final List<Option> READING =
      ReadOptions.declared().stream()
          .map(option -> Option.value(option.name(), option.label(), option.help()))
          .toList();

  static final Section READING_SECTION = new Section("Reading files", READING);

  private ModelOptions() {}

  /** These options around a command's own. */
  static List<Section> around(Section own) {
    int search = Settings.all().indexOf(Settings.METHOD);
    return List.of(
        new Section(
            "Training data",
            List.of(TRAIN, RESPONSE, RESPONSES, INPUTS, MODEL, Georeferencing.CRS)),
        own,
        new Section(
            "Model", SETTINGS.subList(Settings.all().indexOf(Settings.RESPONSES) + 1, search)),
        new Section("Search", SETTINGS.subList(search, SETTINGS.size())),
        READING_SECTION);
  }

  static Settings settings(Arguments arguments) {
    return Settings.defaults().with(arguments.among(SETTINGS));
  }

  static ReadOptions reading(Arguments arguments) {
    return ReadOptions.of(arguments.among(READING));
  }

  private static <T> Option option(Setting<T> setting) {
    if (setting.type() == Boolean.class) {
      return Option.flag(setting.name(), setting.help());
    }
    String help =
        setting.help()
            + setting.defaultValue().map(v -> " Default: " + setting.format(v) + ".").orElse("");
    int cut = help.contains(" Default: ") ? help.indexOf(" Default: ") : help.length();
    return Option.value(
        setting.name(),
        setting.type() == Integer.class || setting.type() == Long.class ? "N" : "VALUE",
        help.substring(0, cut) + " Takes " + setting.accepts() + "." + help.substring(cut));
  }
}
