package localgp.internal.fit;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import localgp.internal.kernel.Parameter;
import localgp.internal.kernel.Values;
import localgp.internal.likelihood.Unknown;
import localgp.internal.model.ProcessModel;

/** What the likelihood estimates of a process, and the weak priors that keep it finite. */
final class Unknowns {
  /** How freely the kernels' metrics may move. */
  enum Freedom {
    /** By one factor on all of a kernel's thetas. */
    SCALE,
    /** Each theta alone. */
    AXES,
    /**
     * As {@link #AXES}, but the slopes' variances stay. Free from the start, they would grow to
     * cover a slope that has not been found yet, and it then never would be.
     */
    PILOT,
    /** Each theta, and the directions where a kernel has them. */
    DIRECTIONS,
    /** Of two kernels, the finer has {@link #DIRECTIONS} and the coarser {@link #SCALE}. */
    FINER;

    boolean mayTurn() {
      return this == DIRECTIONS || this == FINER;
    }

    private Freedom of(Values values, int kernel) {
      if (this != FINER) {
        return this;
      }
      double own = Collections.min(values.list(Parameter.THETA, kernel));
      return own < Collections.min(values.list(Parameter.THETA, 1 - kernel)) ? DIRECTIONS : SCALE;
    }
  }

  /** Thetas lie about lengthscales of three standard deviations, give or take many decades. */
  private static final double THETA_CENTRE = StrictMath.exp(2);

  private static final double THETA_SPREAD = 5;
  private static final double VAGUE = 30;
  private static final double SHEAR_SPREAD = 0.3;

  /** Only so many entries of a shear move at once: those of the directions that matter most. */
  private static final int MOST_SHEARS = 200;

  private Unknowns() {}

  static List<Unknown> of(
      ProcessModel process, Given given, Freedom freedom, double responseDeviation) {
    Values values = process.values();
    List<Unknown> unknowns = new ArrayList<>();
    if (given.variance().isEmpty()) {
      unknowns.add(Unknown.of(Parameter.VARIANCE, responseDeviation * responseDeviation, VAGUE));
    }
    given
        .open()
        .forEach(
            parameter ->
                unknowns.add(
                    Unknown.of(parameter, parameter == Parameter.NUGGET ? 1e-3 : 1, VAGUE)));
    if (values.kernels() > 1) {
      unknowns.add(Unknown.of(Parameter.RATIO, 1, THETA_SPREAD));
    }
    for (int kernel = given.theta() ? 1 : 0; kernel < values.kernels(); kernel++) {
      if (freedom.of(values, kernel) == Freedom.SCALE) {
        unknowns.add(new Unknown(Parameter.SCALE, kernel, 0, 1, THETA_SPREAD));
        continue;
      }
      for (int i = 0; i < values.list(Parameter.THETA, kernel).size(); i++) {
        unknowns.add(new Unknown(Parameter.THETA, kernel, i, THETA_CENTRE, THETA_SPREAD));
      }
      if (freedom.of(values, kernel) == Freedom.DIRECTIONS
          && values.has(Parameter.DIRECTIONS, kernel)) {
        int axes = process.inputs().features();
        int own = kernel;
        IntStream.range(0, axes * axes)
            .filter(at -> at % axes > at / axes)
            .limit(MOST_SHEARS / values.kernels())
            .forEach(at -> unknowns.add(new Unknown(Parameter.SHEAR, own, at, 0, SHEAR_SPREAD)));
      }
    }
    unknowns.addAll(slopes(process, responseDeviation));
    for (int term = 0; freedom != Freedom.PILOT && term < process.terms().features(); term++) {
      unknowns.add(new Unknown(Parameter.SLOPE_VARIANCE, 0, term, 1e-3, THETA_SPREAD));
    }
    return unknowns;
  }

  /** A term of one unit is unlikely to move the response by many times its own spread. */
  static List<Unknown> slopes(ProcessModel process, double responseDeviation) {
    return IntStream.range(0, process.terms().features())
        .mapToObj(term -> new Unknown(Parameter.SLOPES, 0, term, 0, 1.5 * responseDeviation))
        .toList();
  }
}
