package localgp.internal.training;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import localgp.internal.table.FileTable;
import localgp.internal.table.Table;
import localgp.internal.table.scan.Names;
import localgp.internal.table.scan.Profile;
import localgp.internal.table.scan.Profile.Example;
import localgp.internal.table.source.Cell.Kind;
import localgp.internal.variable.Levels;
import localgp.internal.variable.NamedColumns;
import localgp.internal.variable.NumericColumns;
import localgp.internal.variable.Variables;
import localgp.settings.BadInputException;
import localgp.settings.Message;
import localgp.settings.Setting;
import localgp.settings.Settings;
import org.jspecify.annotations.Nullable;

/**
 * Finds, checks and reads the columns of a user's table that a model is made of.
 *
 * @param locations where predictions are wanted, if that is known
 */
public record TrainingTable(
    Table table, Settings settings, @Nullable Table locations, Consumer<String> warn) {

  /** With no inputs given, they are the numeric columns that the locations also have. */
  public TrainingData read(String response, List<String> given) {
    return read(List.of(response), given).get(0);
  }

  /** The same for several responses, each with the rows in which it has a value. */
  public List<TrainingData> read(List<String> responses, List<String> given) {
    TrainingData.requireFewEnough(given.size());
    responses.forEach(this::requireSamePositions);
    if (!(table instanceof FileTable rasters)
        || table.georeference().isEmpty()
        || table.options().strict()) {
      return readEveryRow(responses, given);
    }
    // Two coordinates are the fewest inputs that a raster has by default.
    SourceRows cells =
        DataCells.of(
            rasters, table.findAll(List.of(), responses), given.isEmpty() ? 2 : given.size());
    return new TrainingTable(rasters.only(cells::runs), settings, locations, warn)
        .readEveryRow(responses, given).stream().map(data -> data.within(cells)).toList();
  }

  /** The same columns, whose rows stay on the executors. */
  public NumberedRows leaveInPlace(List<String> responses, List<String> given) {
    TrainingData.requireFewEnough(given.size());
    responses.forEach(this::requireSamePositions);
    Chosen chosen = choose(responses, given);
    return NumberedRows.of(table, chosen.columns, chosen.each, chosen.firstGap, warnOfGaps(chosen));
  }

  /**
   * The model's columns, profiled and checked.
   *
   * @param columns the inputs, the responses, and any known errors
   * @param firstGap the place of a missing value, if there is one
   */
  @SuppressWarnings("ArrayRecordComponent") // They are never compared.
  private record Chosen(int[] columns, List<Variables> each, String firstGap) {}

  private Chosen choose(List<String> responses, List<String> given) {
    List<Integer> noise = named(Settings.NOISE_SD);
    List<String> inputs = given.isEmpty() ? defaultInputs(responses, noise) : withCovariates(given);
    TrainingData.requireFewEnough(inputs.size());
    int[] modelled = table.findAll(inputs, responses);
    if (Arrays.stream(modelled).anyMatch(noise::contains)) {
      throw TrainingData.noiseRefusal(table.names().get(noise.get(0)));
    }
    int[] columns =
        IntStream.concat(Arrays.stream(modelled), noise.stream().mapToInt(at -> at)).toArray();
    requireRows(table, columns);
    List<String> names = Arrays.stream(columns).mapToObj(table.names()::get).toList();
    int width = inputs.size();
    Levels levels = levels(Arrays.copyOf(columns, width));
    List<Variables> each =
        names.subList(width, modelled.length).stream()
            .map(
                response ->
                    new Variables(
                        names.subList(0, width),
                        response,
                        noise.isEmpty() ? null : names.get(modelled.length),
                        levels))
            .toList();
    return new Chosen(columns, each, check(columns, each.get(0)));
  }

  private List<TrainingData> readEveryRow(List<String> responses, List<String> given) {
    Chosen chosen = choose(responses, given);
    Levels levels = chosen.each.get(0).levels();
    double[][] values = TrainingColumns.of(table, chosen.columns, levels);
    if (IntStream.rangeClosed(0, chosen.each.get(0).inputs().size())
        .allMatch(at -> levels.has(at) || endsWithItsTotal(values[at]))) {
      warn.accept(
          "The last row of "
              + table.label()
              + " is the sum of the others. If it is a row of totals, remove it: it is being trained on.");
    }
    return ResponseColumns.withoutGaps(
        values, chosen.each, chosen.firstGap, false, warnOfGaps(chosen));
  }

  /** A raster's cells without a response are no news. */
  private Consumer<Message> warnOfGaps(Chosen chosen) {
    int width = chosen.each.get(0).inputs().size();
    boolean ordinary =
        table.georeference().isPresent()
            && hasOnlyNoData(chosen.columns, width, width + chosen.each.size());
    return ordinary ? unsaid -> {} : gaps -> warn.accept(gaps.toString());
  }

  /** Whether the only gaps are missing responses, which are the columns between two positions. */
  private boolean hasOnlyNoData(int[] columns, int from, int to) {
    return IntStream.range(0, columns.length)
        .allMatch(
            at -> {
              Profile profile = table.profile(columns[at]);
              return (at >= from && at < to) ? !profile.hasInfinity() : profile.gap() == null;
            });
  }

  private List<Integer> named(Setting<String> setting) {
    return NamedColumns.in(settings, setting, table.names()).stream()
        .map(name -> table.find(name, setting.toString()))
        .toList();
  }

  private List<String> defaultInputs(List<String> responses, List<Integer> noise) {
    Set<Integer> others = new HashSet<>(noise);
    responses.forEach(response -> others.add(table.find(response, "the response")));
    Set<Integer> declared = new HashSet<>();
    NamedColumns.OF_INPUTS.forEach(setting -> declared.addAll(named(setting)));
    return DefaultInputs.choose(table, others, declared, locations, warn);
  }

  private List<String> withCovariates(List<String> given) {
    List<Integer> taken = Arrays.stream(table.find(given, null)).boxed().toList();
    List<String> inputs = new ArrayList<>(given);
    named(Settings.COVARIATES).stream()
        .distinct()
        .filter(column -> !taken.contains(column))
        .forEach(column -> inputs.add(table.names().get(column)));
    return inputs;
  }

  /** Of the inputs that hold words. Text that is meant as numbers is left to be refused. */
  private Levels levels(int[] inputs) {
    List<Integer> declared = named(Settings.CATEGORIES);
    Map<Integer, List<String>> byInput = new HashMap<>();
    for (int input = 0; input < inputs.length; input++) {
      int column = inputs[input];
      boolean asked = declared.contains(column) && table.profile(column).count(Kind.TEXT) > 0;
      if (asked || NumericColumns.holdsWords(table, column)) {
        List<String> levels = Levels.distinct(table, column);
        if (asked || !Levels.areNumbers(levels)) {
          Levels.requireFewEnough(table.names().get(column), levels);
          byInput.put(input, List.copyOf(levels));
        } else {
          NumericColumns.require(table, column, " If it holds levels, name it in --categories.");
        }
      }
    }
    return new Levels(byInput);
  }

  /** Refuses what cannot be read, and returns the place of a missing value, if there is one. */
  private String check(int[] columns, Variables variables) {
    Levels levels = variables.levels();
    String firstGap = "";
    for (int at = columns.length - 1; at >= 0; at--) {
      if (!levels.has(at)) {
        NumericColumns.require(table, columns[at], "");
      }
      Example gap = table.profile(columns[at]).gap();
      if (gap != null) {
        firstGap = "column " + Names.quote(table.names().get(columns[at])) + " of " + gap.place();
      }
    }
    if (table.options().strict() && !firstGap.isEmpty()) {
      throw TrainingData.strictRefusal(firstGap);
    }
    if (locations != null) {
      levels.requireTextIn(locations, variables.inputs());
      int[] located = locations.find(variables.inputs(), null);
      locations.profileAll();
      for (int at = 0; at < located.length; at++) {
        if (!levels.has(at)) {
          NumericColumns.requireSameUnits(table, columns[at], locations, located[at]);
        }
      }
    }
    return firstGap;
  }

  /**
   * Whether the last value is the sum of three or more others, as far as a spreadsheet shows it.
   */
  private static boolean endsWithItsTotal(double[] column) {
    int others = column.length - 1;
    double sum = Arrays.stream(column, 0, others).filter(Double::isFinite).sum();
    return others >= 3 && Math.abs(column[others] - sum) < 1e-3 * Math.abs(sum);
  }

  /** Makes the pass that profiles the given columns, and refuses a table without rows. */
  static void requireRows(Table table, int[] columns) {
    if (table.count(columns) == 0) {
      throw new BadInputException(table.label() + " has a header, but no rows to train on.");
    }
  }

  /**
   * Columns that are known only by position shift if one before them, the response, is left out.
   */
  private void requireSamePositions(String response) {
    if (locations != null
        && locations.positional()
        && locations.has(response)
        && locations.names().size() < table.names().size()) {
      throw new BadInputException(
          String.format(
              "%s has no header and fewer columns than %s, whose response is not its last, so its columns cannot be told apart. Give it a header line.",
              locations.label(), table.label()));
    }
  }
}
