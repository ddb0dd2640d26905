package localgp.internal.input;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import localgp.internal.saved.Fields;

/** Encodings side by side. An input that none of them reads is inactive: it changes nothing. */
public final class InputMap implements Serializable {
  private static final long serialVersionUID = 1;

  /** The map with no features. */
  public static final InputMap NONE = new InputMap(List.of());

  /** Keeps sums of products of features finite, however absurd the location. */
  private static final double FARTHEST = 1e150;

  private static final Map<String, Function<Fields, Encoding>> TYPES =
      Map.of(
          Linear.TYPE,
          Linear::load,
          Logarithm.TYPE,
          Logarithm::load,
          Circle.TYPE,
          Circle::load,
          Sphere.TYPE,
          Sphere::load,
          Stereographic.TYPE,
          Stereographic::load,
          Category.TYPE,
          Category::load,
          Season.TYPE,
          Season::load,
          Gappy.TYPE,
          Gappy::load,
          LineLabel.TYPE,
          LineLabel::load);

  private final List<Encoding> encodings;
  private final int[] starts;
  private final int[] inputOfFeature;

  public InputMap(List<? extends Encoding> encodings) {
    this.encodings = List.copyOf(encodings);
    starts = new int[encodings.size()];
    for (int i = 1; i < starts.length; i++) {
      starts[i] = starts[i - 1] + encodings.get(i - 1).inputs().size();
    }
    inputOfFeature =
        encodings.stream().flatMap(e -> e.inputs().stream()).mapToInt(i -> i).toArray();
  }

  public List<Encoding> encodings() {
    return encodings;
  }

  public int features() {
    return inputOfFeature.length;
  }

  /** The inputs that it reads, in the order of their features. Each has one lengthscale. */
  public List<Integer> activeInputs() {
    return Arrays.stream(inputOfFeature).distinct().boxed().toList();
  }

  /** Whether it reads so few inputs that a design is like a map: dense, with gaps. */
  public boolean isMap() {
    return activeInputs().size() <= 3;
  }

  /**
   * For each feature, the place of its lengthscale: that of its input among the active ones, or
   * after them a season's.
   */
  public int[] scaleOfFeature() {
    List<Integer> keys =
        encodings.stream().flatMap(encoding -> encoding.scales().stream()).toList();
    return keys.stream().mapToInt(keys.stream().distinct().toList()::indexOf).toArray();
  }

  /** A copy with one more encoding, whose features come last. */
  public InputMap plus(Encoding further) {
    return new InputMap(Stream.concat(encodings.stream(), Stream.of(further)).toList());
  }

  /** See {@link Encoding#rate}; 0 for an inactive input. */
  public double rate(int input) {
    return encodings.stream()
        .filter(e -> e.inputs().contains(input))
        .mapToDouble(e -> e.rate(input))
        .sum();
  }

  public void apply(double[] point, double[] features) {
    apply(-1, point, features);
  }

  /** For a row of the design, or with -1 for a location. */
  public void apply(int row, double[] point, double[] features) {
    for (int i = 0; i < starts.length; i++) {
      encodings.get(i).applyToRow(row, point, features, starts[i]);
    }
    for (int feature = 0; feature < inputOfFeature.length; feature++) {
      if (Math.abs(features[feature]) > FARTHEST) {
        features[feature] = Math.copySign(FARTHEST, features[feature]);
      }
    }
  }

  /** See {@link Encoding#pullBack}. */
  public void pullBack(double[] point, double[] byFeature, double[] byInput) {
    for (int i = 0; i < starts.length; i++) {
      encodings.get(i).pullBack(point, byFeature, starts[i], byInput);
    }
  }

  /** See {@link Encoding#forTrend}. */
  public InputMap forTrend() {
    return new InputMap(encodings.stream().map(Encoding::forTrend).toList());
  }

  /** A copy in which {@code other} takes the place of the encoding of the same inputs. */
  public InputMap replacing(Encoding other) {
    return new InputMap(
        encodings.stream().map(e -> e.inputs().equals(other.inputs()) ? other : e).toList());
  }

  public List<Fields> save() {
    return encodings.stream().map(Encoding::save).toList();
  }

  public static InputMap load(List<Fields> saved) {
    return new InputMap(saved.stream().map(InputMap::encoding).toList());
  }

  private static Encoding encoding(Fields saved) {
    Function<Fields, Encoding> loader = TYPES.get(saved.text("type"));
    if (loader == null) {
      throw new IllegalArgumentException("the input map '" + saved.text("type") + "' is unknown");
    }
    return loader.apply(saved);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof InputMap that && encodings.equals(that.encodings);
  }

  @Override
  public int hashCode() {
    return encodings.hashCode();
  }

  @Override
  public String toString() {
    return encodings.toString();
  }
}
