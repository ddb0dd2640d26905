package localgp.internal.stage;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import localgp.internal.store.SavedModel;
import localgp.internal.table.scan.Names;
import localgp.internal.variable.Levels;
import localgp.internal.variable.NamedColumns;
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
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Where a row's inputs are: in named columns, or packed in one vector or array. Covariates that are
 * not among them follow, from columns of their own.
 */
public final class InputColumns implements Serializable {
  private static final long serialVersionUID = 1;

  private final StructType schema;
  private final StructField[] fields;
  private final int[] positions;
  private final boolean packed;

  /** The columns of the last inputs, for as many as the others leave open. */
  private final int[] following;

  private final Levels levels;

  private InputColumns(StructType schema, int[] positions, boolean packed) {
    this(schema, positions, packed, new int[0], Levels.NONE);
  }

  private InputColumns(
      StructType schema, int[] positions, boolean packed, int[] following, Levels levels) {
    this.schema = schema;
    this.fields =
        Arrays.stream(positions).mapToObj(at -> schema.fields()[at]).toArray(StructField[]::new);
    this.positions = positions;
    this.packed = packed;
    this.following = following;
    this.levels = levels;
  }

  public static StringArrayParam param(Params stage) {
    return new StringArrayParam(
        stage,
        "inputCols",
        "Numeric columns, and string columns as categories, in place of featuresCol.");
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
            .mapToInt(name -> findInput(schema, name, "inputCols"))
            .toArray();
    if (positions.length == 0 || Arrays.stream(positions).distinct().count() < positions.length) {
      throw new BadInputException("inputCols must name at least one column, and none twice.");
    }
    return new InputColumns(schema, positions, false);
  }

  static int findInput(StructType schema, String name, String param) {
    int position = find(schema, name, param);
    return isText(schema.fields()[position]) ? position : findNumeric(schema, name, param);
  }

  /** It may also hold truth values, two words, or limits. */
  static int findResponse(StructType schema, String name, String param) {
    int position = find(schema, name, param);
    return schema.fields()[position].dataType() instanceof BooleanType
        ? position
        : findInput(schema, name, param);
  }

  static boolean isText(StructField field) {
    return field.dataType() instanceof StringType;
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

  static BadInputException wrongType(StructField field, String need) {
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
      return declaredNames();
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

  /** The names that the schema alone shows. A vector without attributes shows none. */
  List<String> declaredNames() {
    return packed ? attributeNames() : Arrays.stream(fields).map(StructField::name).toList();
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

  /** The same, reading a model's inputs. Refuses columns that do not suit it. */
  InputColumns locating(SavedModel model) {
    List<String> inputs = model.data().inputs();
    List<String> covariates = NamedColumns.following(model.settings(), inputs);
    int width = inputs.size();
    int first = width;
    // How many inputs a vector holds shows only in its rows.
    while (first > (packed ? 0 : positions.length)
        && covariates.contains(inputs.get(first - 1))
        && (!packed
            || Names.find(List.of(schema.fieldNames()), inputs.get(first - 1)).length > 0)) {
      first--;
    }
    if (!packed && positions.length != first) {
      throw new BadInputException(
          "The model has " + width + " inputs, but inputCols names " + positions.length + ".");
    }
    Levels known = model.data().levels();
    InputColumns located = reading(inputs.subList(first, width), known);
    for (int input = packed ? first : 0; input < width; input++) {
      StructField field = schema.fields()[located.column(input, first, width)];
      if (isText(field) && !known.has(input)) {
        throw wrongType(field, "the model was fitted to numbers there. Cast it to double.");
      }
    }
    if (packed && IntStream.range(0, first).anyMatch(known::has)) {
      throw new BadInputException(
          "The model has a text input, which featuresCol cannot hold. Set inputCols.");
    }
    return located;
  }

  /** The same, followed by these covariates, and with these levels. */
  InputColumns reading(List<String> covariates, Levels known) {
    int[] columns =
        covariates.stream().mapToInt(name -> findInput(schema, name, "covariates")).toArray();
    return new InputColumns(schema, positions, packed, columns, known);
  }

  /** The column of an input that is not packed, given how many inputs precede the covariates. */
  private int column(int input, int own, int width) {
    return input < own ? positions[input] : following[input - (width - following.length)];
  }

  /** A row's inputs, with NaN for null. */
  double[] read(Row row, int width) {
    double[] point = new double[width];
    if (packed && row.isNullAt(positions[0])) {
      Arrays.fill(point, Double.NaN);
      return point;
    }
    double[] vector = packed ? unpack(row, positions[0]) : new double[0];
    int own = packed ? vector.length : positions.length;
    if (own > width || own < width - following.length) {
      throw BadInputException.of(
          "Column %s has %s values in some row, where %s are needed.",
          Names.quote(fields[0].name()), own, width - following.length);
    }
    System.arraycopy(vector, 0, point, 0, vector.length);
    for (int input = vector.length; input < width; input++) {
      Object value = row.get(column(input, own, width));
      point[input] = levels.has(input) ? levels.code(input, Levels.level(value)) : number(value);
    }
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
