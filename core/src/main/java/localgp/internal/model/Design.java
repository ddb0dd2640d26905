package localgp.internal.model;

import java.io.Serializable;
import localgp.settings.BadInputException;

/**
 * The training rows in the user's units and order, held by column. Every value is finite. The
 * arrays are shared, not copied: nobody may change them.
 */
public final class Design implements Serializable {
  private static final long serialVersionUID = 1;

  /** The most inputs that a design may have. */
  public static final int MAX_INPUTS = 256;

  private final double[][] columns;
  private final double[] response;

  private Design(double[][] columns, double[] response) {
    this.columns = columns;
    this.response = response;
  }

  /** Wraps {@code columns[input][row]} and {@code response[row]}. */
  public static Design ofColumns(double[][] columns, double[] response) {
    if (response.length == 0) {
      throw new BadInputException("The training data has no rows.");
    }
    if (columns.length < 1 || columns.length > MAX_INPUTS) {
      throw new BadInputException(
          "A model takes 1 to " + MAX_INPUTS + " inputs, but got " + columns.length + ".");
    }
    requireFinite(response, response.length, "The response");
    for (int input = 0; input < columns.length; input++) {
      requireFinite(columns[input], response.length, "Input " + input);
    }
    return new Design(columns, response);
  }

  /** Copies {@code rows[row][input]} and {@code response[row]}. */
  public static Design ofRows(double[][] rows, double[] response) {
    int inputs = rows.length == 0 ? 1 : rows[0].length;
    double[][] columns = new double[inputs][rows.length];
    for (int row = 0; row < rows.length; row++) {
      if (rows[row].length != inputs) {
        throw new BadInputException(
            "Row " + row + " has " + rows[row].length + " inputs, but row 0 has " + inputs + ".");
      }
      for (int input = 0; input < inputs; input++) {
        columns[input][row] = rows[row][input];
      }
    }
    return ofColumns(columns, response.clone());
  }

  private static void requireFinite(double[] values, int rows, String name) {
    if (values.length != rows) {
      throw new BadInputException(
          name + " has " + values.length + " rows, but the response has " + rows + ".");
    }
    for (int row = 0; row < rows; row++) {
      if (!Double.isFinite(values[row])) {
        throw new BadInputException(
            name + " is " + values[row] + " in row " + row + ". Remove or fill that row.");
      }
    }
  }

  public int rows() {
    return response.length;
  }

  public int inputs() {
    return columns.length;
  }

  public double[] column(int input) {
    return columns[input];
  }

  public double[] response() {
    return response;
  }

  /** Writes one row's inputs into {@code point}. */
  public void copyRow(int row, double[] point) {
    for (int input = 0; input < columns.length; input++) {
      point[input] = columns[input][row];
    }
  }
}
