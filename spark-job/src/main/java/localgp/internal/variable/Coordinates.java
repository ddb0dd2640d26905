package localgp.internal.variable;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import localgp.internal.input.Sphere;
import localgp.internal.table.FileTable;
import localgp.internal.table.Grid;
import localgp.internal.table.Table;
import localgp.internal.table.raster.Crs;
import localgp.internal.table.scan.Georeference;
import localgp.internal.table.scan.Names;
import localgp.settings.BadInputException;
import localgp.settings.Settings;

/** The names of the two columns that place a row on a map: east and then north. */
public record Coordinates(String x, String y) {
  /** What a raster calls its own. */
  private static final Coordinates PLAIN = new Coordinates("x", "y");

  private static final Pattern EAST = Pattern.compile("(?i)east(ing)?");
  private static final Pattern NORTH = Pattern.compile("(?i)north(ing)?");

  /** Those of a raster, or of a grid that has two axes. */
  public static Optional<Coordinates> of(Table table, Settings settings) {
    if (table instanceof Grid grid) {
      List<String> axes = grid.varying();
      return axes.size() != 2
          ? Optional.empty()
          : usual(axes, true, settings)
              .or(() -> Optional.of(new Coordinates(axes.get(0), axes.get(1))));
    }
    return table
        .georeference()
        .filter(Georeference::hasCoordinates)
        .map(place -> new Coordinates(table.names().get(place.x()), table.names().get(place.y())));
  }

  /** The pair among some names that is called as coordinates are; first of all, of one kind. */
  public static Optional<Coordinates> usual(
      List<String> names, boolean degreesFirst, Settings settings) {
    Optional<Coordinates> degrees = degrees(names, settings);
    Optional<Coordinates> planar = PLAIN.among(names).or(() -> matching(names, EAST, NORTH));
    return degreesFirst ? degrees.or(() -> planar) : planar.or(() -> degrees);
  }

  /** The longitude and the latitude among some names, as declared or as they are usually called. */
  private static Optional<Coordinates> degrees(List<String> names, Settings settings) {
    List<String> declared = NamedColumns.in(settings, Settings.LONLAT, names);
    return declared.isEmpty()
        ? matching(names, Sphere.LONGITUDE, Sphere.LATITUDE)
        : new Coordinates(declared.get(0), declared.get(1)).among(names);
  }

  private static Optional<Coordinates> matching(List<String> names, Pattern x, Pattern y) {
    List<String> east = names.stream().filter(x.asMatchPredicate()).toList();
    List<String> north = names.stream().filter(y.asMatchPredicate()).toList();
    return east.size() == 1 && north.size() == 1
        ? Optional.of(new Coordinates(east.get(0), north.get(0)))
        : Optional.empty();
  }

  /** These two, as the names spell them, if both are there. */
  public Optional<Coordinates> among(List<String> names) {
    int[] east = Names.find(names, x);
    int[] north = Names.find(names, y);
    return east.length == 1 && north.length == 1
        ? Optional.of(new Coordinates(names.get(east[0]), names.get(north[0])))
        : Optional.empty();
  }

  /**
   * A raster whose x and y are named as they are among the columns of another table: as a longitude
   * and a latitude if its CRS is geographic, and otherwise as an easting and a northing.
   */
  public static Table matched(Table table, List<String> others, Settings settings) {
    if (!(table instanceof FileTable raster) || !of(table, settings).equals(Optional.of(PLAIN))) {
      return table;
    }
    Georeference place = raster.georeference().orElseThrow();
    Crs crs = place.crs();
    boolean geographic = crs != null && crs.isGeographic();
    Optional<Coordinates> found =
        usual(others, geographic, settings)
            .filter(
                pair ->
                    crs == null
                        || geographic == degrees(pair.both().toList(), settings).isPresent());
    if (found.isEmpty() || found.get().both().anyMatch(raster::has)) {
      return table;
    }
    List<String> names = new ArrayList<>(raster.names());
    names.set(place.x(), found.get().x);
    names.set(place.y(), found.get().y);
    return raster.renamed(names);
  }

  /** Refuses a raster whose coordinates another table lacks, as a fit would pass over them. */
  public static void requireShared(Table raster, String label, List<String> others) {
    Settings none = Settings.defaults();
    Optional<Coordinates> own = raster.georeference().flatMap(unused -> of(raster, none));
    if (own.isPresent() && own.get().among(others).isEmpty()) {
      boolean degrees = degrees(others, none).isPresent();
      throw BadInputException.of(
          "%s has the coordinates %s, which are not among the possible inputs of %s: %s.%s Match them"
              + " with {rename}, as in a=x,b=y, or name other inputs with {inputs}.",
          raster.label(),
          Names.list(own.get().both().toList()),
          label,
          Names.list(others),
          degrees ? " Degrees need a raster in a geographic CRS: localgp does not reproject." : "");
    }
  }

  public Stream<String> both() {
    return Stream.of(x, y);
  }

  /** Whether they are a longitude and a latitude, by the settings or else by their names. */
  public boolean areDegrees(Settings settings) {
    return !settings.given(Settings.LONLAT).equals(Optional.of("none"))
        && degrees(both().toList(), settings).equals(Optional.of(this));
  }

  /** Whether a setting other than {@code lonlat} says how either is to be taken. */
  public boolean areDeclaredIn(Settings settings, List<String> inputs) {
    return NamedColumns.OF_INPUTS.stream()
        .filter(setting -> !setting.equals(Settings.LONLAT))
        .flatMap(setting -> NamedColumns.in(settings, setting, inputs).stream())
        .anyMatch(name -> name.equals(x) || name.equals(y));
  }

  /** As the value of {@code lonlat}. */
  public String asSetting() {
    return NamedColumns.key(x) + "," + NamedColumns.key(y);
  }
}
