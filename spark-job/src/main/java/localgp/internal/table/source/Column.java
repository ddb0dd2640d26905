package localgp.internal.table.source;

import java.io.Serializable;
import java.util.function.UnaryOperator;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/**
 * One column of one file.
 *
 * @param field its name and type; a blank name if the header gives none
 * @param form how far that type can be trusted
 * @param problem why it cannot be read, to follow "Column x"; empty if it can
 */
public record Column(StructField field, Form form, String problem) implements Serializable {
  /** Where a column's type comes from. */
  public enum Form {
    /** The file declares it. */
    TYPED,
    /** The file's metadata adds the column, or says what its stored values mean. */
    DESCRIBED,
    /** It holds nothing but nulls, so its writer may have had to guess. */
    NULLS,
    /** The file holds text, so the values decide it. */
    TEXT
  }

  /** A column of a declared type, or of one that Spark cannot hold if the field is null. */
  public static Column typed(String name, @Nullable StructField field) {
    if (field == null) {
      return unreadable(name, "has a type that Spark cannot hold");
    }
    boolean rich = RichType.within(field).anyMatch(part -> RichType.of(part) != null);
    return new Column(field, rich ? Form.DESCRIBED : Form.TYPED, "");
  }

  public static Column text(String name) {
    return new Column(DataTypes.createStructField(name, DataTypes.StringType, true), Form.TEXT, "");
  }

  public static Column unreadable(String name, String problem) {
    return new Column(
        DataTypes.createStructField(name, DataTypes.NullType, true), Form.TYPED, problem);
  }

  /** This column as some metadata describes it. */
  public Column described(UnaryOperator<StructField> description) {
    StructField described = problem.isEmpty() ? description.apply(field) : field;
    return described.equals(field)
        ? this
        : new Column(described, form == Form.NULLS ? form : Form.DESCRIBED, "");
  }

  public String name() {
    return field.name();
  }
}
