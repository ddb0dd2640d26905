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
import java.util.stream.Stream;
import localgp.internal.table.FileTable;
import localgp.internal.table.Table;
import localgp.internal.table.scan.Names;
import localgp.internal.table.scan.Profile;
import localgp.internal.table.scan.Profile.Example;
import localgp.internal.table.source.Cell.Kind;
import localgp.internal.variable.Levels;
import localgp.internal.variable.NamedColumns;
import localgp.internal.variable.NumericColumns;
import localgp.internal.variable.Recording;
import localgp.internal.variable.Variables;
import localgp.settings.BadInputException;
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

  /**
   * Rows that are to join a model of these variables, whose responses must be written as its were.
   */
  public List<TrainingData> readLike(List<Variables> model) {
    return new TrainingTable(table, Gaps.forUpdate(settings), locations, warn)
        .read(model.stream().map(Variables::response).toList(), model.get(0).inputs(), model);
  }

  /** The same for several responses, each with the rows in which it has a value. */
  public List<TrainingData> read(List<String> responses, List<String> given) {
    return read(responses, given, List.of());
  }

  private List<TrainingData> read(
      List<String> responses, List<String> given, List<Variables> known) {
    TrainingData.requireFewEnough(given.size());
    responses.forEach(this::requireSamePositions);
    if (!(table instanceof FileTable rasters)
        || table.georeference().isEmpty()
        || table.options().strict()) {
      return readEveryRow(responses, given, known);
    }
    // Two coordinates are the fewest inputs that a raster has by default.
    SourceRows cells =
        DataCells.of(
            rasters, table.findAll(List.of(), responses), given.isEmpty() ? 2 : given.size());
    return new TrainingTable(rasters.only(cells::runs), settings, locations, warn)
        .readEveryRow(responses, given, known).stream().map(data -> data.within(cells)).toList();
  }

  /** The same columns, whose rows stay on the executors. */
  public NumberedRows leaveInPlace(List<String> responses, List<String> given) {
    TrainingData.requireFewEnough(given.size());
    responses.forEach(this::requireSamePositions);
    Chosen chosen = choose(responses, given, List.of());
    return NumberedRows.of(table, chosen.columns, chosen.each, gaps(chosen));
  }

  /**
   * The model's columns, profiled and checked.
   *
   * @param columns those that a {@link RowLayout} reads
   * @param firstGap the place of a missing value, if there is one
   */
  @SuppressWarnings("ArrayRecordComponent") // They are never compared.
  private record Chosen(int[] columns, List<Variables> each, String firstGap) {}

  private Chosen choose(List<String> responses, List<String> given, List<Variables> known) {
    List<Integer> noise = named(Settings.NOISE_SD);
    List<Integer> apart = Stream.concat(noise.stream(), named(Settings.CENSORED).stream()).toList();
    List<String> inputs = given.isEmpty() ? defaultInputs(responses, apart) : withCovariates(given);
    TrainingData.requireFewEnough(inputs.size());
    int[] modelled = table.findAll(inputs, responses);
    if (Arrays.stream(modelled).anyMatch(noise::contains)) {
      throw TrainingData.noiseRefusal(table.names().get(noise.get(0)));
    }
    int[] columns =
        IntStream.concat(Arrays.stream(modelled), apart.stream().mapToInt(at -> at)).toArray();
    requireRows(table, columns);
    List<String> names = Arrays.stream(columns).mapToObj(table.names()::get).toList();
    int width = inputs.size();
    Levels levels = levels(Arrays.copyOf(columns, width));
    String censored = apart.size() > noise.size() ? names.get(names.size() - 1) : null;
    RowLayout.requireOwnColumn(censored, names.subList(0, names.size() - 1), responses.size());
    List<Variables> each = new ArrayList<>();
    for (int at = width; at < modelled.length; at++) {
      Recording recording =
          known.isEmpty()
              ? Recording.of(table, columns[at], censored)
              : known.get(at - width).recording();
      recording.require(table, columns[at]);
      recording.requireRoomForLimits(names.get(at), table.profile(columns[at]).limits() > 0);
      each.add(
          new Variables(
              names.subList(0, width),
              names.get(at),
              noise.isEmpty() ? null : names.get(modelled.length),
              levels,
              recording));
    }
    return new Chosen(
        columns, each, check(Arrays.copyOf(columns, modelled.length + noise.size()), each));
  }

  private List<TrainingData> readEveryRow(
      List<String> responses, List<String> given, List<Variables> known) {
    Chosen chosen = choose(responses, given, known);
    Levels levels = chosen.each.get(0).levels();
    RowLayout layout = new RowLayout(chosen.each);
    double[][] values =
        TrainingColumns.of(table, chosen.columns, layout.width(), layout.reader(false));
    if (IntStream.rangeClosed(0, chosen.each.get(0).inputs().size())
        .allMatch(at -> levels.has(at) || endsWithItsTotal(values[at]))) {
      warn.accept(
          "The last row of "
              + table.label()
              + " is the sum of the others. If it is a row of totals, remove it: it is being trained on.");
    }
    return ResponseColumns.withoutGaps(values, chosen.each, gaps(chosen));
  }

  /** A raster's cells without a response are no news. */
  private Gaps gaps(Chosen chosen) {
    int width = chosen.each.get(0).inputs().size();
    boolean dated =
        Arrays.stream(chosen.columns, 0, width)
            .anyMatch(column -> table.profile(column).count(Kind.TIME) > 0);
    boolean ordinary =
        table.georeference().isPresent()
            && hasOnlyNoData(chosen.columns, width, width + chosen.each.size());
    return new Gaps(
        settings,
        chosen.firstGap,
        false,
        table.georeference().isEmpty() && !dated,
        ordinary ? unsaid -> {} : gaps -> warn.accept(gaps.toString()));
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

  private List<String> defaultInputs(List<String> responses, List<Integer> apart) {
    Set<Integer> others = new HashSet<>(apart);
    responses.forEach(response -> others.add(table.find(response, "the response")));
    Set<Integer> declared = new HashSet<>();
    NamedColumns.OF_INPUTS.forEach(setting -> declared.addAll(named(setting)));
    return DefaultInputs.choose(table, others, declared, locations, warn);
  }

  private List<String> withCovariates(List<String> given) {
    List<Integer> taken = Arrays.stream(table.find(given, null)).boxed().toList();
    List<String> inputs = new ArrayList<>(given);
    NamedColumns.APART.stream()
        .flatMap(setting -> named(setting).stream())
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
  private String check(int[] columns, List<Variables> each) {
    Variables variables = each.get(0);
    int width = variables.inputs().size();
    Levels levels = variables.levels();
    String firstGap = "";
    for (int at = columns.length - 1; at >= 0; at--) {
      if (!levels.has(at) && (at < width || at >= width + each.size())) {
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
