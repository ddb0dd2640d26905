package localgp.internal.update;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import localgp.internal.holdout.Groups;
import localgp.internal.input.Category;
import localgp.internal.input.Encoding;
import localgp.internal.input.InputMap;
import localgp.internal.input.LineLabel;
import localgp.internal.model.Design;
import localgp.internal.model.ProcessModel;

/** Gives a process the levels and the survey lines of rows that it was not fitted on. */
public final class Labels {
  private Labels() {}

  /** With the levels that the rows bring. */
  public static ProcessModel withLevels(ProcessModel process, Design rows) {
    return mapped(
        process,
        encoding ->
            encoding instanceof Category category
                ? category.knowing(rows.column(category.input()))
                : encoding);
  }

  /**
   * With lines for the rows of a design from {@code first} on. They are not taken for any earlier
   * line, and a row that lies on none is a line by itself.
   */
  static ProcessModel withLines(ProcessModel process, Design design, int first) {
    return mapped(
        process,
        encoding -> {
          if (!(encoding instanceof LineLabel lines)) {
            return encoding;
          }
          Groups groups = Groups.recognise(design, process.inputs());
          int[] old = IntStream.range(0, first).map(row -> labelOf(lines, row)).toArray();
          int next = Arrays.stream(old).max().orElse(-1) + 1;
          Map<Integer, Integer> numbers = new HashMap<>();
          int[] labels = Arrays.copyOf(old, design.rows());
          for (int row = first; row < labels.length; row++) {
            int line = groups.any() ? groups.label(row) : row;
            numbers.putIfAbsent(line, next + numbers.size());
            labels[row] = numbers.getOrDefault(line, next);
          }
          return new LineLabel(labels);
        });
  }

  /** For a design that is made of these rows. */
  static ProcessModel selecting(ProcessModel process, int[] rows) {
    return mapped(
        process,
        encoding ->
            encoding instanceof LineLabel lines
                ? new LineLabel(Arrays.stream(rows).map(row -> labelOf(lines, row)).toArray())
                : encoding);
  }

  private static int labelOf(LineLabel lines, int row) {
    double[] label = new double[1];
    lines.applyToRow(row, label, label, 0);
    return (int) label[0];
  }

  private static ProcessModel mapped(ProcessModel process, UnaryOperator<Encoding> change) {
    UnaryOperator<InputMap> each =
        map -> new InputMap(map.encodings().stream().map(change).toList());
    return process
        .withMaps(each.apply(process.inputs()), each.apply(process.terms()))
        .withOwnInputs(process.ownInputs().stream().map(each).toList());
  }
}
