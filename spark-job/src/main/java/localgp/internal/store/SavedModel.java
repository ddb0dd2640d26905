package localgp.internal.store;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import localgp.internal.fit.Relevance;
import localgp.internal.fit.responses.ResponsesFit;
import localgp.internal.model.Parameters;
import localgp.internal.partition.Regions;
import localgp.internal.region.RegionSettings;
import localgp.internal.table.scan.Names;
import localgp.internal.training.ResponseColumns;
import localgp.internal.training.TrainingData;
import localgp.settings.BadInputException;
import localgp.settings.Placement;
import localgp.settings.Setting;
import localgp.settings.Settings;

/**
 * A fitted model: all that a model folder holds.
 *
 * @param rows by response
 * @param fits by response, what was given or estimated
 * @param provenance where the model came from, as JSON values: text, numbers, lists and maps
 * @param regions by response if the design is partitioned, and {@code rows} are then samples
 */
public record SavedModel(
    List<TrainingData> rows,
    List<Parameters> fits,
    Settings settings,
    Map<String, ?> provenance,
    List<Regions> regions)
    implements Serializable {
  /** What a fit settles. The other settings can change from run to run. */
  public static final List<Setting<?>> FITTED =
      List.of(
          Settings.RESPONSES,
          Settings.SHARED_KERNEL,
          Settings.CORRELATED,
          Settings.KERNEL,
          Settings.POWER,
          Settings.THETA,
          Settings.NUGGET,
          Settings.MEAN,
          Settings.PROCESS_VARIANCE,
          Settings.LONLAT,
          Settings.PERIODIC,
          Settings.LOG_INPUTS,
          Settings.CATEGORIES,
          Settings.COVARIATES,
          Settings.SEASON,
          Settings.SOURCE,
          Settings.LINEAR_MAP,
          Settings.SECOND_KERNEL,
          Settings.MULTISCALE,
          Settings.GROUPS,
          Settings.NOISE_SD,
          Settings.VARYING_NOISE,
          Settings.FAMILY,
          Settings.EXPOSURE,
          Settings.CENSORED,
          Settings.MISSING_INPUTS,
          Settings.TRANSFORM,
          Settings.BOUNDS,
          Settings.OUTLIERS,
          Settings.REGION_ROWS);

  /** A model that holds all its rows. */
  public SavedModel(
      List<TrainingData> rows,
      List<Parameters> fits,
      Settings settings,
      Map<String, ?> provenance) {
    this(rows, fits, settings, provenance, List.of());
  }

  /** A model of one response. */
  public SavedModel(
      TrainingData data, Parameters parameters, Settings settings, Map<String, ?> provenance) {
    this(List.of(data), List.of(parameters), settings, provenance);
  }

  /** The first response's. All have the same inputs. */
  public TrainingData data() {
    return rows.get(0);
  }

  /** The first response's. */
  public Parameters parameters() {
    return fits.get(0);
  }

  public List<String> responses() {
    return rows.stream().map(TrainingData::response).toList();
  }

  /** Each response as a model by itself. */
  public List<SavedModel> each() {
    Map<String, String> options = new HashMap<>(settings.asText());
    options.keySet().removeAll(Set.of(Settings.RESPONSES.name(), Settings.SHARED_KERNEL.name()));
    Settings alone = Settings.defaults().with(options);
    return IntStream.range(0, rows.size())
        .mapToObj(
            at ->
                new SavedModel(
                    List.of(rows.get(at)),
                    List.of(fits.get(at)),
                    alone,
                    provenance,
                    regions.stream().skip(at).limit(1).toList()))
        .toList();
  }

  /** That of {@link #each} whose response has this name, in any letter case. */
  public Optional<SavedModel> only(String response) {
    if (rows.size() > 1 && settings.get(Settings.CORRELATED)) {
      throw BadInputException.of(
          "The model's responses are {correlated}, so none stands by itself. Predict them all.");
    }
    return Arrays.stream(Names.find(responses(), response)).mapToObj(each()::get).findFirst();
  }

  /**
   * The same fit under other settings, which may repeat what it settled but not change it.
   *
   * @param refusal the template of the message, whose argument is the setting at fault
   */
  public SavedModel under(Settings given, String refusal) {
    Settings others = ResponseColumns.resolve(rows, given);
    for (Setting<?> setting : FITTED) {
      if (!valueOf(setting, others).equals(valueOf(setting, settings))) {
        throw BadInputException.of(refusal, setting);
      }
    }
    if (others.get(Settings.DESIGN) != Placement.AUTO
        && others.get(Settings.DESIGN) != placement()) {
      throw BadInputException.of(refusal, Settings.DESIGN);
    }
    ResponsesFit.check(rows.size(), others);
    if (!regions.isEmpty()) {
      RegionSettings.check(others);
    }
    return new SavedModel(rows, fits, others, provenance, regions);
  }

  /** Where its rows live, never {@link Placement#AUTO}. */
  public Placement placement() {
    return regions.isEmpty() ? Placement.BROADCAST : Placement.PARTITIONED;
  }

  /** A setting's given or default value as text; empty if it has neither. */
  public static <T> String valueOf(Setting<T> setting, Settings settings) {
    return settings.given(setting).or(setting::defaultValue).map(setting::format).orElse("");
  }

  /** How fast the response changes along each input, as shares that add up to 1. */
  public List<Double> relevance() {
    return Arrays.stream(Relevance.of(data().design(), parameters())).boxed().toList();
  }

  /** The training rows that have no weight, by their position in the user's table, from 0. */
  public List<Integer> discountedRows() {
    if (!regions.isEmpty()) {
      return regions.get(0).discountedRows();
    }
    return parameters().process().discounted().stream().map(data()::sourceRow).toList();
  }
}
