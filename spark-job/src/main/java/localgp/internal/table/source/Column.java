package localgp.internal.table.source;

import java.io.Serializable;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.StructField;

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

  public static Column typed(StructField field) {
    return new Column(field, Form.TYPED);
  }

  public static Column text(String name) {
    return new Column(DataTypes.createStructField(name, DataTypes.StringType, true), Form.TEXT);
  }

  public static Column unsupported(String name) {
    return new Column(
        new StructField(name, DataTypes.NullType, true, Metadata.empty()), Form.UNSUPPORTED);
  }

  public String name() {
    return field.name();
  }
}
