package localgp.internal.table;

import java.util.Locale;
import localgp.settings.BadInputException;
import org.apache.spark.sql.types.StructType;

/** The formats in which predictions are written. */
public enum OutputFormat {
  PARQUET,
  CSV,
  ARROW;

  /** The format that {@code --format} names. */
  public static OutputFormat of(String word) {
    for (OutputFormat format : values()) {
      if (format.extension().equalsIgnoreCase(word.strip())) {
        return format;
      }
    }
    throw new BadInputException(
        "--format must be one of parquet, csv, arrow, but got '" + word + "'.");
  }

  /** What its files' names end with, without the dot. It is also the format's name. */
  public String extension() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** A writer of rows. The carried fields must keep their metadata, which holds some time types. */
  public PartWriter writer(StructType schema) {
    return new PartWriter(this, schema);
  }
}
