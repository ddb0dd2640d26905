package localgp.internal.stage;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import localgp.internal.table.scan.Names;
import localgp.settings.BadInputException;
import org.apache.spark.ml.attribute.Attribute;
import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.param.StringArrayParam;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Where a row's inputs are: in named numeric columns, or packed in one vector or array. */
public final class InputColumns implements Serializable {
  private static final long serialVersionUID = 1;

  private final StructField[] fields;
  private final int[] positions;
  private final boolean packed;

  private InputColumns(StructType schema, int[] positions, boolean packed) {
    this.fields =
        Arrays.stream(positions).mapToObj(at -> schema.fields()[at]).toArray(StructField[]::new);
    this.positions = positions;
    this.packed = packed;
  }

  public static StringArrayParam param(Params stage) {
    return new StringArrayParam(stage, "inputCols", "Numeric columns, in place of featuresCol.");
  }

  /** Finds and checks the columns that the stage names. */
  static InputColumns of(Params stage, StructType schema) {
    if (!stage.isSet(param(stage))) {
      int position = find(schema, ColumnParam.FEATURES.in(stage), "featuresCol (or set inputCols)");
      requirePacked(schema.fields()[position]);
      return new InputColumns(schema, new int[] {position}, true);
    }
    if (stage.isSet(ColumnParam.FEATURES.of(stage))) {
      throw new BadInputException("Set featuresCol or inputCols, but not both.");
    }
    int[] positions =
        Arrays.stream(stage.getOrDefault(param(stage)))
            .mapToInt(name -> findNumeric(schema, name, "inputCols"))
            .toArray();
    if (positions.length == 0 || Arrays.stream(positions).distinct().count() < positions.length) {
      throw new BadInputException("inputCols must name at least one column, and none twice.");
    }
    return new InputColumns(schema, positions, false);
  }

  static int findNumeric(StructType schema, String name, String param) {
    int position = find(schema, name, param);
    StructField field = schema.fields()[position];
    if (!(field.dataType() instanceof NumericType)) {
      throw wrongType(field, param + " needs numbers. Cast it to double.");
    }
    return position;
  }

  private static int find(StructType schema, String name, String param) {
    List<String> names = List.of(schema.fieldNames());
    int[] found = Names.find(names, name);
    if (found.length == 0) {
      throw BadInputException.of(
          "There is no column %s for %s. The columns are %s.",
          Names.quote(name), param, Names.list(names));
    }
    if (found.length > 1 || names.lastIndexOf(names.get(found[0])) != found[0]) {
      throw new BadInputException(
          "Several columns are called " + Names.quote(name) + ". Rename all but one.");
    }
    return found[0];
  }

  private static void requirePacked(StructField field) {
    DataType type = field.dataType();
    boolean numbers = type instanceof ArrayType array && array.elementType() instanceof NumericType;
    if (!numbers && !type.equals(SQLDataTypes.VectorType())) {
      throw wrongType(
          field, "featuresCol needs a vector or an array of numbers. Name numbers in inputCols.");
    }
  }

  private static BadInputException wrongType(StructField field, String need) {
    return BadInputException.of(
        "Column %s is %s, but %s",
        Names.quote(field.name()), field.dataType().simpleString(), need);
  }

  /** A column by its literal name, which may hold dots and backticks. */
  static Column literal(String name) {
    return functions.col("`" + name.replace("`", "``") + "`");
  }

  List<Column> columns() {
    return Arrays.stream(fields).map(field -> literal(field.name())).toList();
  }

  boolean includes(int position) {
    return Arrays.stream(positions).anyMatch(each -> each == position);
  }

  /** The name of each input. Packed inputs are counted in the first row that has any. */
  List<String> names(Dataset<?> rows) {
    if (!packed) {
      return Arrays.stream(fields).map(StructField::name).toList();
    }
    Column column = columns().get(0);
    List<Row> first = rows.select(column).where(column.isNotNull()).takeAsList(1);
    if (first.isEmpty()) {
      throw new BadInputException(
          "Column " + Names.quote(fields[0].name()) + " has no values to train on.");
    }
    int width = unpack(first.get(0), 0).length;
    List<String> declared = attributeNames();
    return declared.size() == width
        ? declared
        : IntStream.range(0, width).mapToObj(at -> fields[0].name() + "_" + at).toList();
  }

  /** The distinct names that a stage such as VectorAssembler left in the column's metadata. */
  private List<String> attributeNames() {
    if (fields[0].dataType() instanceof ArrayType) {
      return List.of();
    }
    scala.Option<Attribute[]> attributes = AttributeGroup.fromStructField(fields[0]).attributes();
    return attributes.isEmpty()
        ? List.of()
        : Arrays.stream(attributes.get())
            .filter(attribute -> attribute.name().isDefined())
            .map(attribute -> attribute.name().get())
            .distinct()
            .toList();
  }

  /** Refuses named columns that are not as many as a model's inputs. */
  void requireWidth(int width) {
    if (!packed && positions.length != width) {
      throw new BadInputException(
          "The model has " + width + " inputs, but inputCols names " + positions.length + ".");
    }
  }

  /** A row's inputs, with NaN for null. */
  double[] read(Row row, int width) {
    if (packed && !row.isNullAt(positions[0])) {
      double[] point = unpack(row, positions[0]);
      if (point.length != width) {
        throw BadInputException.of(
            "Column %s has %s values in some row, where %s are needed.",
            Names.quote(fields[0].name()), point.length, width);
      }
      return point;
    }
    double[] point = new double[width];
    Arrays.setAll(point, at -> packed ? Double.NaN : number(row.get(positions[at])));
    return point;
  }

  private static double[] unpack(Row row, int position) {
    return row.get(position) instanceof Vector vector
        ? vector.toArray()
        : row.getList(position).stream().mapToDouble(InputColumns::number).toArray();
  }

  static double number(@Nullable Object value) {
    return value instanceof Number number ? number.doubleValue() : Double.NaN;
  }
}
