package localgp.internal.job;

import static java.util.stream.Collectors.joining;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import localgp.internal.engine.Training;
import localgp.internal.table.Table;
import localgp.internal.table.raster.Crs;
import localgp.internal.table.scan.Names;
import localgp.internal.table.scan.Profile;
import localgp.internal.table.source.Cell;
import localgp.internal.variable.Coordinates;
import localgp.settings.BadInputException;
import localgp.settings.Status;

/** Compares the ranges of the inputs in the training data with those in some profiled locations. */
record Extents(Training training, Table locations) {
  private static final int LISTED = 6;

  /** Degrees lie within 360 of the origin, and lengths that are this far from them are apart. */
  private static final double APART = 1_000;

  /** A raster that is so many times as wide as its training data is on another scale. */
  private static final double WIDER = 100;

  private record Range(double low, double high) {
    double width() {
      return high - low;
    }

    double gapTo(Range other) {
      return Math.max(other.low - high, low - other.high);
    }

    boolean within(double limit) {
      return -limit <= low && high <= limit;
    }

    String inWords(boolean times) {
      return word(low, times) + " to " + word(high, times);
    }

    private static String word(double value, boolean time) {
      return time && Math.abs(value) < 1e9
          ? Instant.ofEpochSecond(Math.round(value * 86_400)).toString().replace("T00:00:00Z", "")
          : Double.toString(new BigDecimal(value).round(new MathContext(7)).doubleValue())
              .replaceFirst("\\.0$", "");
    }
  }

  private record Axis(String name, Range trained, Range wanted, boolean times) {
    /** How far the locations reach beyond the training data, as a share of its width. */
    double beyond() {
      double reach = Math.max(trained.low - wanted.low, wanted.high - trained.high);
      return reach > 0 ? reach / trained.width() : 0;
    }

    String inWords() {
      return String.format(
          "%s runs from %s in the training data, and from %s in the locations",
          Names.quote(name), trained.inWords(times), wanted.inWords(times));
    }
  }

  /** Nothing for a column of text, and for one of which the locations have no value. */
  private Optional<Axis> input(String name) {
    int at = training.data().inputs().indexOf(name);
    Profile profile = locations.profile(locations.find(name, "an input"));
    if (training.data().levels().has(at) || profile.low() > profile.high()) {
      return Optional.empty();
    }
    DoubleSummaryStatistics own =
        Arrays.stream(training.data().design().column(at)).summaryStatistics();
    return Optional.of(
        new Axis(
            name,
            new Range(own.getMin(), own.getMax()),
            new Range(profile.low(), profile.high()),
            profile.count(Cell.Kind.TIME) > 0));
  }

  /**
   * In a run with a CRS, refuses coordinates that are degrees on one side and lengths on the other.
   */
  void requireOneUnit() {
    Optional<Crs> crs = Georeferencing.crsOf(training);
    List<String> inputs = training.data().inputs();
    List<Axis> pair =
        crs
            .flatMap(
                known ->
                    Coordinates.of(locations, training.settings())
                        .flatMap(own -> own.among(inputs))
                        .or(
                            () ->
                                Coordinates.usual(
                                    inputs, known.isGeographic(), training.settings())))
            .stream()
            .flatMap(Coordinates::both)
            .flatMap(name -> input(name).stream())
            .toList();
    if (pair.size() < 2) {
      return;
    }
    boolean trainedInDegrees = areDegrees(pair.get(0).trained, pair.get(1).trained);
    boolean apart = pair.stream().anyMatch(axis -> axis.trained.gapTo(axis.wanted) > APART);
    // A projection's origin, about which degrees fall, may lie within the raster.
    boolean dwarfed =
        trainedInDegrees
            && locations.georeference().isPresent()
            && pair.stream()
                .allMatch(
                    axis -> axis.wanted.width() > Math.max(APART, WIDER * axis.trained.width()));
    if (trainedInDegrees != areDegrees(pair.get(0).wanted, pair.get(1).wanted)
        && (apart || dwarfed)) {
      throw BadInputException.of(
          "The coordinates look like degrees in %s, but not in %s: %s. The CRS is %s, and localgp"
              + " does not reproject. Bring both into one CRS first, as ogr2ogr and gdalwarp do with"
              + " -t_srs.",
          trainedInDegrees ? "the training data" : locations.label(),
          trainedInDegrees ? locations.label() : "the training data",
          inWords(pair),
          crs.orElseThrow().inWords());
    }
  }

  /** In either order, as a table may have swapped them too. */
  private static boolean areDegrees(Range x, Range y) {
    return (x.within(360) && y.within(90)) || (x.within(90) && y.within(360));
  }

  /** The counts are those of each status, over all the responses. */
  void warnIfMostlyExtrapolated(Map<String, Long> counts, Consumer<String> warn) {
    long extrapolated = counts.getOrDefault(Status.EXTRAPOLATED.word(), 0L);
    long predicted =
        counts.values().stream().mapToLong(Long::longValue).sum()
            - counts.getOrDefault(Status.MISSING_INPUT.word(), 0L)
            - counts.getOrDefault(Status.OBSERVED.word(), 0L);
    if (2 * extrapolated <= predicted) {
      return;
    }
    List<Axis> inputs = new ArrayList<>();
    training.data().inputs().forEach(name -> input(name).ifPresent(inputs::add));
    inputs.sort((a, b) -> Double.compare(b.beyond(), a.beyond()));
    warn.accept(
        String.format(
            Locale.ROOT,
            "%,d of the %,d predictions are extrapolated%s. %s",
            extrapolated,
            predicted,
            inputs.isEmpty() ? "" : ": " + inWords(inputs),
            inputs.stream().anyMatch(input -> input.beyond() > 0)
                ? "Check that both have the same units and the same columns."
                : "The locations lie in gaps of the training data, or have levels that it lacks."));
  }

  private static String inWords(List<Axis> inputs) {
    return inputs.stream().limit(LISTED).map(Axis::inWords).collect(joining("; "))
        + (inputs.size() > LISTED ? "; and so on" : "");
  }
}
