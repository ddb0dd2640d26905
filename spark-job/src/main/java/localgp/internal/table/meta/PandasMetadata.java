package localgp.internal.table.meta;

import com.fasterxml.jackson.databind.JsonNode;
import localgp.internal.table.source.Ticks;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/** What pandas records about a frame that it saves. */
record PandasMetadata(JsonNode json) {
  static final String KEY = "pandas";

  /** fastparquet stores a timedelta as a time of day, however long it is. */
  StructField describe(StructField field) {
    Ticks ticks = Ticks.of(field);
    if (ticks != null && ticks.meaning() == Ticks.Meaning.TIME_OF_DAY) {
      for (JsonNode column : json.path("columns")) {
        if (column.path("field_name").asText().equals(field.name())
            && column.path("numpy_type").asText().startsWith("timedelta64")) {
          return new Ticks(Ticks.Meaning.DURATION, ticks.perSecond()).field(field.name());
        }
      }
    }
    return field;
  }

  /** The index that is in no column, if it has a name. One without a name only counts rows. */
  @Nullable RangeIndex rangeIndex() {
    JsonNode index = json.path("index_columns").path(0);
    if (!index.path("kind").asText().equals("range") || !index.hasNonNull("name")) {
      return null;
    }
    return new RangeIndex(
        index.path("name").asText(),
        index.path("start").asLong(),
        index.path("stop").asLong(),
        index.path("step").asLong());
  }
}
