package localgp.internal.engine;

import static java.util.stream.Collectors.joining;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import localgp.internal.cluster.MemoryBudget;
import localgp.internal.command.Units;
import localgp.internal.command.Version;
import localgp.internal.fit.ResponsesFit;
import localgp.internal.input.Category;
import localgp.internal.model.Parameters;
import localgp.internal.predict.Emulator;
import localgp.internal.predict.Emulators;
import localgp.internal.store.SavedModel;
import localgp.internal.table.scan.Names;
import localgp.internal.training.ResponseColumns;
import localgp.internal.training.TrainingData;
import localgp.internal.variable.Coordinates;
import localgp.internal.variable.NamedColumns;
import localgp.settings.BadInputException;
import localgp.settings.Method;
import localgp.settings.Settings;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;

/**
 * Rows on the driver, on their way to being a model.
 *
 * @param rows by response
 * @param known each response's parameters, if they need no fit
 */
public record Training(
    List<TrainingData> rows,
    @Nullable List<Parameters> known,
    Settings settings,
    Map<String, ?> provenance) {
  private static final String CONTENT_HASH = "train_sha256";

  /** Of one response. {@code source} says where the rows came from. */
  public static Training of(TrainingData data, Settings settings, String source) {
    return of(List.of(data), settings, source);
  }

  public static Training of(List<TrainingData> rows, Settings settings, String source) {
    String hashes = rows.stream().map(TrainingData::contentHash).collect(joining());
    Map<String, Object> provenance = new LinkedHashMap<>();
    provenance.put("localgp", Version.NUMBER);
    provenance.put("created", Instant.now().truncatedTo(ChronoUnit.SECONDS).toString());
    provenance.put("train", source);
    provenance.put(CONTENT_HASH, rows.size() == 1 ? hashes : DigestUtils.sha256Hex(hashes));
    return new Training(rows, null, ResponseColumns.resolve(rows, settings), provenance);
  }

  public static Training of(SavedModel model) {
    return new Training(model.rows(), model.fits(), model.settings(), model.provenance());
  }

  /** Refuses settings that no new fit can have, before any row is read. */
  public static void check(Settings settings) {
    int responses = NamedColumns.responses(settings).size();
    if (responses == 0 && settings.get(Settings.SHARED_KERNEL)) {
      throw BadInputException.of("{shared-kernel} needs {responses}.");
    }
    ResponsesFit.check(Math.max(1, responses), settings);
  }

  /** The first response's. All have the same inputs. */
  public TrainingData data() {
    return rows.get(0);
  }

  public List<String> responses() {
    return rows.stream().map(TrainingData::response).toList();
  }

  /** The SHA-256 of the design's values; empty for a model that does not record it. */
  public String contentHash() {
    return provenance.get(CONTENT_HASH) instanceof String hash ? hash : "";
  }

  public MemoryBudget memory() {
    // Responses with the same rows hold the same arrays.
    long sets = rows.stream().map(data -> data.design().column(0)).distinct().count();
    return new MemoryBudget(
        rows.stream().mapToInt(data -> data.design().rows()).max().orElseThrow(),
        data().inputs().size(),
        features(),
        settings,
        rows.size(),
        settings.get(Settings.SHARED_KERNEL) ? (int) sets : rows.size());
  }

  /** Those of the known parameters, or else those that the declared inputs will have. */
  private int features() {
    if (known != null) {
      return known.stream()
          .mapToInt(each -> each.process().inputs().features())
          .max()
          .orElseThrow();
    }
    List<String> inputs = data().inputs();
    int features = inputs.size() + NamedColumns.in(settings, Settings.PERIODIC, inputs).size();
    for (String category : NamedColumns.in(settings, Settings.CATEGORIES, inputs)) {
      int[] found = Names.find(inputs, category);
      if (found.length == 1) {
        DoubleStream levels = Arrays.stream(data().design().column(found[0])).distinct();
        features += (int) levels.limit(Category.MOST_LEVELS).count() - 1;
      }
    }
    boolean sphere =
        Coordinates.usual(inputs, true, settings)
            .filter(pair -> pair.areDegrees(settings))
            .isPresent();
    return features + (sphere ? 1 : 0);
  }

  /** A model as it is saved, and as it predicts. */
  public record Trained(SavedModel saved, IndexedModel indexed) {
    /** Each response as a model by itself. */
    public List<Trained> each() {
      List<SavedModel> models = saved.each();
      return IntStream.range(0, models.size())
          .mapToObj(
              at ->
                  new Trained(
                      models.get(at),
                      new IndexedModel(
                          new Emulators(List.of(indexed.emulators().each().get(at))),
                          List.of(indexed.sourceRows().get(at)))))
          .toList();
    }
  }

  /** Estimates whatever the settings leave open, unless the parameters are known, and indexes. */
  public Trained fit(Audience audience) {
    memory().requireOnDriver();
    if (settings.get(Settings.METHOD) == Method.FEATURE) {
      audience
          .say()
          .accept(
              "Computing features. With them the model takes up to "
                  + Units.bytes(memory().model())
                  + ".");
    }
    ResponsesFit fit =
        new ResponsesFit(rows.stream().map(TrainingData::design).toList(), responses(), settings);
    Emulators emulators = known != null ? fit.open(known) : fit.fit();
    SavedModel saved =
        new SavedModel(
            rows,
            emulators.each().stream().map(Emulator::parameters).toList(),
            settings,
            provenance);
    Trained trained =
        new Trained(
            saved,
            new IndexedModel(emulators, rows.stream().map(TrainingData::sourceRows).toList()));
    audience.say().accept(ModelSummary.of(trained, audience.spelling()));
    Remark.texts(
        saved,
        audience.spelling(),
        (remark, text) -> {
          if (remark.finding().warning()) {
            audience.warn().accept(text);
          }
        });
    return trained;
  }
}
