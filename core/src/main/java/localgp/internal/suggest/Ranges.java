package localgp.internal.suggest;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import localgp.internal.input.Gappy;
import localgp.internal.predict.Emulator;
import localgp.settings.Setting;
import localgp.settings.Settings;
import org.apache.commons.math3.random.SobolSequenceGenerator;

/** The box that the training rows span, as the image of the unit cube. Immutable. */
final class Ranges {
  private final List<Axis> axes;

  private interface Axis {
    /** The value at a share of the range, from 0 to 1. */
    double at(double share);

    /** A value that is so large a share of the range away from another, or the nearest end. */
    double moved(double value, double share);
  }

  private record Even(double low, double high) implements Axis {
    @Override
    public double at(double share) {
      return moved(low, share);
    }

    @Override
    public double moved(double value, double share) {
      return Math.max(low, Math.min(high, value + share * high - share * low));
    }
  }

  private record Decades(double low, double high) implements Axis {
    @Override
    public double at(double share) {
      return moved(low, share);
    }

    @Override
    public double moved(double value, double share) {
      return Math.max(low, Math.min(high, value * StrictMath.pow(high / low, share)));
    }
  }

  /** An arc of a circle, whose values are written from {@code first} on. */
  private record Arc(double start, double length, double first, double period) implements Axis {
    @Override
    public double at(double share) {
      return first + wrapped(start + share * length - first);
    }

    @Override
    public double moved(double value, double share) {
      double along = wrapped(value - start) / length + share;
      return at(length < period ? Math.max(0, Math.min(1, along)) : along);
    }

    private double wrapped(double offset) {
      return offset - period * Math.floor(offset / period);
    }
  }

  private record Choice(List<Double> levels) implements Axis {
    @Override
    public double at(double share) {
      return levels.get((int) (share * levels.size()));
    }

    @Override
    public double moved(double value, double share) {
      return value;
    }
  }

  Ranges(Emulator model) {
    axes = IntStream.range(0, model.design().inputs()).mapToObj(at -> axis(model, at)).toList();
  }

  private static Axis axis(Emulator model, int input) {
    double[] sorted =
        Arrays.stream(model.design().column(input))
            .filter(value -> value != Gappy.BLANK)
            .sorted()
            .toArray();
    double low = sorted[0];
    double high = sorted[sorted.length - 1];
    String name = model.design().names().get(input);
    if (input == model.index().process().warp().exposure()) {
      return new Choice(List.of(sorted[sorted.length / 2]));
    } else if (items(model, Settings.CATEGORIES).contains(name)
        || items(model, Settings.SOURCE).contains(name)) {
      return new Choice(Arrays.stream(sorted).distinct().boxed().toList());
    }
    for (String item : items(model, Settings.PERIODIC)) {
      int sign = item.lastIndexOf('=');
      if (item.substring(0, sign).strip().equals(name)) {
        double period = Double.parseDouble(item.substring(sign + 1));
        return new Arc(
            low, period, low < 0 ? -period / 2 : period * Math.floor(low / period), period);
      }
    }
    if (isLongitude(model, input)) {
      return longitudes(sorted);
    }
    // The rows tell whether the user spreads them evenly, or evenly over the decades.
    double median = sorted[sorted.length / 2];
    boolean decades =
        low > 0 && high >= 100 * low && median * median < Math.sqrt(low * high) * (low + high) / 2;
    return decades ? new Decades(low, high) : new Even(low, high);
  }

  private static List<String> items(Emulator model, Setting<String> setting) {
    return model.settings().given(setting).stream()
        .flatMap(text -> Arrays.stream(text.split(",", -1)))
        .map(String::strip)
        .toList();
  }

  private static boolean isLongitude(Emulator model, int input) {
    return model.index().process().inputs().encodings().stream()
        .anyMatch(
            encoding ->
                encoding.inputs().get(0) == input
                    && encoding.inputs().stream().distinct().count() == 2);
  }

  /** All but the widest gap between them, so a region may lie across the date line. */
  private static Axis longitudes(double[] sorted) {
    int last = sorted.length - 1;
    Axis axis = new Even(sorted[0], sorted[last]);
    double widest = 360 - (sorted[last] - sorted[0]);
    for (int at = 1; at <= last; at++) {
      if (sorted[at] - sorted[at - 1] > widest) {
        widest = sorted[at] - sorted[at - 1];
        axis = new Arc(sorted[at], 360 - widest, sorted[0] < 0 ? -180 : 0, 360);
      }
    }
    return axis;
  }

  /** So many places of a Sobol sequence, which is shifted at random. */
  List<double[]> spread(int count, SplittableRandom random) {
    SobolSequenceGenerator sobol = new SobolSequenceGenerator(axes.size());
    double[] shift = random.doubles(axes.size()).toArray();
    List<double[]> places = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      double[] place = sobol.nextVector();
      Arrays.setAll(place, at -> axes.get(at).at((place[at] + shift[at]) % 1));
      places.add(place);
    }
    return places;
  }

  /** A place up to a share of each range away from another, with the same levels. */
  double[] near(double[] place, double share, SplittableRandom random) {
    double[] moved = new double[place.length];
    Arrays.setAll(moved, at -> axes.get(at).moved(place[at], share * random.nextDouble(-1, 1)));
    return moved;
  }
}
