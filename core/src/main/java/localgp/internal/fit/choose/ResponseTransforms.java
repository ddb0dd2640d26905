package localgp.internal.fit.choose;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import localgp.internal.distribution.Warp;
import localgp.internal.fit.declare.Given;
import localgp.internal.fit.estimate.Unknowns.Freedom;
import localgp.internal.input.Moments;
import localgp.internal.kernel.Parameter;
import localgp.internal.kernel.Values;
import localgp.internal.model.Design;
import localgp.internal.model.ProcessModel;
import localgp.settings.Mean;
import localgp.settings.Setting;
import localgp.settings.Settings;
import localgp.settings.Toggle;
import localgp.settings.Transform;

/** A skewed response that is never negative may be Gaussian in its square root or its logarithm. */
public final class ResponseTransforms implements Proposal {
  /** Over a narrower range, such as that of temperatures in kelvins, both are nearly straight. */
  private static final double LEAST_RANGE = 3;

  @Override
  public Setting<?> setting() {
    return Settings.TRANSFORM;
  }

  @Override
  public Toggle wish(Given given) {
    Settings settings = given.settings();
    // A given variance or nugget is of the response as it stands.
    boolean open = given.variance().isEmpty() && settings.given(Settings.NUGGET).isEmpty();
    return open
            && settings.get(Settings.TRANSFORM) == Transform.AUTO
            && settings.get(Settings.MEAN) != Mean.ZERO
        ? Toggle.AUTO
        : Toggle.OFF;
  }

  @Override
  public Optional<Change> propose(Contest contest, boolean forced) {
    double[] responses = contest.sample().design().response();

    // The two differ most in their intervals, and in gaps, of which the likelihood sees little.
    return open(
            contest.best().warp(),
            contest.given(),
            contest.sample().design(),
            contest.leastResponse())
        .stream()
        .skip(1)
        .flatMap(
            warp ->
                contest
                    .promising(
                        List.of(transformed(contest.best(), warp, responses)), Freedom.AXES, forced)
                    .stream())
        .flatMap(
            start ->
                contest.estimated(start, Freedom.AXES, forced, ResponseTransforms::words).stream())
        .reduce(
            (root, log) ->
                contest
                            .take(log.fitted().process())
                            .intervalGainOver(contest.take(root.fitted().process()))
                            .log()
                        > 0
                    ? log
                    : root);
  }

  /** The plain warp, and then any others that are worth a try. */
  public static List<Warp> open(Warp plain, Given given, Design rows, double least) {
    boolean skewable =
        new ResponseTransforms().wish(given) == Toggle.AUTO
            && !given.theta()
            && plain.link().isEmpty()
            && least >= 0
            && Arrays.stream(rows.response()).max().orElseThrow() >= LEAST_RANGE * least;
    Stream<Warp> others = Stream.of(Transform.SQRT, Transform.LOG).map(plain::with);
    return Stream.concat(Stream.of(plain), others.filter(warp -> skewable && warp.accepts(least)))
        .toList();
  }

  private static ProcessModel transformed(ProcessModel plain, Warp warp, double[] responses) {
    Moments after = Moments.of(Arrays.stream(responses).map(warp::forward).toArray());
    double ratio = after.unit() / Moments.of(responses).unit();
    Values values = plain.values();
    double[] slopes =
        Arrays.stream(values.array(Parameter.SLOPES, 0)).map(slope -> slope * ratio).toArray();
    return plain
        .with(warp)
        .with(
            values
                .with(Parameter.INTERCEPT, after.mean())
                .with(Parameter.VARIANCE, values.get(Parameter.VARIANCE) * ratio * ratio)
                .with(Parameter.SLOPES, 0, slopes));
  }

  public static String words(ProcessModel process) {
    String name = process.warp().transform() == Transform.LOG ? "logarithm" : "square root";
    return "The " + name + " of the response is modelled";
  }
}
