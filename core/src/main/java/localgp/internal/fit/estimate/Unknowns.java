package localgp.internal.fit.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import localgp.internal.fit.declare.Given;
import localgp.internal.fit.sample.Sample;
import localgp.internal.input.Moments;
import localgp.internal.kernel.Parameter;
import localgp.internal.kernel.Values;
import localgp.internal.likelihood.Unknown;
import localgp.internal.model.ProcessModel;

/** What the likelihood estimates of a process, with the priors. */
public final class Unknowns {
  /** How freely the kernels' metrics may move. */
  public enum Freedom {
    /** By one factor on all of a kernel's thetas. */
    SCALE,

    /** Each theta alone. */
    AXES,

    /** Each theta, and the directions where a kernel has them. */
    DIRECTIONS
  }

  /** Thetas lie about lengthscales of three standard deviations, give or take many decades. */
  private static final double THETA_CENTRE = StrictMath.exp(2);

  private static final double WIDE = 5;

  /**
   * Few sites decide the thetas of their offsets, and few rows those of a discrepancy. So they stay
   * alike.
   */
  private static final double SITE_SPREAD = 1;

  private static final double VAGUE = 30;
  private static final double SHEAR_SPREAD = 0.3;

  /** Only so many entries of a shear move at once: those of the directions that matter most. */
  private static final int MOST_SHEARS = 200;

  private Unknowns() {}

  /** A given theta is the first kernel's, and stays. */
  public static List<Unknown> of(
      ProcessModel process, Sample sample, Given given, Freedom freedom) {
    Values values = process.values();
    double deviation = sample.pooled(process.warp()).deviation();
    List<Unknown> unknowns = new ArrayList<>();
    if (given.variance().isEmpty()) {
      unknowns.add(Unknown.of(Parameter.VARIANCE, deviation * deviation, VAGUE));
    }
    for (Parameter open : given.open()) {
      unknowns.add(Unknown.of(open, open == Parameter.NUGGET ? 1e-3 : 1, VAGUE));
    }
    for (int kind = 1; kind < values.list(Parameter.NOISES, 0).size(); kind++) {
      unknowns.add(new Unknown(Parameter.NOISES, 0, kind, 1, VAGUE));
    }
    for (int kernel = 1; kernel < values.kernels(); kernel++) {
      if (!SourceTerms.isDiscrepancy(process, kernel)) {
        unknowns.add(new Unknown(Parameter.RATIO, 0, kernel - 1, 1, WIDE));
      }
    }
    for (int kernel = given.theta() ? 1 : 0; kernel < values.kernels(); kernel++) {
      if (!values.has(Parameter.ROWS_ONLY, kernel)) {
        unknowns.addAll(
            ofMetric(
                process, kernel, freedom, given.theta() ? THETA_CENTRE : centre(values, kernel)));
      }
    }
    unknowns.addAll(ofSources(process, sample));
    // A term of one unit is unlikely to move the response by many times its own spread.
    IntStream.range(0, process.terms().features())
        .forEach(term -> unknowns.add(new Unknown(Parameter.SLOPES, 0, term, 0, 1.5 * deviation)));
    IntStream.range(0, process.terms().features())
        .forEach(term -> unknowns.add(new Unknown(Parameter.SLOPE_VARIANCE, 0, term, 1e-3, WIDE)));
    return unknowns;
  }

  /**
   * A short kernel's thetas are drawn to their own geometric mean. So where the rows cannot tell
   * two inputs apart, as along a transect, neither takes all of the change.
   */
  private static double centre(Values values, int kernel) {
    double log =
        Arrays.stream(values.array(Parameter.THETA, kernel))
            .map(StrictMath::log)
            .average()
            .orElseThrow();
    return Math.min(THETA_CENTRE, StrictMath.exp(log));
  }

  private static List<Unknown> ofMetric(
      ProcessModel process, int kernel, Freedom freedom, double centre) {
    if (freedom == Freedom.SCALE) {
      return List.of(new Unknown(Parameter.SCALE, kernel, 0, 1, WIDE));
    }
    boolean turns =
        freedom == Freedom.DIRECTIONS && process.values().has(Parameter.DIRECTIONS, kernel);
    int axes = turns ? process.inputs().features() : 0;
    return Stream.concat(
            IntStream.range(0, process.values().list(Parameter.THETA, kernel).size())
                .mapToObj(
                    i ->
                        new Unknown(
                            Parameter.THETA,
                            kernel,
                            i,
                            centre,
                            process.searchedKernels().contains(kernel)
                                    && !SourceTerms.isDiscrepancy(process, kernel)
                                ? WIDE
                                : SITE_SPREAD)),
            IntStream.range(0, axes * axes)
                .filter(at -> at % axes > at / axes)
                .limit(MOST_SHEARS / process.fullKernels())
                .mapToObj(at -> new Unknown(Parameter.SHEAR, kernel, at, 0, SHEAR_SPREAD)))
        .toList();
  }

  /**
   * A factor goes with its source's spread beside the first's, loosely, as that may be mostly
   * noise.
   */
  private static List<Unknown> ofSources(ProcessModel process, Sample sample) {
    if (process.source().isEmpty()) {
      return List.of();
    }
    List<Moments> spreads = SourceTerms.moments(sample.design(), process);
    List<Unknown> unknowns = new ArrayList<>();
    for (int kernel = 0; kernel < process.values().kernels(); kernel++) {
      // The first source sets the kernel's scale, but for a discrepancy, which it may well lack.
      for (int source = SourceTerms.isDiscrepancy(process, kernel) ? 0 : 1;
          source < spreads.size();
          source++) {
        unknowns.add(
            new Unknown(
                Parameter.FACTORS,
                kernel,
                source,
                0,
                10 * spreads.get(source).unit() / spreads.get(0).unit()));
      }
    }
    return unknowns;
  }
}
