package localgp.internal.engine;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import localgp.internal.command.Spelling;
import localgp.internal.command.Units;
import localgp.internal.distribution.Warp;
import localgp.internal.feature.FeatureSummary;
import localgp.internal.kernel.Parameter;
import localgp.internal.kernel.Values;
import localgp.internal.model.Calibration;
import localgp.internal.model.PatchPlan;
import localgp.internal.model.ProcessModel;
import localgp.internal.partition.Regions;
import localgp.internal.predict.Emulator;
import localgp.internal.store.SavedModel;
import localgp.internal.summary.InputRole;
import localgp.internal.summary.Lengthscales;
import localgp.internal.table.scan.Names;
import localgp.settings.Kernel;
import localgp.settings.Mean;
import localgp.settings.Method;
import localgp.settings.Settings;
import localgp.settings.Transform;

/** What was given and what was chosen, and which inputs matter, for people to read. */
public final class ModelSummary {
  private static final int BAR_WIDTH = 20;
  private static final int LISTED = 8;

  private final SavedModel model;
  private final Emulator emulator;
  private final ProcessModel process;
  private final Values values;

  public ModelSummary(Training.Trained trained) {
    model = trained.saved();
    emulator = trained.indexed().emulator();
    process = model.parameters().process();
    values = process.values();
  }

  /**
   * The facts, the inputs and the choices of each response. Warnings are left to be given as such.
   */
  public static String of(Training.Trained trained, Spelling spelling) {
    List<Training.Trained> each = trained.each();
    if (each.size() == 1) {
      return new ModelSummary(trained).text(spelling);
    } else if (!trained.saved().settings().get(Settings.SHARED_KERNEL)) {
      return each.stream()
          .map(
              one ->
                  "For "
                      + one.saved().data().response()
                      + ":\n"
                      + new ModelSummary(one).text(spelling))
          .collect(joining("\n"));
    }
    int sets = trained.indexed().emulators().teams().size();
    List<String> lines = new ArrayList<>();
    lines.add(
        String.format(
            "The %d responses share a kernel%s. For %s:",
            each.size(),
            sets == 1
                ? ""
                : ", but lack or discount different rows, so each search is made "
                    + sets
                    + " times",
            trained.saved().data().response()));
    lines.add(new ModelSummary(each.get(0)).text(spelling));
    each.stream().skip(1).map(one -> new ModelSummary(one).ownFacts()).forEach(lines::add);
    return String.join("\n", lines);
  }

  /** What a response keeps to itself under a shared kernel. */
  private String ownFacts() {
    Set<String> own =
        Set.of(Parameter.VARIANCE.label(), Parameter.INTERCEPT.label(), "Bounds", "Calibration");
    return facts().entrySet().stream()
        .filter(fact -> own.contains(fact.getKey()))
        .map(fact -> fact.getKey().toLowerCase(Locale.ROOT) + " " + fact.getValue())
        .collect(joining("; ", "For " + model.data().response() + ": ", "."));
  }

  private String text(Spelling spelling) {
    List<String> lines = new ArrayList<>();
    facts()
        .forEach(
            (name, value) ->
                lines.add(String.format("  %-16s  %s", name.toLowerCase(Locale.ROOT), value)));
    lines.addAll(inputs());
    Remark.of(model).stream()
        .filter(remark -> !remark.finding().warning())
        .forEach(remark -> lines.add(remark.text(spelling)));
    emulator.features().map(ModelSummary::features).ifPresent(lines::add);
    return String.join("\n", lines);
  }

  /** Each in a few words, by its label. */
  public Map<String, String> facts() {
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put(
        "Kernel",
        values.families().stream().map(Settings.KERNEL::format).collect(joining(" + "))
            + mark("kernel"));
    for (Parameter parameter : Parameter.values()) {
      String numbers = numbers(parameter);
      if (!parameter.label().isEmpty() && !numbers.isEmpty()) {
        facts.put(parameter.label(), numbers + mark(parameter.key().replace('_', '-')));
      }
    }
    Warp warp = process.warp();
    if (warp.transform() != Transform.NONE) {
      facts.put("Transform", Settings.TRANSFORM.format(warp.transform()) + mark("transform"));
    }
    if (Double.isFinite(warp.low()) || Double.isFinite(warp.high())) {
      facts.put(
          "Bounds", Units.number(warp.low()) + " to " + Units.number(warp.high()) + mark("bounds"));
    }
    List<String> words = model.data().variables().recording().words();
    if (!words.isEmpty()) {
      facts.put(
          "Probability",
          "of " + Names.quote(words.get(1)) + ", against " + Names.quote(words.get(0)));
    }
    if (model.data().variables().noiseSd() != null) {
      facts.put("Known errors", model.data().variables().noiseSd());
    }
    Calibration calibration = emulator.calibration();
    if (calibration.measured()) {
      String tail = ", with the tails of t(" + Units.number(calibration.tail()) + ")";
      facts.put(
          "Calibration",
          "variances times "
              + calibration.summary()
              + (Double.isFinite(calibration.tail()) ? tail : ""));
    }
    facts.put("Method", method());
    for (Regions regions : model.regions()) {
      facts.put(
          "Design",
          String.format(
              "%s in %s, fitted on %s",
              Units.count(regions.rows(), "row"),
              Units.count(regions.count(), "region"),
              regions.rows() == model.data().design().rows()
                  ? "all of them"
                  : "a sample of " + Units.count(model.data().design().rows(), "row")));
    }
    return facts;
  }

  private String mark(String option) {
    return model.settings().asText().getOrDefault(option, "auto").equals("auto") ? "" : " (given)";
  }

  private String numbers(Parameter parameter) {
    List<Double> all =
        IntStream.range(0, values.kernels())
            .filter(
                k ->
                    parameter != Parameter.POWER
                        || values.families().get(k) == Kernel.POWER_EXPONENTIAL)
            .mapToObj(kernel -> values.list(parameter, kernel))
            .flatMap(List::stream)
            .toList();
    String text = listed(all.stream().map(Units::number).toList());
    return switch (parameter) {
      case VARIANCE -> emulator.calibration().local() ? "local" : text;
      case NUGGET -> process.noise().isEven() ? text : text + ", varying across the region";
      case INTERCEPT -> model.settings().get(Settings.MEAN) == Mean.ZERO ? "zero (given)" : text;
      case SLOPES -> slopes();
      default -> text;
    };
  }

  /** By input, in the user's units. Longitude and latitude have none of their own. */
  private String slopes() {
    List<Double> slopes = model.parameters().slopes();
    List<String> named =
        IntStream.range(0, slopes.size())
            .filter(input -> slopes.get(input) != 0)
            .mapToObj(
                input -> model.data().inputs().get(input) + " " + Units.number(slopes.get(input)))
            .toList();
    return listed(named);
  }

  private static String listed(List<String> items) {
    return items.stream().limit(LISTED).collect(joining(", "))
        + (items.size() > LISTED ? ", ..." : "");
  }

  private String method() {
    PatchPlan plan = model.parameters().patches();
    String name = Settings.METHOD.format(emulator.method()) + mark("method");
    String rows = Units.count(emulator.subDesignRows(), "row");
    if (emulator.method() == Method.PATCH && plan != null) {
      String patches = Units.count(emulator.cells().orElseThrow().count(), "cell");
      return (model.regions().isEmpty() ? name + ": " + patches : name)
          + ", with up to "
          + rows
          + " each"
          + (plan.adapted() ? ", adapted" : "");
    }
    return name
        + ": up to "
        + rows
        + " of "
        + Settings.CANDIDATES.format(emulator.candidates())
        + " candidates";
  }

  private static String features(FeatureSummary features) {
    return String.format(
        "The %s capture %s of the kernel, and take %s.",
        Units.count(features.count(), "feature"),
        Units.percent(features.captured()),
        Units.bytes(features.bytes()));
  }

  /** The most relevant first, with a theta for each kernel. */
  private List<String> inputs() {
    List<Double> shares = model.relevance();
    List<String> names = IntStream.range(0, shares.size()).mapToObj(this::name).toList();
    int width = Math.max(16, names.stream().mapToInt(String::length).max().orElse(0));
    String layout = "  %-" + width + "s  %-" + (15 + 11 * (values.kernels() - 1)) + "s%9s %s";
    String heading = (values.kernels() > 1 ? "theta of each" : "theta") + mark("theta");
    List<String> lines = new ArrayList<>();
    lines.add(String.format(layout, "input", heading, "relevance", ""));
    IntStream.range(0, shares.size())
        .boxed()
        .sorted(Comparator.comparingDouble(input -> -shares.get(input)))
        .forEach(
            input -> {
              InputRole role = InputRole.of(process, input);
              double share = shares.get(input);
              String bar = "#".repeat((int) Math.round(BAR_WIDTH * share));

              lines.add(
                  role.hasLengthscale()
                      ? String.format(
                          layout, names.get(input), thetas(input), Units.percent(share), bar)
                      : String.format(layout, names.get(input), role.word(), "", ""));
            });
    return lines.stream().map(String::stripTrailing).toList();
  }

  private String name(int input) {
    InputRole role = InputRole.of(process, input);
    boolean encoded = role.hasLengthscale() && role != InputRole.LINEAR;
    return model.data().inputs().get(input) + (encoded ? " (" + role.word() + ")" : "");
  }

  private String thetas(int input) {
    return Lengthscales.squared(process, input).stream().map(Units::number).collect(joining(", "));
  }
}
