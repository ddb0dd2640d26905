package localgp.internal.bridge;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import localgp.internal.engine.Training;
import localgp.internal.table.scan.Names;
import localgp.internal.table.source.Cell;
import localgp.internal.training.Gaps;
import localgp.internal.training.ResponseColumns;
import localgp.internal.training.RowLayout;
import localgp.internal.variable.Levels;
import localgp.internal.variable.NamedColumns;
import localgp.internal.variable.Recording;
import localgp.internal.variable.Variables;
import localgp.settings.BadInputException;
import localgp.settings.Message;
import localgp.settings.Setting;
import localgp.settings.Settings;
import org.jspecify.annotations.Nullable;

/**
 * An estimator's X and y. Every column of X is an input, but for those of known errors and sides.
 */
record GivenTable(List<GivenColumn> x, List<GivenColumn> y) {
  /** For an update, {@code known} has the model's variables. */
  Training training(Settings given, List<Variables> known, boolean strict, Consumer<Message> warn) {
    Training.check(given);
    String noiseSd = named(given, Settings.NOISE_SD);
    String censored = named(given, Settings.CENSORED);
    RowLayout.requireOwnColumn(censored, Stream.ofNullable(noiseSd).toList(), y.size());
    List<GivenColumn> apart =
        Stream.of(noiseSd, censored)
            .flatMap(name -> x.stream().filter(column -> column.name().equals(name)))
            .toList();
    List<GivenColumn> inputs = x.stream().filter(column -> !apart.contains(column)).toList();
    List<String> names = names(inputs);
    List<String> declared = NamedColumns.in(given, Settings.CATEGORIES, names);
    Levels levels = levels(inputs, declared);
    List<Variables> each = new ArrayList<>();
    for (GivenColumn column : y) {
      Recording recording =
          known.isEmpty() ? column.recording(censored) : known.get(each.size()).recording();
      column.require(recording);
      each.add(new Variables(names, column.name(), noiseSd, levels, recording));
    }
    apart.forEach(column -> column.require(Recording.PLAIN));
    String categories =
        Stream.concat(
                declared.stream(),
                inputs.stream().filter(GivenColumn::categorical).map(GivenColumn::name))
            .map(name -> name.replace(",", "\\,"))
            .collect(joining(","));
    Settings settings = categories.isEmpty() ? given : given.with(Settings.CATEGORIES, categories);
    double[][] values = values(Stream.of(inputs, y, apart).flatMap(List::stream).toList(), each);
    Gaps gaps = new Gaps(known.isEmpty() ? settings : Gaps.forUpdate(settings), strict, warn);
    return Training.of(
        ResponseColumns.withoutGaps(values, each, gaps), settings, "arrays in Python");
  }

  private static double[][] values(List<GivenColumn> columns, List<Variables> each) {
    RowLayout layout = new RowLayout(each);
    int inputs = each.get(0).inputs().size();
    int rows = columns.get(0).rows();
    double[][] values = new double[layout.width()][];
    Arrays.setAll(
        values,
        at -> at < inputs ? columns.get(at).as(at, each.get(0).levels()) : new double[rows]);
    double[] own = new double[values.length];
    Cell cell = new Cell();
    for (int row = 0; row < rows; row++) {
      int current = row;
      layout.readResponses(column -> columns.get(column).value(current), cell, own);
      for (int at = inputs; at < own.length; at++) {
        values[at][row] = own[at];
      }
    }
    return values;
  }

  private @Nullable String named(Settings given, Setting<String> setting) {
    List<String> names = names(x);
    for (String name : NamedColumns.in(given, setting, names)) {
      if (!names.contains(name)) {
        throw BadInputException.of(
            "%s names %s, which is not among the columns of X: %s.",
            setting, Names.quote(name), Names.list(names));
      }
    }
    return NamedColumns.in(given, setting, names).stream().findAny().orElse(null);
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
