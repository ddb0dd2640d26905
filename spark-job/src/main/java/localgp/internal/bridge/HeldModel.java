package localgp.internal.bridge;

import static localgp.internal.predict.Emulator.OUTPUTS;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import localgp.internal.command.Spelling;
import localgp.internal.engine.ModelSummary;
import localgp.internal.engine.Remark;
import localgp.internal.engine.Training;
import localgp.internal.engine.Updating;
import localgp.internal.predict.Emulators;
import localgp.internal.store.ModelParts;
import localgp.internal.store.SavedModel;
import localgp.internal.training.TrainingData;
import localgp.internal.variable.NamedColumns;
import localgp.internal.variable.Recording;
import localgp.settings.Setting;
import localgp.settings.Settings;
import localgp.settings.Status;
import org.jspecify.annotations.Nullable;

/** A fitted model that Python refers to. It keeps the index and the patches that it last used. */
public final class HeldModel {

  private final SavedModel model;
  private final List<String> warnings;

  /** What the update that made it found. */
  private final List<String> news;

  private Training.@Nullable Trained indexed;

  /** The last, whose prior draws are dear to make again. */
  private @Nullable Emulators speaking;

  HeldModel(SavedModel model) {
    this.model = model;
    warnings = List.of();
    news = List.of();
  }

  HeldModel(Training.Trained trained, List<String> warnings, List<String> news) {
    this.news = news;
    model = trained.saved();
    indexed = trained;
    this.warnings = List.copyOf(warnings);
  }

  public ModelParts parts() throws IOException {
    return ModelParts.of(model);
  }

  /** What the estimator shows of the model, as a JSON object. */
  public String facts() throws IOException {
    TrainingData data = model.data();
    List<String> findings = new ArrayList<>();
    Remark.texts(
        model,
        Spelling.SCIKIT_LEARN,
        (remark, text) -> findings.add((remark.finding().warning() ? "Warning: " : "") + text));
    findings.addAll(news);
    Map<String, Object> facts = new HashMap<>();
    facts.put("inputs", data.inputs());
    facts.put("responses", model.responses());
    Recording recording = data.variables().recording();
    facts.put(
        "apart",
        Stream.of(data.variables().noiseSd(), recording.declared() ? recording.sides() : null)
            .filter(Objects::nonNull)
            .toList());
    facts.put("categories", NamedColumns.in(model.settings(), Settings.CATEGORIES, data.inputs()));
    facts.put("settings", model.settings().asText());
    facts.put("statuses", Arrays.stream(Status.values()).map(Status::word).toList());
    facts.put("findings", findings);
    facts.put("warnings", warnings);
    facts.put("fits", model.each().stream().map(HeldModel::fit).toList());
    return new ObjectMapper().writeValueAsString(facts);
  }

  private static Map<String, Object> fit(SavedModel one) {
    return Map.of(
        "kernel", Settings.KERNEL.format(one.parameters().kernel()),
        "theta", one.parameters().theta(),
        "nugget", one.parameters().nugget(),
        "relevance", one.relevance(),
        "discounted_rows", one.discountedRows());
  }

  /** The model with what its fit settled, and otherwise these settings. */
  SavedModel under(Settings given) {
    Map<String, String> options = without(given, SavedModel.FITTED);
    for (Setting<?> setting : SavedModel.FITTED) {
      Optional.ofNullable(model.settings().asText().get(setting.name()))
          .ifPresent(text -> options.put(setting.name(), text));
    }
    return model.under(Settings.defaults().with(options), "%s is fixed by the fit.");
  }

  private static Map<String, String> without(Settings settings, List<Setting<?>> left) {
    Map<String, String> options = new HashMap<>(settings.asText());
    left.forEach(setting -> options.remove(setting.name()));
    return options;
  }

  private synchronized Training.Trained indexed(Settings given) {
    SavedModel wanted = under(given);
    if (indexed == null
        || !without(indexed.saved().settings(), OUTPUTS)
            .equals(without(wanted.settings(), OUTPUTS))) {
      speaking = null;
      indexed = Training.of(wanted).index(Spelling.SCIKIT_LEARN);
    }
    return indexed;
  }

  String summary(Settings given) {
    return ModelSummary.of(indexed(given), Spelling.SCIKIT_LEARN);
  }

  /** With more rows. */
  HeldModel updated(Settings given, GivenTable rows, boolean strict) {
    Training.Trained old = indexed(given);
    List<String> said = new ArrayList<>();
    List<TrainingData> brought =
        rows.training(
                old.saved().settings(),
                Training.of(old.saved()).variables(),
                strict,
                warning -> said.add(warning.spelled(Spelling.SCIKIT_LEARN)))
            .rows();
    Updating update =
        Updating.of(
            old,
            brought,
            "arrays in Python",
            () -> {
              throw new IllegalStateException("The estimator holds no partitioned model");
            });
    said.addAll(update.warnings());
    return new HeldModel(
        Training.of(update.model()).index(Spelling.SCIKIT_LEARN), said, update.findings());
  }

  /** By row and input, from a column for each input; or none, from no columns. */
  List<double[]> places(GivenColumn[] columns) {
    double[][] byInput = locations(columns);
    return IntStream.range(0, columns.length == 0 ? 0 : byInput[0].length)
        .mapToObj(row -> Arrays.stream(byInput).mapToDouble(input -> input[row]).toArray())
        .toList();
  }

  /** The outputs replace those that {@code given} asks for, and may have a seed for the draws. */
  synchronized Emulators emulators(Settings given, Settings outputs) {
    Training.Trained trained = indexed(given);
    Settings settings =
        Settings.defaults()
            .with(without(trained.saved().settings(), OUTPUTS))
            .with(outputs.asText());
    Emulators.requireWithinLimits(model.rows().size(), settings);
    if (speaking == null || !speaking.leader().settings().equals(settings)) {
      speaking =
          new Emulators(
              trained.indexed().emulators().each().stream()
                  .map(each -> each.saying(settings))
                  .toList());
    }
    return speaking;
  }

  /** By input and row, from a column for each input. */
  double[][] locations(GivenColumn[] columns) {
    return IntStream.range(0, columns.length)
        .mapToObj(input -> columns[input].as(input, model.data().levels()))
        .toArray(double[][]::new);
  }
}
