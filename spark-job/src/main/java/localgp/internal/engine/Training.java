package localgp.internal.engine;

import static java.util.stream.Collectors.joining;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import localgp.internal.cluster.MemoryBudget;
import localgp.internal.command.Audience;
import localgp.internal.command.Spelling;
import localgp.internal.command.Units;
import localgp.internal.command.Version;
import localgp.internal.fit.responses.ResponsesFit;
import localgp.internal.input.Category;
import localgp.internal.model.Parameters;
import localgp.internal.partition.Partitioned;
import localgp.internal.partition.Regions;
import localgp.internal.partition.SampledRows;
import localgp.internal.predict.Emulator;
import localgp.internal.predict.Emulators;
import localgp.internal.region.RegionSettings;
import localgp.internal.store.SavedModel;
import localgp.internal.table.scan.Names;
import localgp.internal.training.NumberedRows;
import localgp.internal.training.ResponseColumns;
import localgp.internal.training.TrainingData;
import localgp.internal.variable.Coordinates;
import localgp.internal.variable.NamedColumns;
import localgp.internal.variable.Variables;
import localgp.settings.BadInputException;
import localgp.settings.Method;
import localgp.settings.Placement;
import localgp.settings.Settings;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;

/**
 * Rows on the driver, on their way to being a model.
 *
 * @param rows by response
 * @param known each response's parameters, if they need no fit
 * @param partitioned by response if the design is partitioned, and {@code rows} are then samples
 */
public record Training(
    List<TrainingData> rows,
    @Nullable List<Parameters> known,
    Settings settings,
    Map<String, ?> provenance,
    List<? extends Partitioned> partitioned) {
  private static final String CONTENT_HASH = "train_sha256";

  /** Of one response. {@code source} says where the rows came from. */
  public static Training of(TrainingData data, Settings settings, String source) {
    return of(List.of(data), settings, source);
  }

  public static Training of(List<TrainingData> rows, Settings settings, String source) {
    RegionSettings.requireNotPartitioned(settings);
    String hashes = rows.stream().map(TrainingData::contentHash).collect(joining());
    return new Training(
        rows,
        null,
        ResponseColumns.resolve(rows, settings),
        provenance(source, rows.size() == 1 ? hashes : DigestUtils.sha256Hex(hashes)),
        List.of());
  }

  /** Samples rows that are to be partitioned. */
  public static Training of(NumberedRows table, Settings given, String source, Audience audience) {
    RegionSettings.check(given);
    Settings settings =
        table.each().get(0).resolve(given.with(Settings.DESIGN, Placement.PARTITIONED));
    List<SampledRows> each =
        IntStream.range(0, table.each().size())
            .mapToObj(response -> new SampledRows(table, response, settings, audience))
            .toList();
    List<TrainingData> samples = each.stream().map(SampledRows::sample).toList();
    String hash =
        DigestUtils.sha256Hex(each.stream().map(SampledRows::checksum).collect(joining()));
    return new Training(
        samples, null, ResponseColumns.resolve(samples, settings), provenance(source, hash), each);
  }

  static Map<String, Object> provenance(String source, String hash) {
    Map<String, Object> provenance = new LinkedHashMap<>();
    provenance.put("localgp", Version.NUMBER);
    provenance.put("created", Instant.now().truncatedTo(ChronoUnit.SECONDS).toString());
    provenance.put("train", source);
    provenance.put(CONTENT_HASH, hash);
    return provenance;
  }

  public static Training of(SavedModel model) {
    return new Training(
        model.rows(), model.fits(), model.settings(), model.provenance(), model.regions());
  }

  /** Indexes a model whose parameters are known, and says nothing. */
  public Trained index(Spelling spelling) {
    return fit(new Audience(spelling, unsaid -> {}, unsaid -> {}));
  }

  /** The same rows and parameters under other settings. */
  public Training with(Settings others, Map<String, ?> otherProvenance) {
    return new Training(rows, known, others, otherProvenance, partitioned);
  }

  /** The same rows, with the parameters and the settings that an earlier run came to. */
  public Training knowing(SavedModel earlier) {
    return new Training(rows, earlier.fits(), earlier.settings(), provenance, partitioned);
  }

  /** The rows that a response is trained on, be they on the driver or not. */
  public long count(int response) {
    return partitioned.isEmpty()
        ? rows.get(response).design().rows()
        : partitioned.get(response).rows();
  }

  /** Refuses settings that no new fit can have, before any row is read. */
  public static void check(Settings settings) {
    int responses = NamedColumns.responses(settings).size();
    if (responses == 0 && settings.get(Settings.SHARED_KERNEL)) {
      throw BadInputException.of("{shared-kernel} needs {responses}.");
    } else if (responses == 0 && settings.get(Settings.CORRELATED)) {
      throw BadInputException.of("{correlated} needs {responses}.");
    }
    if (settings.get(Settings.DESIGN) == Placement.PARTITIONED) {
      RegionSettings.check(settings);
    }
    ResponsesFit.check(Math.max(1, responses), settings);
  }

  /** The first response's. All have the same inputs. */
  public TrainingData data() {
    return rows.get(0);
  }

  /** By response. */
  public List<Variables> variables() {
    return rows.stream().map(TrainingData::variables).toList();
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

  /**
   * Estimates whatever the settings leave open, unless the parameters are known, and indexes. The
   * rows of a partitioned design then go to their regions.
   */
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
    List<Parameters> fits = new ArrayList<>();
    List<Regions> regions = new ArrayList<>();
    for (Emulator model : emulators.each()) {
      if (partitioned.isEmpty()) {
        fits.add(model.parameters());
      } else {
        Regions own = partitioned.get(regions.size()).regions(model, audience);
        fits.add(own.told(model.parameters()));
        regions.add(own);
      }
    }
    SavedModel saved = new SavedModel(rows, fits, settings, provenance, regions);
    Trained trained =
        new Trained(
            saved,
            new IndexedModel(
                emulators,
                rows.stream().map(TrainingData::sourceRows).toList(),
                regions.stream().map(Regions::cuts).toList()));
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
