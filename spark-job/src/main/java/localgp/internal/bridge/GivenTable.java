package localgp.internal.bridge;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import localgp.internal.engine.Training;
import localgp.internal.table.scan.Names;
import localgp.internal.training.ResponseColumns;
import localgp.internal.variable.Levels;
import localgp.internal.variable.NamedColumns;
import localgp.internal.variable.Variables;
import localgp.settings.BadInputException;
import localgp.settings.Message;
import localgp.settings.Settings;
import org.jspecify.annotations.Nullable;

/** An estimator's X and y. Every column of X is an input, but for that of the known errors. */
record GivenTable(List<GivenColumn> x, List<GivenColumn> y) {
  Training training(Settings given, boolean strict, Consumer<Message> warn) {
    Training.check(given);
    String noiseSd = noiseSd(given);
    List<GivenColumn> inputs = x.stream().filter(column -> !column.name().equals(noiseSd)).toList();
    List<String> names = names(inputs);
    List<String> declared = NamedColumns.in(given, Settings.CATEGORIES, names);
    Levels levels = levels(inputs, declared);

    List<double[]> values = new ArrayList<>();
    inputs.forEach(column -> values.add(column.as(values.size(), levels)));
    Stream.concat(y.stream(), x.stream().filter(column -> column.name().equals(noiseSd)))
        .forEach(column -> values.add(column.numbers()));
    List<Variables> each =
        y.stream().map(column -> new Variables(names, column.name(), noiseSd, levels)).toList();
    String categories =
        Stream.concat(
                declared.stream(),
                inputs.stream().filter(GivenColumn::categorical).map(GivenColumn::name))
            .map(name -> name.replace(",", "\\,"))
            .collect(joining(","));
    return Training.of(
        ResponseColumns.withoutGaps(values.toArray(double[][]::new), each, "", strict, warn),
        categories.isEmpty() ? given : given.with(Settings.CATEGORIES, categories),
        "arrays in Python");
  }

  private @Nullable String noiseSd(Settings given) {
    List<String> names = names(x);
    for (String name : NamedColumns.in(given, Settings.NOISE_SD, names)) {
      if (!names.contains(name)) {
        throw BadInputException.of(
            "{noise-sd} names %s, which is not among the columns of X: %s.",
            Names.quote(name), Names.list(names));
      }
    }
    return NamedColumns.in(given, Settings.NOISE_SD, names).stream().findAny().orElse(null);
  }

  private static List<String> names(List<GivenColumn> columns) {
    return columns.stream().map(GivenColumn::name).toList();
  }

  private static Levels levels(List<GivenColumn> inputs, List<String> declared) {
    Map<Integer, List<String>> byInput = new HashMap<>();
    for (GivenColumn column : inputs) {
      column
          .levels(declared.contains(column.name()))
          .ifPresent(levels -> byInput.put(inputs.indexOf(column), levels));
    }
    return new Levels(byInput);
  }
}
