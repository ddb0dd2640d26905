package localgp.internal.fit.choose;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import localgp.internal.model.Origin;
import localgp.internal.model.Parameters;
import localgp.internal.model.PatchPlan;
import localgp.internal.model.Tailoring;
import localgp.internal.patch.Cells;
import localgp.internal.patch.FieldFit;
import localgp.internal.patch.GradedCells;
import localgp.internal.patch.PatchBuilder;
import localgp.internal.predict.DesignIndex;
import localgp.internal.predict.Emulator;
import localgp.settings.Settings;
import org.jspecify.annotations.Nullable;

/** Gives the patches of one index their {@link Tailoring}. For one thread. */
public final class Tailor {
  /** Of the variance. The error is then within about 1% of that with all the rows. */
  private static final double LEAST_GAIN = 0.012;

  /** Smaller cells would save little, as a patch needs a ring of rows about its own. */
  private static final int LEAST_CELL_ROWS = 21;

  private static final int TRIAL_PATCHES = 15;

  private final DesignIndex index;
  private final Settings settings;

  /** By size, a model with no fields. Those that follow from it share its cells. */
  private final Map<Integer, Emulator> plain = new HashMap<>();

  private @Nullable FieldFit fit;

  public Tailor(DesignIndex index, Settings settings) {
    this.index = index;
    this.settings = settings;
  }

  /** A model whose plan may be borrowed, with fields that are its own response's. */
  public static Emulator withOwnFields(Emulator model) {
    PatchPlan plan = model.parameters().patches();
    return model.cells().isEmpty() || plan == null || plan.tailoring() == null
        ? model
        : new Tailor(model.index(), model.settings()).withFields(model, plan);
  }

  /** A design that is one patch has no need of it, and a given theta keeps its numbers. */
  Emulator patches(Parameters parameters, PatchPlan wanted) {
    if (index.process().origin() != Origin.AUTOMATIC || index.points() <= wanted.size()) {
      return new Emulator(index, parameters.withPatches(wanted, true), settings);
    }
    Emulator model = plain.computeIfAbsent(wanted.size(), size -> cut(parameters, wanted));
    PatchPlan own = Methods.planOf(model);
    return withFields(
        model,
        new PatchPlan(
            own.size(), own.candidates(), wanted.adapted(), wanted.calibration(), own.tailoring()));
  }

  /**
   * A map's cells begin small. Where their patches grow large, fewer and larger cells cost less.
   */
  private Emulator cut(Parameters parameters, PatchPlan wanted) {
    int most = wanted.cellRows();
    if (index.space().covariance().axes() > GradedCells.MOST_AXES) {
      return withCells(parameters, wanted, most);
    }
    int least = Math.min(LEAST_CELL_ROWS, most);
    Emulator fine = withCells(parameters, wanted, least);
    int suited = Math.min(most, usualSize(fine) / 2);
    return suited > 1.5 * least ? withCells(parameters, wanted, suited) : fine;
  }

  private Emulator withCells(Parameters parameters, PatchPlan wanted, int cellRows) {
    int candidates =
        settings
            .given(Settings.CANDIDATES)
            .orElse(wanted.candidates() * cellRows / wanted.cellRows());
    PatchPlan plan =
        new PatchPlan(
            wanted.size(),
            candidates,
            false,
            wanted.calibration(),
            Tailoring.of(cellRows, LEAST_GAIN));
    return new Emulator(index, parameters.withPatches(plan, true), settings);
  }

  private int usualSize(Emulator model) {
    Cells cells = model.cells().orElseThrow();
    PatchBuilder builder = index.patchBuilder(cells, Methods.planOf(model), null);
    return IntStream.range(0, TRIAL_PATCHES)
        .map(trial -> index.row((int) ((trial + 0.5) * index.points() / TRIAL_PATCHES)))
        .map(row -> builder.build(cells.cellOf(index.pointOf(row), 0)).positions().length)
        .sorted()
        .toArray()[TRIAL_PATCHES / 2];
  }

  private Emulator withFields(Emulator model, PatchPlan plan) {
    Parameters parameters = model.parameters();
    Tailoring own = Objects.requireNonNull(plan.tailoring());
    Tailoring tailoring = Tailoring.of(own.cellRows(), own.leastGain());
    if (parameters.processVariance() > 0 && index.process().source().isEmpty()) {
      fit = fit == null ? new FieldFit(index.space(), index.process(), index::residual) : fit;
      tailoring = fit.fields(tailoring, plan.adapted());
    }
    return model.with(parameters.withPatches(plan.with(tailoring), parameters.patchesPreferred()));
  }
}
