package localgp.internal.job;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import localgp.internal.command.Units;
import localgp.internal.fit.Relevance;
import localgp.internal.model.Parameters;
import localgp.settings.Kernel;
import localgp.settings.Setting;
import localgp.settings.Settings;

/** What was given and what was chosen, and which inputs matter, for people to read. */
final class ModelSummary {
  private static final int BAR_WIDTH = 20;

  private ModelSummary() {}

  static String of(Training training, Parameters parameters) {
    Settings settings = training.settings();
    List<String> lines = new ArrayList<>();
    boolean chosen = settings.get(Settings.KERNEL) == Kernel.AUTO;
    lines.add(
        line("kernel", Settings.KERNEL.format(parameters.kernel()) + (chosen ? "" : " (given)")));
    if (parameters.kernel() == Kernel.POWER_EXPONENTIAL) {
      lines.add(line(settings, Settings.POWER, Units.number(parameters.power())));
    }
    lines.add(line(settings, Settings.NUGGET, Units.number(parameters.nugget())));
    lines.add(line(settings, Settings.MEAN, Settings.MEAN.format(settings.get(Settings.MEAN))));
    lines.add(
        line(
            settings,
            Settings.PROCESS_VARIANCE,
            parameters.localVariance() ? "local" : Units.number(parameters.processVariance())));
    if (!parameters.calibration().factors().isEmpty()) {
      lines.add(line("calibration", "variances times " + parameters.calibration().summary()));
    }
    lines.addAll(inputs(training, parameters));
    return String.join("\n", lines);
  }

  private static String line(Settings settings, Setting<?> setting, String value) {
    return line(setting.name(), value + (settings.given(setting).isPresent() ? " (given)" : ""));
  }

  private static String line(String name, String value) {
    return String.format("  %-18s%s", name, value);
  }

  /** The most relevant first. */
  private static List<String> inputs(Training training, Parameters parameters) {
    double[] shares = Relevance.of(training.design(), parameters);
    List<String> names = training.inputs();
    int width = Math.max(16, names.stream().mapToInt(String::length).max().orElse(0));
    String layout = "  %-" + width + "s  %-15s%9s %s";
    boolean given = training.settings().given(Settings.THETA).isPresent();
    List<String> lines = new ArrayList<>();
    lines.add(String.format(layout, "input", given ? "theta (given)" : "theta", "relevance", ""));
    IntStream.range(0, shares.length)
        .boxed()
        .sorted(Comparator.comparingDouble(input -> -shares[input]))
        .forEach(
            input ->
                lines.add(
                    String.format(
                        layout,
                        names.get(input),
                        Units.number(parameters.theta().get(input)),
                        Units.percent(shares[input]),
                        "#".repeat((int) Math.round(BAR_WIDTH * shares[input])))));
    return lines.stream().map(String::stripTrailing).toList();
  }
}
