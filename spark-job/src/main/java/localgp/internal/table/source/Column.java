package localgp.internal.table.source;

import java.io.Serializable;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/**
 * One column of one file.
 *
 * @param field its name and type; a blank name if the header gives none
 * @param form how far that type can be trusted
 */
public record Column(StructField field, Form form) implements Serializable {

  /** Where a column's type comes from. */
  public enum Form {
    /** The file declares it. */
    TYPED,
    /** The file holds text, so the values decide it. */
    TEXT,
    /** The file declares a type that has no counterpart here, so it cannot be read. */
    UNSUPPORTED
  }

  /** A column of a declared type, or of one that Spark cannot hold if the field is null. */
  public static Column typed(String name, @Nullable StructField field) {
    return field != null
        ? new Column(field, Form.TYPED)
        : new Column(DataTypes.createStructField(name, DataTypes.NullType, true), Form.UNSUPPORTED);
  }

  public static Column text(String name) {
    return new Column(DataTypes.createStructField(name, DataTypes.StringType, true), Form.TEXT);
  }

  public String name() {
    return field.name();
  }
}
