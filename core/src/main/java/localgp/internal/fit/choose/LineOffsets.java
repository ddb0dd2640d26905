package localgp.internal.fit.choose;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import localgp.internal.fit.declare.Given;
import localgp.internal.fit.estimate.Ascent;
import localgp.internal.fit.estimate.Likelihood;
import localgp.internal.fit.estimate.Unknowns.Freedom;
import localgp.internal.holdout.Groups;
import localgp.internal.input.LineLabel;
import localgp.internal.kernel.Parameter;
import localgp.internal.kernel.Values;
import localgp.internal.model.ProcessModel;
import localgp.settings.Kernel;
import localgp.settings.Placement;
import localgp.settings.Setting;
import localgp.settings.Settings;
import localgp.settings.Toggle;

/**
 * A further kernel for an error that all the rows of a survey line share.
 *
 * <p>A few lines barely tell their offsets from the process, and to miss them makes intervals near
 * a line far too narrow. No fold shows that. So offsets that the likelihood leaves in doubt are
 * kept too, but small: it counts the difference of two lines anew in every term, and overrates
 * them.
 *
 * @param evenInDoubt for the last proposal, as any later estimate would let them grow again
 */
record LineOffsets(boolean evenInDoubt) implements Proposal {
  /** The most of the variance that doubtful offsets get. A tenth of it is not worth a kernel. */
  private static final double IN_DOUBT = 0.01;

  @Override
  public Setting<?> setting() {
    return Settings.GROUPS;
  }

  @Override
  public Toggle wish(Given given) {
    // Lines go by the rows of the fitted design, of which regions have others.
    boolean whole = given.settings().get(Settings.DESIGN) != Placement.PARTITIONED;
    return whole && given.allowsSums() && !given.family() ? Toggle.AUTO : Toggle.OFF;
  }

  @Override
  public Optional<Change> propose(Contest contest, boolean forced) {
    Groups groups = contest.sample().groups();
    if (!groups.any() || !groups.siteInputs().isEmpty() || !contest.best().ownInputs().isEmpty()) {
      return Optional.empty();
    }
    Values plain = contest.best().values();
    int kernel = plain.kernels();
    Values start =
        plain
            .plus(Kernel.EXPONENTIAL, new double[] {LineLabel.THETA}, 0.1)
            .filled(Parameter.ROWS_ONLY, kernel, 1, 1);
    // Without offsets, a short scale across the lines stands in for them. So one start has none.
    List<Double> theta = plain.list(Parameter.THETA, 0);
    Values even = start.filled(Parameter.THETA, 0, theta.size(), Collections.max(theta));
    ProcessModel labelled = contest.best().withOwnInputs(List.of(groups.lineLabels()));
    Likelihood likelihood = contest.likelihood();
    Ascent.Fitted fitted =
        likelihood.full(
            likelihood.likeliest(Stream.of(start, even).map(labelled::with)).process(),
            Freedom.AXES);
    Values values = fitted.process().values();
    if (values.weight(kernel) < Math.max(IN_DOUBT / 10, values.get(Parameter.NUGGET))) {
      return Optional.empty();
    } else if (contest.isSure(fitted, contest.fitted())) {
      return Optional.of(new Change(fitted, "Each line has an offset of its own", true));
    } else if (!evenInDoubt) {
      return Optional.empty();
    }
    double[] ratios = values.array(Parameter.RATIO, 0);
    ratios[kernel - 1] = Math.min(ratios[kernel - 1], IN_DOUBT / plain.weight(0));
    ProcessModel small = fitted.process().with(values.with(Parameter.RATIO, 0, ratios));
    return Optional.of(
        new Change(fitted.with(small), "Each line may have an offset of its own", true));
  }
}
