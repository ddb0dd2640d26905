package localgp.internal.fit.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import localgp.internal.input.InputMap;
import localgp.internal.input.Linear;
import localgp.internal.input.Moments;
import localgp.internal.kernel.Parameter;
import localgp.internal.kernel.Values;
import localgp.internal.model.Design;
import localgp.internal.model.Finding;
import localgp.internal.model.Observations;
import localgp.internal.model.ProcessModel;
import localgp.settings.Settings;

/**
 * The terms of a process that several sources measure. Each is a multiple of the shared kernels,
 * plus an offset, a noise and a discrepancy of its own. The discrepancies are one further kernel,
 * on one of whose axes the sources lie too far apart to be correlated.
 */
public final class SourceTerms {
  /** The sources are at least so many units apart on that axis. */
  private static final double APART = 1e3;

  /** A discrepancy starts with this share of the shared variance. */
  private static final double FIRST_RATIO = 0.25;

  /** Sources whose responses are less correlated than this are called unrelated. */
  private static final double RELATED = 0.25;

  private SourceTerms() {}

  /** The plain process, whose kinds are the sources of this input, with those terms. */
  public static ProcessModel addedTo(ProcessModel plain, Design rows) {
    int input = plain.kinds().inputs().get(0);
    List<Moments> moments = moments(rows, plain);
    double[] scales =
        moments.stream().mapToDouble(own -> own.unit() / moments.get(0).unit()).toArray();
    double[] levels = Arrays.stream(rows.column(input)).distinct().sorted().toArray();
    double gap =
        IntStream.range(1, levels.length)
            .mapToDouble(at -> levels[at] - levels[at - 1])
            .min()
            .orElse(1);
    InputMap own = plain.inputs().plus(new Linear(input, levels[0], gap / APART));
    double[] theta = plain.values().array(Parameter.THETA, 0);
    Values values =
        plain
            .values()
            .with(Parameter.VARIANCE, moments.get(0).unit() * moments.get(0).unit())
            .with(Parameter.FACTORS, 0, scales)
            .with(Parameter.NOISES, 0, Arrays.stream(scales).map(scale -> scale * scale).toArray())
            .plus(
                plain.values().families().get(0),
                DoubleStream.concat(Arrays.stream(theta), DoubleStream.of(1)).toArray(),
                FIRST_RATIO);
    return plain.withOwnInputs(List.of(own)).with(values.filled(Parameter.SEARCHED, 1, 1, 1));
  }

  /** Of each source's transformed responses. One with no row or no spread gets those of all. */
  static List<Moments> moments(Design rows, ProcessModel process) {
    int[] kinds = process.kinds().of(rows);
    double[] values =
        IntStream.range(0, kinds.length)
            .mapToDouble(row -> Observations.value(rows, process.warp(), row))
            .toArray();
    return IntStream.range(0, process.kinds().count())
        .mapToObj(
            kind ->
                IntStream.range(0, kinds.length)
                    .filter(row -> kinds[row] == kind)
                    .mapToDouble(row -> values[row])
                    .toArray())
        .map(own -> Moments.of(own.length > 0 && !Moments.of(own).isConstant() ? own : values))
        .toList();
  }

  static boolean isDiscrepancy(ProcessModel process, int kernel) {
    return process.source().stream().anyMatch(process.inputs(kernel).activeInputs()::contains);
  }

  /** Says of each source how closely it follows the one that it is most like. */
  public static List<Finding> findings(ProcessModel process, Design rows) {
    int[] kinds = process.kinds().of(rows);
    List<String> names = new ArrayList<>();
    for (int kind = 0; process.source().isPresent() && kind < process.kinds().count(); kind++) {
      int wanted = kind;
      int row =
          IntStream.range(0, kinds.length)
              .filter(at -> kinds[at] == wanted)
              .findFirst()
              .orElseThrow();
      names.add("'" + rows.label(process.source().getAsInt(), row) + "'");
    }
    List<Finding> findings = new ArrayList<>();
    for (int source = names.size() == 2 ? 1 : 0; source < names.size(); source++) {
      int own = source;
      int like =
          IntStream.range(0, names.size())
              .filter(other -> other != own)
              .boxed()
              .max(Comparator.comparingDouble(other -> Math.abs(correlation(process, own, other))))
              .orElseThrow();
      double correlation = correlation(process, own, like);
      String words =
          isUnrelated(process, own)
              ? "is unrelated to " + (names.size() == 2 ? names.get(like) : "the others")
              : String.format(
                  Locale.ROOT, "has a correlation of %.2f with %s", correlation, names.get(like));
      findings.add(
          Finding.choice("The source " + names.get(own) + " " + words, Settings.SOURCE, 0));
    }
    return findings;
  }

  static boolean isUnrelated(ProcessModel process, int source) {
    return IntStream.range(0, process.kinds().count())
        .noneMatch(
            other -> other != source && Math.abs(correlation(process, source, other)) >= RELATED);
  }

  /** Of two sources' measurements at one place. */
  private static double correlation(ProcessModel process, int one, int other) {
    return covariance(process, one, other)
        / Math.sqrt(covariance(process, one, one) * covariance(process, other, other));
  }

  private static double covariance(ProcessModel process, int one, int other) {
    Values values = process.values();
    double sum =
        one == other ? values.get(Parameter.NUGGET) * values.list(Parameter.NOISES, 0).get(one) : 0;
    for (int kernel = 0; kernel < values.kernels(); kernel++) {
      List<Double> factors = values.list(Parameter.FACTORS, kernel);
      sum +=
          one == other || !isDiscrepancy(process, kernel)
              ? values.weight(kernel) * factors.get(one) * factors.get(other)
              : 0;
    }
    return sum;
  }
}
