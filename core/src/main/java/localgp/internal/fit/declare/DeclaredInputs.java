package localgp.internal.fit.declare;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import localgp.internal.input.Category;
import localgp.internal.input.Circle;
import localgp.internal.input.Encoding;
import localgp.internal.input.Gappy;
import localgp.internal.input.InputMap;
import localgp.internal.input.Linear;
import localgp.internal.input.Logarithm;
import localgp.internal.input.Moments;
import localgp.internal.input.Sphere;
import localgp.internal.input.Stereographic;
import localgp.internal.model.Design;
import localgp.internal.model.Finding;
import localgp.internal.model.Kinds;
import localgp.settings.BadInputException;
import localgp.settings.Setting;
import localgp.settings.Settings;

/** The input map that the settings declare, or that the inputs' names and ranges plainly show. */
public final class DeclaredInputs {
  private final Design design;
  private final Settings settings;
  private final Moments[] moments;

  /** By input: the setting that says how it is encoded. */
  private final Map<Integer, Setting<?>> claims = new HashMap<>();

  private final Map<Integer, Encoding> encodings = new TreeMap<>();
  private final List<Encoding> covariates = new ArrayList<>();
  private final List<Finding> findings = new ArrayList<>();

  public DeclaredInputs(Design design, Settings settings) {
    this.design = design;
    this.settings = settings;
    moments = design.moments();
    for (String item : items(Settings.PERIODIC)) {
      int equals = item.lastIndexOf('=');
      int input = claim(item.substring(0, equals).strip(), Settings.PERIODIC);
      encodings.put(input, new Circle(input, Double.parseDouble(item.substring(equals + 1))));
    }
    items(Settings.LOG_INPUTS).forEach(name -> addLogarithm(claim(name, Settings.LOG_INPUTS)));
    items(Settings.SOURCE).forEach(name -> addCategory(claim(name, Settings.SOURCE)));
    items(Settings.CATEGORIES).stream()
        .filter(name -> !items(Settings.SOURCE).contains(name))
        .forEach(name -> addCategory(claim(name, Settings.CATEGORIES)));
    items(Settings.EXPOSURE).forEach(name -> claim(name, Settings.EXPOSURE));
    addSphere();
    IntStream.range(0, design.inputs())
        .filter(i -> !claims.containsKey(i) && !moments[i].isConstant())
        .forEach(
            i ->
                encodings.put(
                    i, Gappy.of(i, design.column(i)).map(Encoding.class::cast).orElse(linear(i))));
    items(Settings.COVARIATES).forEach(this::addCovariate);
    items(Settings.SOURCE).forEach(this::addCovariate);
    if (encodings.isEmpty()) {
      if (!covariates.isEmpty()) {
        throw BadInputException.of(
            "{covariates} leaves no input that varies to measure distance with.");
      }
      encodings.put(0, linear(0));
    }
  }

  private List<String> items(Setting<String> setting) {
    return settings
        .given(setting)
        .filter(text -> !text.equals("none"))
        .map(text -> List.of(text.split(",", -1)))
        .orElse(List.of());
  }

  private int claim(String name, Setting<?> setting) {
    int input = design.input(name, setting);
    Setting<?> earlier = claims.put(input, setting);
    if (earlier != null) {
      throw BadInputException.of(
          "'%s' is named by %s and again by %s. Name it once.", name, earlier, setting);
    }
    return input;
  }

  private Linear linear(int input) {
    return new Linear(input, moments[input].mean(), moments[input].unit());
  }

  private void addLogarithm(int input) {
    double least = Arrays.stream(design.column(input)).min().orElseThrow();
    if (!(least > 0)) {
      throw BadInputException.of(
          "{log-inputs} names '%s', but it has the value %s, which has no logarithm.",
          design.names().get(input), least);
    }
    encodings.put(input, Logarithm.of(input, design.column(input)));
  }

  private void addCategory(int input) {
    List<Double> levels =
        Arrays.stream(design.column(input))
            .map(code -> code + 0.0)
            .distinct()
            .limit(Category.MOST_LEVELS + 1)
            .sorted()
            .boxed()
            .toList();
    if (levels.size() > Category.MOST_LEVELS) {
      throw BadInputException.of(
          "The category '%s' has more than %d levels, which is the most. Merge rare levels, or leave it out.",
          design.names().get(input), Category.MOST_LEVELS);
    }
    encodings.put(input, new Category(input, levels));
  }

  /** A covariate keeps its encoding, so it may also be logged, periodic or a category. */
  private void addCovariate(String name) {
    int input = design.input(name, Settings.COVARIATES);
    if (Settings.LONLAT.equals(claims.get(input))) {
      throw BadInputException.of(
          "'%s' is a coordinate of {lonlat}, so it cannot be among the {covariates}.", name);
    }
    Optional.ofNullable(encodings.remove(input)).ifPresent(covariates::add);
  }

  private void addSphere() {
    boolean given = settings.given(Settings.LONLAT).isPresent();
    List<String> names = given ? items(Settings.LONLAT) : recognisedCoordinates();
    if (names.isEmpty()) {
      return;
    }
    int lon = claim(names.get(0), Settings.LONLAT);
    int lat = claim(names.get(1), Settings.LONLAT);
    if (!within(lon, 360) || !within(lat, 90)) {
      throw BadInputException.of(
          "{lonlat} needs a longitude from -360 to 360 and then a latitude from -90 to 90, but '%s' or '%s' goes beyond.",
          names.get(0), names.get(1));
    }
    Sphere sphere = Sphere.of(lon, lat, design.column(lon), design.column(lat));
    boolean plane = sphere.isRegional() && settings.given(Settings.THETA).isEmpty();
    encodings.put(Math.min(lon, lat), plane ? Stereographic.of(sphere) : sphere);
    if (!given) {
      findings.add(
          Finding.choice(
              names.get(0) + " and " + names.get(1) + " are degrees on the sphere",
              Settings.LONLAT,
              0));
    }
  }

  private List<String> recognisedCoordinates() {
    List<String> lon = matching(Sphere.LONGITUDE, 360);
    List<String> lat = matching(Sphere.LATITUDE, 90);
    boolean plain = settings.given(Settings.THETA).isEmpty() && lon.size() == 1 && lat.size() == 1;
    return plain ? List.of(lon.get(0), lat.get(0)) : List.of();
  }

  private List<String> matching(Pattern pattern, double limit) {
    return IntStream.range(0, design.inputs())
        .filter(
            i ->
                pattern.matcher(design.names().get(i)).matches()
                    && !claims.containsKey(i)
                    && !moments[i].isConstant()
                    && within(i, limit))
        .mapToObj(design.names()::get)
        .filter(name -> !items(Settings.COVARIATES).contains(name))
        .toList();
  }

  private boolean within(int input, double limit) {
    return Arrays.stream(design.column(input)).allMatch(value -> Math.abs(value) <= limit);
  }

  public InputMap inputs() {
    return new InputMap(List.copyOf(encodings.values()));
  }

  /** The cycles that the settings name. */
  public List<Circle> seasons() {
    List<Circle> seasons = new ArrayList<>();
    for (String item : items(Settings.SEASON)) {
      int equals = item.lastIndexOf('=');
      int input = design.input(item.substring(0, equals).strip(), Settings.SEASON);
      if (!(encodings.get(input) instanceof Linear)) {
        throw BadInputException.of(
            "{season} names '%s', which must be a plain number or a date that varies, with nothing else declared of it.",
            design.names().get(input));
      }
      seasons.add(new Circle(input, Double.parseDouble(item.substring(equals + 1))));
    }
    return seasons;
  }

  /**
   * The sources, the most plentiful first. Or else rows that lack an input, which have its effect
   * as further noise.
   */
  public Kinds kinds() {
    for (String name : items(Settings.SOURCE)) {
      int input = design.input(name, Settings.SOURCE);
      Map<Double, Long> counts =
          Arrays.stream(design.column(input))
              .mapToObj(level -> level + 0.0)
              .collect(Collectors.groupingBy(level -> level, TreeMap::new, Collectors.counting()));
      List<Double> others =
          counts.entrySet().stream()
              .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
              .skip(1)
              .map(Map.Entry::getKey)
              .toList();
      return new Kinds(Collections.nCopies(others.size(), input), others);
    }
    List<Integer> gappy =
        encodings.keySet().stream().filter(input -> encodings.get(input) instanceof Gappy).toList();
    return new Kinds(gappy, Collections.nCopies(gappy.size(), Gappy.BLANK));
  }

  public InputMap covariates() {
    return new InputMap(covariates);
  }

  public List<Finding> findings() {
    return findings;
  }
}
