package localgp.internal.report;

import static java.util.function.DoubleUnaryOperator.identity;
import static localgp.internal.report.RowPlaces.LOWER;
import static localgp.internal.report.RowPlaces.PREDICTION;
import static localgp.internal.report.RowPlaces.UPPER;
import static localgp.internal.report.RowPlaces.VARIANCE;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The prediction and its uncertainty over pairs of inputs, and along single inputs. */
final class Maps implements Aggregate<Maps> {
  private static final long serialVersionUID = 1;
  private static final int MOST_PROFILES = 12;
  private static final int[][] PAIRS = {{0, 1}, {0, 2}, {1, 2}};

  /** The numeric inputs that vary among the locations, the most relevant first. */
  private final int[] varying;

  private final int[][] pairs;
  private final Cells[] surfaces;
  private final Cells[] profiles;

  Maps(Ranges ranges, double[] relevance, IntPredicate numeric) {
    varying =
        IntStream.range(0, relevance.length)
            .filter(numeric)
            .filter(input -> ranges.of(RowPlaces.input(input)).varies())
            .boxed()
            .sorted(Comparator.comparingDouble(input -> -relevance[input]))
            .mapToInt(Integer::intValue)
            .toArray();
    pairs =
        Arrays.stream(PAIRS)
            .filter(ranks -> ranks[1] < varying.length)
            .map(ranks -> Arrays.stream(ranks).map(rank -> varying[rank]).sorted().toArray())
            .toArray(int[][]::new);
    surfaces = Arrays.stream(pairs).map(pair -> surface(ranges, pair)).toArray(Cells[]::new);
    // A cell of a projection needs more rows, to average over the other inputs.
    int bins =
        varying.length == 1 ? Axis.MOST_BINS : Math.min(50, Axis.binsFor(ranges.rows(), 150, 1));
    profiles =
        Arrays.stream(varying)
            .limit(varying.length == 2 ? 0 : MOST_PROFILES)
            .mapToObj(i -> new Cells(Axis.of(ranges.of(RowPlaces.input(i)), bins), Axis.NONE, 4))
            .toArray(Cells[]::new);
  }

  private Cells surface(Ranges ranges, int[] pair) {
    Range across = ranges.of(RowPlaces.input(pair[0]));
    Range up = ranges.of(RowPlaces.input(pair[1]));
    int bins =
        varying.length == 2
            ? Axis.binsFor(ranges.rows(), 3, 2)
            : Math.min(60, Axis.binsFor(ranges.rows(), 15, 2));
    long wide = Math.min(across.gridPoints(), Axis.MOST_BINS);
    long tall = Math.min(up.gridPoints(), Axis.MOST_BINS);
    boolean onGrid = Math.min(wide, tall) < Axis.MOST_BINS && wide * tall <= 2 * ranges.rows();
    int most = onGrid ? Axis.MOST_BINS : bins;
    return new Cells(Axis.of(across, most), Axis.of(up, most), 2);
  }

  @Override
  public void add(double[] row) {
    for (int at = 0; at < surfaces.length; at++) {
      surfaces[at].add(row[RowPlaces.input(pairs[at][0])], row[RowPlaces.input(pairs[at][1])], row);
    }
    for (int at = 0; at < profiles.length; at++) {
      profiles[at].add(row[RowPlaces.input(varying[at])], 0, row);
    }
  }

  @Override
  public void merge(Maps other) {
    for (int at = 0; at < surfaces.length; at++) {
      surfaces[at].merge(other.surfaces[at]);
    }
    for (int at = 0; at < profiles.length; at++) {
      profiles[at].merge(other.profiles[at]);
    }
  }

  void describe(ObjectNode json, List<String> inputs) {
    json.put("varying", varying.length);
    ArrayNode surfaceList = json.putArray("surfaces");
    for (int at = 0; at < surfaces.length; at++) {
      write(
          surfaces[at],
          surfaceList.addObject(),
          inputs.get(pairs[at][0]),
          inputs.get(pairs[at][1]));
    }
    ArrayNode profileList = json.putArray("profiles");
    for (int at = 0; at < profiles.length; at++) {
      ObjectNode profile = profileList.addObject();
      write(profiles[at], profile, inputs.get(varying[at]), "");
      profiles[at].writeMeans(profile.putArray("lower"), LOWER, identity());
      profiles[at].writeMeans(profile.putArray("upper"), UPPER, identity());
    }
  }

  private static void write(Cells cells, ObjectNode json, String across, String up) {
    cells.describe(json, across, up);
    cells.writeMeans(json.putArray("prediction"), PREDICTION, identity());
    cells.writeMeans(json.putArray("deviation"), VARIANCE, Math::sqrt);
  }
}
