package localgp.internal.table;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import localgp.internal.cluster.Block;
import localgp.internal.table.raster.Frame;
import localgp.internal.table.scan.Names;
import localgp.internal.table.scan.Partitions;
import localgp.internal.table.scan.Profile;
import localgp.internal.table.scan.RowRange;
import localgp.internal.table.scan.TableColumn;
import localgp.internal.table.scan.Tasks;
import localgp.internal.table.source.Cell;
import localgp.internal.table.source.Cell.Kind;
import localgp.internal.table.source.ColumnValues;
import localgp.internal.table.source.ComputedSegment;
import localgp.internal.table.source.Cursor;
import localgp.internal.table.source.FileSegment;
import localgp.internal.table.source.Notation;
import localgp.internal.table.source.RowReader;
import localgp.internal.table.source.TypedSegment;
import localgp.settings.BadInputException;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;

/** A regular grid as a table. Its first axis varies fastest, as in R's expand.grid. */
public final class Grid implements RangedTable {
  private static final long MAX_CELLS = 1_000_000_000_000L;
  private static final long LARGEST_RANGE = 1 << 20;
  private static final Pattern AXIS =
      Pattern.compile("\\G\\s*(.+?)\\s*=([^=:,]*):([^=:,]*):([^=:,]*)(?:,|$)");

  private final List<Axis> axes = new ArrayList<>();
  private final long cells;
  private final SparkSession spark;
  private final Tasks tasks;

  private record Axis(String name, double from, double to, long count) implements Serializable {
    double at(long step) {
      if (step == 0 || step == count - 1) {
        return step == 0 ? from : to;
      }
      // With whole-number ends this rounds once, so that 0:1:11 holds 0.3 itself.
      return (from * (double) (count - 1 - step) + to * (double) step) / (double) (count - 1);
    }

    /** The same points, to the bit, in either direction. */
    Axis running(boolean up) {
      return (from < to) == up ? this : new Axis(name, to, from, count);
    }

    double step() {
      return (to - from) / (double) (count - 1);
    }
  }

  /** Reads {@code name=from:to:count} for each axis, divided by commas. */
  Grid(SparkSession spark, String spec) {
    this.spark = spark;
    this.tasks = new Tasks(spark);
    Matcher matcher = AXIS.matcher(spec);
    int end = 0;
    double product = 1;
    while (matcher.find() && !matcher.group(1).matches(".*=[^=]*:.*")) {
      Axis axis = axis(matcher);
      if (axes.stream().anyMatch(other -> other.name.equals(axis.name))) {
        throw new BadInputException("--grid names " + Names.quote(axis.name) + " twice.");
      }
      axes.add(axis);
      product *= (double) axis.count;
      end = matcher.end();
    }
    if (axes.isEmpty() || !spec.substring(end).isBlank()) {
      throw new BadInputException(
          "--grid takes name=from:to:count for each input, as in a=0:1:500,b=-2:2:300, but got "
              + Names.quote(spec.substring(end))
              + ". For the levels of a category, list the locations in a file, and pass it as --at.");
    } else if (product > MAX_CELLS) {
      throw new BadInputException(
          "--grid has " + product + " cells, above the limit of 10^12. Lower its counts.");
    }
    this.cells = (long) product;
  }

  private Grid(Grid other, List<Axis> axes) {
    this.spark = other.spark;
    this.tasks = other.tasks;
    this.cells = other.cells;
    this.axes.addAll(axes);
  }

  /** The names of the axes that have more than one point. */
  public List<String> varying() {
    return axes.stream().filter(axis -> axis.count > 1).map(Axis::name).toList();
  }

  /**
   * The same points in a raster's order: x rises along each line, and y falls from line to line.
   */
  public Grid northUp(String x, String y) {
    List<Axis> ordered = new ArrayList<>();
    for (String name : List.of(x, y)) {
      Axis axis = axes.get(names().indexOf(name));
      if (axis.from == axis.to || axis.count > Integer.MAX_VALUE) {
        throw BadInputException.of(
            "For a map, %s in {grid} needs two different ends, and under 2^31 points.",
            Names.quote(name));
      }
      ordered.add(axis.running(ordered.isEmpty()));
    }
    axes.stream().filter(axis -> axis.count == 1).forEach(ordered::add);
    return new Grid(this, ordered);
  }

  /** Of the first two axes, whose points are the centres of its cells. */
  public Frame frame() {
    Axis x = axes.get(0);
    Axis y = axes.get(1);
    return new Frame(
        (int) x.count,
        (int) y.count,
        new Frame.Axis(x.from - x.step() / 2, x.step(), 0),
        new Frame.Axis(y.from - y.step() / 2, 0, y.step()));
  }

  private static Axis axis(Matcher matcher) {
    String name = matcher.group(1);
    double from = number(name, matcher.group(2));
    double to = number(name, matcher.group(3));
    double count = number(name, matcher.group(4));
    if (count < 1 || count != Math.rint(count)) {
      throw new BadInputException(
          String.format(
              "--grid takes from:to:count, and the count of %s must be a whole number from 1, but"
                  + " got %s.",
              Names.quote(name), Names.quote(matcher.group(4))));
    } else if (count == 1 && from != to) {
      throw new BadInputException(
          "--grid has one point for " + Names.quote(name) + ", so its two ends must be equal.");
    } else if (!Double.isFinite((Math.abs(from) + Math.abs(to)) * Math.min(count, MAX_CELLS))) {
      throw new BadInputException("The ends of " + Names.quote(name) + " in --grid are too large.");
    }
    return new Axis(name, from, to, (long) count);
  }

  private static double number(String name, String text) {
    Cell cell = new Cell();
    Notation.STANDARD.read(text, cell);
    if (!Double.isFinite(cell.number()) || cell.kind() == Kind.BOOLEAN) {
      throw new BadInputException(
          String.format(
              "--grid needs finite numbers or dates for %s, but got %s.",
              Names.quote(name), Names.quote(text)));
    }
    return cell.number();
  }

  @Override
  public SparkSession spark() {
    return spark;
  }

  @Override
  public String label() {
    return "--grid";
  }

  @Override
  public List<TableColumn> columns() {
    return fields().stream().map(field -> TableColumn.of(label(), field)).toList();
  }

  private List<StructField> fields() {
    return axes.stream()
        .map(axis -> DataTypes.createStructField(axis.name, DataTypes.DoubleType, true))
        .toList();
  }

  /** It does not depend on how the user spelled the numbers. */
  @Override
  public String fingerprint() {
    StringBuilder text = new StringBuilder();
    for (Axis axis : axes) {
      text.append(axis.name).append('=').append(Double.toHexString(axis.from)).append(':');
      text.append(Double.toHexString(axis.to)).append(':').append(axis.count).append(',');
    }
    return DigestUtils.sha256Hex(text.toString());
  }

  @Override
  public long count(int... profiled) {
    return cells;
  }

  /** It has only the range, as every value is a finite number. */
  @Override
  public Profile profile(int column) {
    Axis axis = axes.get(column);
    return Profile.between(axis.at(0), axis.at(axis.count - 1));
  }

  @Override
  public List<RowRange> ranges(long from, long to) {
    FileSegment rest = new Cells(axes, fields(), from);
    return List.of(new RowRange(label(), rest, 0, to - from, from));
  }

  @Override
  public <R> Partitions<R> read(long from, long to, int[] columns, RowReader<R> reader) {
    long step =
        Math.min(LARGEST_RANGE, (to - from) / spark.sparkContext().defaultParallelism() + 1);
    List<RowRange> ranges = new ArrayList<>();
    for (long first = from; first < to; first += step) {
      ranges.addAll(ranges(first, Math.min(to, first + step)));
    }
    return tasks.read(ranges, columns, reader);
  }

  /** The cells from one on, without end. */
  private record Cells(List<Axis> axes, List<StructField> fields, long start)
      implements ComputedSegment {
    @Override
    public Cursor open(Configuration conf, int[] columns) throws IOException {
      return new TypedSegment((any, wanted) -> new Rows(this, wanted), fields).open(conf, columns);
    }

    /** How many cells in a row share a value on an axis. */
    private long stride(int column) {
      long stride = 1;
      for (int faster = 0; faster < column; faster++) {
        stride *= axes.get(faster).count;
      }
      return stride;
    }

    @Override
    public ColumnValues column(int column, long first, int rows) {
      Axis axis = axes.get(column);
      long stride = stride(column);
      long step = (start + first) / stride % axis.count;
      long run = stride - (start + first) % stride;
      ColumnValues values = new ColumnValues(DataTypes.DoubleType, rows);
      for (int row = 0; row < rows; run = stride) {
        if (run == 1) {
          values.setDouble(row++, axis.at(step));
        } else {
          int end = (int) Math.min(rows, row + run);
          values.fill(row, end, axis.at(step));
          row = end;
        }
        step = step + 1 == axis.count ? 0 : step + 1;
      }
      return values;
    }
  }

  /** The same cells, one at a time. */
  private static final class Rows implements TypedSegment.Values {
    private final Cells cells;
    private final int[] columns;
    private final ColumnValues[] block;
    private long row = -1;

    Rows(Cells cells, int[] columns) {
      this.cells = cells;
      this.columns = columns;
      block = new ColumnValues[columns.length];
    }

    @Override
    public boolean next() {
      if (++row % Block.MOST_ROWS == 0) {
        Arrays.setAll(block, at -> cells.column(columns[at], row, Block.MOST_ROWS));
      }
      return true;
    }

    @Override
    public Double value(int column) {
      return block[column].getDouble((int) (row % Block.MOST_ROWS));
    }

    @Override
    public void close() {}
  }
}
