package localgp.internal.training;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import localgp.internal.table.scan.Names;
import localgp.internal.update.Update;
import localgp.internal.variable.Levels;
import localgp.internal.variable.Variables;
import localgp.settings.BadInputException;

/** Rows that were read by themselves, in the terms of a model that they are to join. */
public final class NewRows {
  private NewRows() {}

  /**
   * With the model's names, and its codes for the levels, to which any new ones are added. Both
   * lists are by response.
   */
  public static List<TrainingData> like(List<TrainingData> model, List<TrainingData> brought) {
    Levels levels = levels(model.get(0), brought);
    List<TrainingData> each = new ArrayList<>();
    for (TrainingData data : brought) {
      Variables old = model.get(each.size()).variables();
      double[][] columns = data.columns().toArray(double[][]::new);
      for (int input : levels.byInput().keySet()) {
        Map<Double, Double> codes = new HashMap<>();
        columns[input] =
            Arrays.stream(columns[input])
                .map(
                    own ->
                        codes.computeIfAbsent(own, v -> levels.code(input, level(data, input, v))))
                .toArray();
      }
      Variables variables =
          new Variables(old.inputs(), old.response(), old.noiseSd(), levels, old.recording());
      each.add(TrainingData.of(columns, variables, data.sourceRows()));
    }
    return each;
  }

  private static Levels levels(TrainingData model, List<TrainingData> brought) {
    Map<Integer, List<String>> byInput = new HashMap<>();
    for (int at = 0; at < model.inputs().size(); at++) {
      int input = at;
      String name = model.inputs().get(input);
      if (model.levels().has(input)) {
        Stream<String> found =
            brought.stream()
                .flatMap(
                    data ->
                        Arrays.stream(data.design().column(input))
                            .distinct()
                            .mapToObj(value -> level(data, input, value)));
        List<String> all =
            Stream.concat(model.levels().of(input).stream(), found.sorted()).distinct().toList();
        Levels.requireFewEnough(name, all);
        byInput.put(input, all);
      } else if (brought.get(0).levels().has(input)) {
        throw BadInputException.of(
            "The model's input %s is a number, but the new rows hold text, such as %s.",
            Names.quote(name),
            Names.list(brought.get(0).levels().of(input).stream().limit(3).toList()));
      }
    }
    return new Levels(byInput);
  }

  /** A few rows may have only levels that read as numbers. */
  private static String level(TrainingData data, int input, double value) {
    return data.levels().has(input)
        ? data.levels().of(input).get((int) value)
        : Levels.level(value);
  }

  /**
   * The old rows, and those that were kept of the new. The new table counts as the continuation of
   * the old one.
   */
  public static TrainingData joined(TrainingData old, TrainingData brought, Update update) {
    int before = old.design().rows() + old.droppedRows();
    int rows = Math.addExact(before, brought.design().rows() + brought.droppedRows());
    IntStream kept =
        IntStream.concat(
            IntStream.range(0, old.design().rows()).map(old::sourceRow),
            Arrays.stream(update.kept()).map(row -> before + brought.sourceRow(row)));
    return new TrainingData(update.design(), brought.variables(), SourceRows.keeping(kept, rows));
  }
}
