package localgp.internal.training;

import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;
import localgp.internal.model.Design;
import localgp.internal.table.scan.Names;
import localgp.internal.variable.Levels;
import localgp.internal.variable.NamedColumns;
import localgp.internal.variable.Variables;
import localgp.settings.BadInputException;
import localgp.settings.Message;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.spark.api.java.JavaRDD;

/** The training rows on the driver, less those with a missing or infinite value. */
public record TrainingData(Design design, Variables variables, SourceRows sourceRows)
    implements Serializable {

  /** From a column of values for each of the variables' names. */
  public static TrainingData of(double[][] values, Variables variables, SourceRows sourceRows) {
    int width = variables.inputs().size();
    Design design =
        Design.ofColumns(Arrays.copyOf(values, width), values[width])
            .named(variables.inputs().stream().map(NamedColumns::key).toList())
            .labelled(variables.levels().byInput());
    design = variables.noiseSd() == null ? design : design.withNoiseSd(values[width + 1]);
    design =
        variables.recording().sides() == null
            ? design
            : design.withSides(values[variables.names().size() - 1]);
    return new TrainingData(design, variables, sourceRows);
  }

  /**
   * Reads a caller's rows, each with a value for each of the {@link ResponseColumns#names}, once.
   */
  public static List<TrainingData> load(JavaRDD<double[]> rows, List<Variables> each, Gaps gaps) {
    requireFewEnough(each.get(0).inputs().size());
    return ResponseColumns.withoutGaps(
        TrainingColumns.of(rows, ResponseColumns.names(each).size()), each, gaps);
  }

  /** For a column of known errors that has another part too. */
  public static BadInputException noiseRefusal(String column) {
    return BadInputException.of(
        "Column %s is the {noise-sd}, so it cannot be an input or the response.",
        Names.quote(column));
  }

  static void requireFewEnough(int inputs) {
    if (inputs > Design.MAX_INPUTS) {
      throw BadInputException.of(
          "There are %s inputs, above the limit of %s. Choose fewer with {inputs}.",
          inputs, Design.MAX_INPUTS);
    }
  }

  static BadInputException strictRefusal(String place) {
    return BadInputException.of(
        "There is a missing or infinite value in %s. Fill it, or leave out {strict} to drop such"
            + " rows.",
        place);
  }

  static TrainingData withoutGaps(
      double[][] values,
      Variables variables,
      String knownGap,
      boolean strict,
      Consumer<Message> warn) {
    List<String> names = variables.names();
    if (variables.noiseSd() != null) {
      requireDeviations(values[variables.inputs().size() + 1], variables.noiseSd());
    }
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
            example = place(names.get(column), row);
          }
        }
      }
      if (gaps == rows && rows > 0) {
        throw noValue(names.get(column));
      }
    }
    int count = dropped.cardinality();
    if (count > 0) {
      drop(count, rows, example, strict, warn);
      Arrays.setAll(values, column -> compact(values[column], dropped));
    }
    return of(values, variables, SourceRows.skipping(dropped.stream().toArray()));
  }

  private static void requireDeviations(double[] column, String name) {
    for (int row = 0; row < column.length; row++) {
      if (column[row] < 0 && Double.isFinite(column[row])) {
        throw negativeDeviation(name, row, column[row]);
      }
    }
  }

  static BadInputException negativeDeviation(String column, long row, double value) {
    return BadInputException.of(
        "Column %s is the {noise-sd}, but row %d has %s, and a standard deviation cannot be"
            + " negative. If that stands for no value, see {missing}.",
        Names.quote(column), row + 1, value);
  }

  static BadInputException noValue(String column) {
    return new BadInputException(
        "Column " + Names.quote(column) + " has no finite value to train on.");
  }

  static String place(String column, long row) {
    return "column " + Names.quote(column) + " of row " + (row + 1);
  }

  /** Warns of so many dropped rows, or refuses them. The example is the place of a gap. */
  static void drop(long count, long rows, String example, boolean strict, Consumer<Message> warn) {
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
  }

  static double[] compact(double[] column, BitSet dropped) {
    double[] kept = new double[column.length - dropped.cardinality()];
    for (int at = 0, row = dropped.nextClearBit(0); at < kept.length; at++) {
      kept[at] = column[row];
      row = dropped.nextClearBit(row + 1);
    }
    return kept;
  }

  /** The same, for data that was read from only these rows of the user's table. */
  TrainingData within(SourceRows read) {
    return new TrainingData(design, variables, read.then(sourceRows, design.rows()));
  }

  public List<String> inputs() {
    return variables.inputs();
  }

  public String response() {
    return variables.response();
  }

  public Levels levels() {
    return variables.levels();
  }

  /** The values of each of the variables' names. */
  public List<double[]> columns() {
    return design.columns();
  }

  /** The same, beside the inputs of rows that had no response. */
  public TrainingData withBlanks(List<double[]> points) {
    return new TrainingData(design.withBlanks(points), variables, sourceRows);
  }

  public int droppedRows() {
    return sourceRows.dropped();
  }

  /** The position in the table, from 0, of a row of the design. */
  public int sourceRow(int designRow) {
    return sourceRows.of(designRow);
  }

  /**
   * A SHA-256 of the design's values, whatever files they came from: its {@link #columns} as
   * little-endian doubles, and then any levels.
   */
  public String contentHash() {
    MessageDigest digest = DigestUtils.getSha256Digest();
    ByteBuffer bytes = ByteBuffer.allocate(1 << 16).order(ByteOrder.LITTLE_ENDIAN);
    int step = bytes.capacity() / Double.BYTES;
    for (double[] values : columns()) {
      for (int done = 0, count; done < values.length; done += count) {
        count = Math.min(step, values.length - done);
        bytes.asDoubleBuffer().put(values, done, count);
        digest.update(bytes.array(), 0, count * Double.BYTES);
      }
    }
    for (int input = 0; input < design.inputs(); input++) {
      levels()
          .of(input)
          .forEach(level -> digest.update((level + '\0').getBytes(StandardCharsets.UTF_8)));
    }
    return HexFormat.of().formatHex(digest.digest());
  }
}
