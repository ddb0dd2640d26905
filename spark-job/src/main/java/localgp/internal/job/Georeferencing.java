package localgp.internal.job;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import localgp.internal.command.Arguments;
import localgp.internal.command.Console;
import localgp.internal.command.Option;
import localgp.internal.engine.Training;
import localgp.internal.table.Table;
import localgp.internal.table.raster.Crs;
import localgp.internal.table.scan.Georeference;
import localgp.internal.variable.Coordinates;
import localgp.settings.BadInputException;
import localgp.settings.Settings;

/** The one CRS of a run, and what follows from it for the model. */
record Georeferencing(Optional<Crs> given, Console console) {
  static final Option CRS =
      Option.value(
          "crs",
          "CODE",
          "The EPSG code of the coordinates, such as EPSG:32633. Default: that of a raster or of the"
              + " saved model.");

  /** Its key in a model's provenance. */
  private static final String KEY = "crs";

  static Georeferencing of(Arguments arguments, Console console) {
    return new Georeferencing(arguments.text(CRS).map(Crs::parse), console);
  }

  static Optional<Crs> crsOf(Training training) {
    return Optional.ofNullable(training.provenance().get(KEY)).map(Crs::fromJson);
  }

  /** The training with its CRS, if anything names one. A new fit gets the geometry of that. */
  Training place(Training training, List<Table> tables) {
    Map<String, Crs> named = new LinkedHashMap<>();
    crsOf(training).ifPresent(crs -> named.put("the model", crs));
    for (Table table : tables) {
      table.georeference().map(Georeference::crs).ifPresent(crs -> named.put(table.label(), crs));
    }
    given.ifPresent(crs -> named.put(CRS.toString(), crs));
    if (named.isEmpty()) {
      return training;
    }
    Map.Entry<String, Crs> first =
        named.entrySet().stream()
            .filter(entry -> entry.getValue().hasCode())
            .findFirst()
            .orElse(named.entrySet().iterator().next());
    Crs crs = first.getValue();
    named.forEach((label, other) -> crs.requireSame(first.getKey(), other, label));
    Map<String, Object> provenance = new LinkedHashMap<>(training.provenance());
    provenance.put(KEY, crs.toJson());
    return training.with(geometry(training, tables, crs), provenance);
  }

  private Settings geometry(Training training, List<Table> tables, Crs crs) {
    Settings settings = training.settings();
    List<String> inputs = training.data().inputs();
    Optional<Coordinates> coordinates =
        tables.stream()
            .filter(table -> table.georeference().isPresent())
            .flatMap(raster -> Coordinates.of(raster, settings).stream())
            .findFirst()
            .or(() -> Coordinates.usual(inputs, crs.isGeographic(), settings))
            .or(
                () ->
                    tables.stream()
                        .flatMap(grid -> Coordinates.of(grid, settings).stream())
                        .findAny())
            .flatMap(pair -> pair.among(inputs));
    boolean open =
        training.known() == null
            && settings.given(Settings.LONLAT).isEmpty()
            && settings.given(Settings.THETA).isEmpty();
    if (!crs.isGeographic()) {
      if (coordinates.isPresent() && coordinates.get().areDegrees(settings)) {
        throw BadInputException.of(
            "The inputs %s are a longitude and a latitude, but the CRS %s is projected. localgp"
                + " does not reproject. If they are not degrees, fit with {lonlat} none.",
            coordinates.get().asSetting(), crs.inWords());
      }
      return open ? settings.with(Settings.LONLAT, "none") : settings;
    } else if (!open
        || coordinates.isEmpty()
        || coordinates.get().areDeclaredIn(settings, inputs)) {
      return settings;
    }
    console.say(
        String.format(
            "%s and %s are degrees on the sphere, as the CRS is %s. --lonlat none overrides this.",
            coordinates.get().x(), coordinates.get().y(), crs.inWords()));
    return settings.with(Settings.LONLAT, coordinates.get().asSetting());
  }
}
