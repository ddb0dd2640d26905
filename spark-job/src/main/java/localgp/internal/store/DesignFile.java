package localgp.internal.store;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import localgp.internal.cluster.Block;
import localgp.internal.cluster.MemoryBudget;
import localgp.internal.table.arrow.ArrowFile;
import localgp.internal.table.arrow.ArrowSink;
import localgp.internal.table.source.ColumnValues;
import localgp.internal.table.source.Contents;
import localgp.internal.table.source.Cursor;
import localgp.internal.table.source.FileInput;
import localgp.internal.table.source.FileSegment;
import localgp.internal.table.source.RowSink;
import localgp.internal.table.source.SourceFile;
import localgp.internal.training.ResponseColumns;
import localgp.internal.training.SourceRows;
import localgp.internal.training.TrainingData;
import localgp.internal.variable.Variables;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** A model's design.arrow: the variables' values and, if rows were dropped, the source rows. */
final class DesignFile {
  private DesignFile() {}

  static void write(List<String> names, ResponseColumns data, OutputStream out) throws IOException {
    List<double[]> columns = List.of(data.values());
    int total = columns.get(0).length;
    StructType schema = new StructType();
    for (String name : names) {
      schema = schema.add(name, DataTypes.DoubleType);
    }
    boolean sourced = data.sourceRows().dropped() > 0;
    if (sourced) {
      schema = withOwn(schema, "source_row");
    }
    try (RowSink sink = new ArrowSink(out, schema)) {
      for (int first = 0; first < total; first += Block.MOST_ROWS) {
        int rows = Math.min(Block.MOST_ROWS, total - first);
        List<ColumnValues> values = block(schema, columns, first, rows);
        for (int row = 0; sourced && row < rows; row++) {
          values.get(columns.size()).setLong(row, data.sourceRows().of(first + row));
        }
        sink.write(values, rows);
      }
    }
  }

  /** With a further column of longs, whose name gives way to the user's. */
  static StructType withOwn(StructType schema, String name) {
    return List.of(schema.fieldNames()).contains(name)
        ? withOwn(schema, "_" + name)
        : schema.add(name, DataTypes.LongType);
  }

  /** Some rows of the first columns, with room for the others. */
  static List<ColumnValues> block(StructType schema, List<double[]> columns, int first, int rows) {
    List<ColumnValues> values =
        Arrays.stream(schema.fields()).map(f -> new ColumnValues(f.dataType(), rows)).toList();
    for (int column = 0; column < columns.size(); column++) {
      for (int row = 0; row < rows; row++) {
        values.get(column).setDouble(row, columns.get(column)[first + row]);
      }
    }
    return values;
  }

  static List<TrainingData> read(
      SourceFile file, Configuration conf, List<Variables> each, int rows, int dropped) {
    int named = ResponseColumns.names(each).size();
    MemoryBudget.requireReadable(rows, named - each.size());
    try {
      Contents contents = ArrowFile.inspect(file, conf, Long.MAX_VALUE);
      int width = contents.columns().size();
      if (width != named && width != named + 1) {
        throw new IOException("it has " + width + " columns for " + named + " names");
      }
      double[][] values = new double[named][rows];
      int[] sources = new int[width == named + 1 ? rows : 0];
      int row = 0;
      for (FileSegment segment : contents.segments()) {
        try (Cursor cursor = segment.open(conf, IntStream.range(0, width).toArray())) {
          for (; cursor.next(); row++) {
            for (int column = 0; row < rows && column < width; column++) {
              if (column < named && cursor.value(column) instanceof Double value) {
                values[column][row] = value;
              } else if (column == named && cursor.value(column) instanceof Long source) {
                sources[row] = Math.toIntExact(source);
              } else {
                throw new IOException("column " + (column + 1) + " has a null or a wrong type");
              }
            }
          }
        }
      }
      if (row != rows) {
        throw new IOException("it has " + row + " rows, not " + rows);
      }
      return new ResponseColumns(values, sourceRows(sources, dropped)).split(each);
    } catch (IOException | RuntimeException e) {
      throw FileInput.blame(file.label(), e);
    }
  }

  /** The rows that the sources pass over, and then as many more as were dropped at the end. */
  private static SourceRows sourceRows(int[] sources, int dropped) throws IOException {
    boolean valid = sources.length > 0 || dropped == 0;
    for (int at = 0; at < sources.length; at++) {
      valid &= sources[at] > (at == 0 ? -1 : sources[at - 1]) && sources[at] - at <= dropped;
    }
    if (!valid) {
      throw new IOException("its source rows do not match dropped_rows");
    }
    return SourceRows.keeping(Arrays.stream(sources), Math.addExact(sources.length, dropped));
  }
}
