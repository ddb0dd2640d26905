package localgp.internal.variable;

import java.io.Serializable;
import localgp.internal.table.Table;
import localgp.internal.table.source.Cell;
import localgp.internal.table.source.RowCells;

/**
 * A response among locations, as it is scored or kept. Only what was measured counts.
 *
 * @param sides the position of the locations' own column of sides, or -1
 */
public record ResponseColumn(Recording recording, int column, int sides) implements Serializable {
  public static ResponseColumn of(Table table, Variables variables) {
    Recording recording = variables.recording();
    String sides = recording.declared() ? recording.sides() : null;
    return new ResponseColumn(
        recording,
        table.find(variables.response(), "the response"),
        sides != null && table.has(sides) ? table.find(sides, "the sides") : -1);
  }

  /** From a row with all the table's columns. NaN stands for a limit, and for what is missing. */
  public double read(RowCells row, Cell cell) {
    if (sides >= 0) {
      row.read(sides, cell);
      if (Recording.side(0, cell.number()) != 0) {
        return Double.NaN;
      }
    }
    row.read(column, cell);
    return cell.side() == 0 ? recording.number(cell, () -> row.value(column)) : Double.NaN;
  }
}
