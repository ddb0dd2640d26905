package localgp.internal.table;

import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;
import localgp.internal.model.Design;
import localgp.internal.table.scan.Names;
import localgp.internal.table.scan.Profile.Example;
import localgp.settings.BadInputException;
import localgp.settings.Message;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;

/** The training rows on the driver, less those with a missing or infinite value. */
public record TrainingData(
    Design design, List<String> inputs, String response, SourceRows sourceRows)
    implements Serializable {

  /** From the inputs' values and names, each followed by the response's. */
  public static TrainingData of(double[][] values, List<String> names, SourceRows sourceRows) {
    int width = values.length - 1;
    Design design =
        Design.ofColumns(Arrays.copyOf(values, width), values[width])
            .named(names.subList(0, width));
    return new TrainingData(
        design, List.copyOf(names.subList(0, width)), names.get(width), sourceRows);
  }

  /**
   * Reads a table.
   *
   * @param inputsOrEmpty the inputs; by default, the numeric columns that the locations also have
   * @param locations where predictions are wanted, if that is known
   */
  public static TrainingData load(
      Table table,
      String response,
      List<String> inputsOrEmpty,
      @Nullable Table locations,
      Consumer<String> warn) {
    requireFewEnough(inputsOrEmpty.size());
    if (locations != null) {
      requireSamePositions(table, response, locations);
    }
    List<String> inputs = inputsOrEmpty;
    if (inputs.isEmpty()) {
      inputs = DefaultInputs.choose(table, table.find(response, "the response"), locations, warn);
      requireFewEnough(inputs.size());
    }
    int[] columns = table.find(inputs, response);
    int[] located = locations == null ? new int[0] : locations.find(inputs, null);
    requireRows(table, columns);
    List<String> names = Arrays.stream(columns).mapToObj(table.names()::get).toList();
    String firstGap = "";
    for (int at = columns.length - 1; at >= 0; at--) {
      NumericColumns.require(table, columns[at], "");
      Example gap = table.profile(columns[at]).gap();
      if (gap != null) {
        firstGap = "column " + Names.quote(names.get(at)) + " of " + gap.place();
      }
    }
    if (table.options().strict() && !firstGap.isEmpty()) {
      throw strictRefusal(firstGap);
    }
    for (int at = 0; locations != null && at < located.length; at++) {
      locations.profileAll();
      NumericColumns.requireSameUnits(table, columns[at], locations, located[at]);
    }
    double[][] values = TrainingColumns.of(table, columns);
    if (Arrays.stream(values).allMatch(TrainingData::endsWithItsTotal)) {
      warn.accept(
          "The last row of "
              + table.label()
              + " is the sum of the others. If it is a row of totals, remove it: it is being trained on.");
    }
    return withoutGaps(values, names, firstGap, false, gaps -> warn.accept(gaps.toString()));
  }

  /**
   * Whether the last value is the sum of three or more others, as far as a spreadsheet shows it.
   */
  private static boolean endsWithItsTotal(double[] column) {
    int others = column.length - 1;
    double sum = Arrays.stream(column, 0, others).filter(Double::isFinite).sum();
    return others >= 3 && Math.abs(column[others] - sum) < 1e-3 * Math.abs(sum);
  }

  /** Reads a caller's rows, each its inputs and then its response. They are computed once. */
  public static TrainingData load(
      JavaRDD<double[]> rows,
      List<String> inputs,
      String response,
      boolean strict,
      Consumer<Message> warn) {
    requireFewEnough(inputs.size());
    List<String> names = new ArrayList<>(inputs);
    names.add(response);
    return withoutGaps(TrainingColumns.of(rows, names.size()), names, "", strict, warn);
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
  private static void requireSamePositions(Table table, String response, Table locations) {
    if (locations.positional()
        && locations.has(response)
        && locations.names().size() < table.names().size()) {
      throw new BadInputException(
          String.format(
              "%s has no header and fewer columns than %s, whose response is not its last, so its columns cannot be told apart. Give it a header line.",
              locations.label(), table.label()));
    }
  }

  private static void requireFewEnough(int inputs) {
    if (inputs > Design.MAX_INPUTS) {
      throw BadInputException.of(
          "There are %s inputs, above the limit of %s. Choose fewer with {inputs}.",
          inputs, Design.MAX_INPUTS);
    }
  }

  private static BadInputException strictRefusal(String place) {
    return BadInputException.of(
        "There is a missing or infinite value in %s. Fill it, or leave out {strict} to drop such"
            + " rows.",
        place);
  }

  private static TrainingData withoutGaps(
      double[][] values,
      List<String> names,
      String knownGap,
      boolean strict,
      Consumer<Message> warn) {
    int rows = values[0].length;
    BitSet dropped = new BitSet();
    String example = knownGap;
    for (int column = 0; column < values.length; column++) {
      int gaps = 0;
      for (int row = 0; row < rows; row++) {
        if (!Double.isFinite(values[column][row])) {
          dropped.set(row);
          gaps++;
          if (example.isEmpty()) {
            example = "column " + Names.quote(names.get(column)) + " of row " + (row + 1);
          }
        }
      }
      if (gaps == rows && rows > 0) {
        throw new BadInputException(
            "Column " + Names.quote(names.get(column)) + " has no finite value to train on.");
      }
    }
    int count = dropped.cardinality();
    if (count > 0) {
      if (strict) {
        throw strictRefusal(example);
      } else if (count == rows) {
        throw new BadInputException(
            "Every training row has a missing or infinite value, as in " + example + ".");
      }
      warn.accept(
          Message.of(
              "Dropped %,d of %,d training rows for a missing or infinite value, as in %s. {strict}"
                  + " refuses such rows.",
              count, rows, example));
      Arrays.setAll(values, column -> compact(values[column], dropped));
    }
    return of(values, names, SourceRows.skipping(dropped.stream().toArray()));
  }

  private static double[] compact(double[] column, BitSet dropped) {
    double[] kept = new double[column.length - dropped.cardinality()];
    for (int at = 0, row = dropped.nextClearBit(0); at < kept.length; at++) {
      kept[at] = column[row];
      row = dropped.nextClearBit(row + 1);
    }
    return kept;
  }

  public int droppedRows() {
    return sourceRows.dropped();
  }

  /** The position in the table, from 0, of a row of the design. */
  public int sourceRow(int designRow) {
    return sourceRows.of(designRow);
  }

  /**
   * A SHA-256 of the design's values, whatever files they came from: each input and then the
   * response, as little-endian doubles.
   */
  public String contentHash() {
    MessageDigest digest = DigestUtils.getSha256Digest();
    ByteBuffer bytes = ByteBuffer.allocate(1 << 16).order(ByteOrder.LITTLE_ENDIAN);
    int step = bytes.capacity() / Double.BYTES;
    for (int column = 0; column <= design.inputs(); column++) {
      double[] values = column < design.inputs() ? design.column(column) : design.response();
      for (int done = 0, count; done < values.length; done += count) {
        count = Math.min(step, values.length - done);
        bytes.asDoubleBuffer().put(values, done, count);
        digest.update(bytes.array(), 0, count * Double.BYTES);
      }
    }
    return HexFormat.of().formatHex(digest.digest());
  }
}
