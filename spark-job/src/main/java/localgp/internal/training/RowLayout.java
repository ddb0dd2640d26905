package localgp.internal.training;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import localgp.internal.table.scan.Names;
import localgp.internal.table.source.Cell;
import localgp.internal.table.source.RowCells;
import localgp.internal.table.source.RowReader;
import localgp.internal.variable.Levels;
import localgp.internal.variable.Recording;
import localgp.internal.variable.Variables;
import localgp.settings.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * Makes the values of the {@link ResponseColumns#names} of a row as the user has it: the inputs,
 * the responses, any known errors, and any column that {@link Settings#CENSORED} names.
 */
public final class RowLayout implements Serializable {
  private static final long serialVersionUID = 1;

  private final List<Variables> each;
  private final int inputs;
  private final int numbers;
  private final int width;

  /** By response, the place of its sides, or -1. */
  private final int[] sides;

  public RowLayout(List<Variables> each) {
    this.each = List.copyOf(each);
    inputs = each.get(0).inputs().size();
    numbers = inputs + each.size() + (each.get(0).noiseSd() == null ? 0 : 1);
    width = ResponseColumns.names(each).size();
    sides = new int[each.size()];
    Arrays.setAll(
        sides,
        at ->
            each.get(at).recording().sides() == null
                ? -1
                : Arrays.stream(ResponseColumns.places(each, at)).max().orElseThrow());
  }

  public int width() {
    return width;
  }

  /** Refuses a column of sides that has another part too, or would be that of several responses. */
  public static void requireOwnColumn(
      @Nullable String censored, List<String> others, int responses) {
    if (censored != null && others.contains(censored)) {
      throw BadInputException.of(
          "Column %s is {censored}, so it cannot be an input or the response.",
          Names.quote(censored));
    } else if (censored != null && responses > 1) {
      throw BadInputException.of(
          "{censored} is of one response. With several, write each limit in its place, as in <0.3.");
    }
  }

  /** Fills in all but the inputs. */
  public void readResponses(RowCells source, Cell cell, double[] row) {
    for (int at = inputs; at < numbers; at++) {
      int column = at;
      int response = at - inputs;
      source.read(column, cell);
      row[at] =
          response < sides.length
              ? each.get(response).recording().number(cell, () -> source.value(column))
              : cell.number();
      if (response < sides.length && sides[response] >= 0) {
        row[sides[response]] = Recording.side(cell.side(), declared(source, cell, response));
      }
    }
  }

  private double declared(RowCells source, Cell cell, int response) {
    if (!each.get(response).recording().declared()) {
      return 0;
    }
    source.read(numbers, cell);
    // True could mean either side, and in some programs means the one that 1 does not.
    if (cell.kind() != Cell.Kind.MISSING
        && (cell.kind() == Cell.Kind.BOOLEAN || cell.number() != Math.signum(cell.number()))) {
      throw BadInputException.of(
          "The column of {censored} holds %s, but must hold -1 for below, 1 for above, and 0 for measured.",
          Names.quote(String.valueOf(source.value(numbers))));
    }
    return cell.number();
  }

  /**
   * For a table whose columns were opened in that order. A {@code numbered} row ends with its
   * position.
   */
  RowReader<double[]> reader(boolean numbered) {
    Levels levels = each.get(0).levels();
    return (cursor, cell, rowIndex) -> {
      double[] row = new double[numbered ? width + 1 : width];
      for (int input = 0; input < inputs; input++) {
        row[input] = levels.read(input, cursor, input, cell);
      }
      readResponses(cursor, cell, row);
      if (numbered) {
        row[width] = (double) rowIndex;
      }
      return row;
    };
  }
}
