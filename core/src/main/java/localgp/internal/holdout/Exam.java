package localgp.internal.holdout;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import localgp.internal.distribution.Warp;
import localgp.internal.input.Moments;
import localgp.internal.kernel.Parameter;
import localgp.internal.predict.Emulator;

/** The same held-out rows, with the same others hidden, for every predictor that takes it. */
public final class Exam {
  /**
   * The usual case predicts a fifth of the rows, within these limits. Others get a quarter as many.
   */
  static final int LEAST_ROWS = 1_000;

  private static final int MOST_ROWS = 2_400;

  private final Folds folds;
  private final Function<Cut, Paper> setter;
  private final Map<Cut, Paper> papers = new HashMap<>();

  /** The {@code setter} makes a cut's paper, with about so many rows. */
  Exam(Folds folds, BiFunction<Cut, Integer, Paper> setter) {
    this.folds = folds;
    int rows = Math.max(LEAST_ROWS, Math.min(MOST_ROWS, folds.order.length / 5));
    this.setter = cut -> setter.apply(cut, cut.equals(folds.usual) ? rows : rows / 4);
  }

  /** Whether the rows are a map, so that errors in gaps count too. */
  public boolean hasGaps() {
    return folds.hasGaps();
  }

  /** The model's calibration must be the unit one. */
  public Result take(Emulator model) {
    return new Result(model);
  }

  /** How one predictor did. A paper is predicted when it is first needed. For one thread. */
  public final class Result {
    private final Emulator model;
    private final Map<Paper, List<HeldOut>> predicted = new HashMap<>();

    private Result(Emulator model) {
      this.model = model;
    }

    public Emulator model() {
      return model;
    }

    private List<HeldOut> of(Cut cut) {
      return predicted.computeIfAbsent(
          papers.computeIfAbsent(cut, setter), key -> key.predictedBy(model));
    }

    /** The rows that were predicted without their group. */
    public List<HeldOut> usual() {
      return of(folds.usual);
    }

    /** The usual rows' root mean squared error, over the responses' standard deviation. */
    public double relativeError() {
      double squared =
          usual().stream()
              .mapToDouble(row -> row.weight() * row.error() * row.error())
              .average()
              .orElse(0);
      return Math.sqrt(squared) / Moments.of(model.design().response()).deviation();
    }

    /**
     * Whether the errors are of the order of the least nugget's noise, which no rival can remove.
     */
    public boolean isExact() {
      return relativeError() < 10 * Math.sqrt(Parameter.NUGGET.low());
    }

    /** In the held-out error. */
    public Gain gainOver(Result other) {
      return overall(cut -> Gain.inError(other.of(cut), of(cut)));
    }

    /** In the density of the errors, which also rewards variances that follow them. */
    public Gain densityGainOver(Result other) {
      return overall(cut -> Gain.inDensity(other.of(cut), of(cut)));
    }

    /** In the interval score. */
    public Gain intervalGainOver(Result other) {
      return overall(cut -> Gain.inIntervals(other.of(cut), other.warp(), of(cut), warp()));
    }

    private Warp warp() {
      return model.parameters().process().warp();
    }

    /** A map is wanted where data is missing, so its gaps together count for half. */
    private Gain overall(Function<Cut, Gain> gainIn) {
      if (!folds.hasGaps()) {
        return gainIn.apply(folds.usual);
      }
      Gain far = new Gain(0, 0);
      for (int i = 0; i < folds.gaps.size(); i++) {
        far = far.blend(gainIn.apply(folds.gaps.get(i)).shrunk(), 1.0 / (i + 1));
      }
      return gainIn.apply(folds.usual).shrunk().blend(far, 0.5);
    }

    /** Whether the variance must be the global one, which an adapted patch cannot have. */
    public boolean rulesOutLocalVariance() {
      boolean bounded = Double.isFinite(warp().low()) || Double.isFinite(warp().high());
      return model.design().standIns().isPresent()
          || model.index().process().source().isPresent()
          || (bounded && situations().isPiled() && !situations().localIsBetter());
    }

    Situations situations() {
      return new Situations(
          Stream.concat(Stream.of(folds.usual), folds.gaps.stream()).map(this::of).toList(),
          folds.usual.equals(folds.points) ? List.of() : of(folds.points),
          folds.groups,
          model.index());
    }
  }
}
