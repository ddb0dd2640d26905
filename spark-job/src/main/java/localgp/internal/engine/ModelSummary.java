package localgp.internal.engine;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import localgp.internal.command.Units;
import localgp.internal.feature.FeatureSummary;
import localgp.internal.model.Parameters;
import localgp.internal.predict.Emulator;
import localgp.internal.store.SavedModel;
import localgp.settings.Kernel;
import localgp.settings.Setting;
import localgp.settings.Settings;

/** What was given and what was chosen, and which inputs matter, for people to read. */
public final class ModelSummary {
  private static final int BAR_WIDTH = 20;

  private ModelSummary() {}

  public static String of(SavedModel model, Emulator emulator) {
    Settings settings = model.settings();
    Parameters parameters = model.parameters();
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
            emulator.calibration().local() ? "local" : Units.number(parameters.processVariance())));
    if (emulator.calibration().measured()) {
      lines.add(line("calibration", "variances times " + emulator.calibration().summary()));
    }
    lines.add(line(settings, Settings.METHOD, Settings.METHOD.format(emulator.method())));
    lines.addAll(inputs(model));
    emulator.features().map(ModelSummary::features).ifPresent(lines::add);
    return String.join("\n", lines);
  }

  private static String features(FeatureSummary features) {
    return String.format(
        "The %s capture %s of the kernel, and take %s.",
        Units.count(features.count(), "feature"),
        Units.percent(features.captured()),
        Units.bytes(features.bytes()));
  }

  private static String line(Settings settings, Setting<?> setting, String value) {
    return line(setting.name(), value + (settings.given(setting).isPresent() ? " (given)" : ""));
  }

  private static String line(String name, String value) {
    return String.format("  %-18s%s", name, value);
  }

  /** The most relevant first. */
  private static List<String> inputs(SavedModel model) {
    List<Double> shares = model.relevance();
    List<String> names = model.data().inputs();
    int width = Math.max(16, names.stream().mapToInt(String::length).max().orElse(0));
    String layout = "  %-" + width + "s  %-15s%9s %s";
    boolean given = model.settings().given(Settings.THETA).isPresent();
    List<String> lines = new ArrayList<>();
    lines.add(String.format(layout, "input", given ? "theta (given)" : "theta", "relevance", ""));
    IntStream.range(0, shares.size())
        .boxed()
        .sorted(Comparator.comparingDouble(input -> -shares.get(input)))
        .forEach(
            input ->
                lines.add(
                    String.format(
                        layout,
                        names.get(input),
                        Units.number(model.parameters().theta().get(input)),
                        Units.percent(shares.get(input)),
                        "#".repeat((int) Math.round(BAR_WIDTH * shares.get(input))))));
    return lines.stream().map(String::stripTrailing).toList();
  }
}
