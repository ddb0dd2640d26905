package localgp.internal.job;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.stream.IntStream;
import localgp.internal.cluster.ChunkPlan;
import localgp.internal.publish.ChunkStore.Receipt;
import localgp.internal.publish.Destination;
import localgp.internal.table.OutputFormat;
import localgp.internal.table.source.ColumnValues;
import localgp.internal.table.source.RowSink;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * Files of rows whose predictions are rounded to 32-bit floats as they are written.
 *
 * @param files has the columns as the files do
 * @param schema has them as they are given
 */
record FloatParts(Parts files, StructType schema) implements Parts {
  /** For rows that end with so many output columns. The locations' own keep their types. */
  static FloatParts of(OutputFormat format, StructType schema, int outputs) {
    StructField[] fields = schema.fields().clone();
    for (int at = fields.length - outputs; at < fields.length; at++) {
      StructField field = fields[at];
      fields[at] =
          new StructField(
              field.name(), narrowed(field.dataType()), field.nullable(), field.metadata());
    }
    return new FloatParts(new Parts.OfRows(format, new StructType(fields)), schema);
  }

  private static DataType narrowed(DataType type) {
    if (type instanceof ArrayType list) {
      return DataTypes.createArrayType(narrowed(list.elementType()), list.containsNull());
    }
    return type.equals(DataTypes.DoubleType) ? DataTypes.FloatType : type;
  }

  @Override
  public int grain() {
    return files.grain();
  }

  @Override
  public RowSink open(Path file, Configuration conf, ChunkPlan plan, int chunk) throws IOException {
    RowSink sink = files.open(file, conf, plan, chunk);
    return new RowSink() {
      @Override
      public void write(List<ColumnValues> columns, int rows) throws IOException {
        sink.write(
            IntStream.range(0, columns.size())
                .mapToObj(at -> rounded(at, columns.get(at), rows))
                .toList(),
            rows);
      }

      @Override
      public void close() throws IOException {
        sink.close();
      }
    };
  }

  private ColumnValues rounded(int column, ColumnValues values, int rows) {
    DataType type = files.schema().apply(column).dataType();
    if (type.equals(schema.apply(column).dataType())) {
      return values;
    }
    ColumnValues floats = new ColumnValues(type, rows);
    for (int row = 0; row < rows; row++) {
      if (values.holdsDoubles() && !values.isNull(row)) {
        floats.set(row, (float) values.getDouble(row));
      } else if (values.get(row) instanceof Object[] list) {
        floats.set(row, Arrays.stream(list).map(value -> ((Number) value).floatValue()).toArray());
      }
    }
    return floats;
  }

  @Override
  public void publish(
      Destination destination,
      SortedMap<Integer, Receipt> chunks,
      ChunkPlan plan,
      ObjectNode record)
      throws IOException {
    files.publish(destination, chunks, plan, record);
  }
}
