package localgp.internal.stage;

import java.util.List;
import java.util.Optional;
import localgp.internal.table.source.Cell;
import localgp.internal.variable.Levels;
import localgp.internal.variable.Recording;
import localgp.internal.variable.Variables;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/**
 * Tells how a frame's response is written. A column of strings may hold two words, or numbers and
 * limits.
 */
final class ResponseTexts {
  /** Stand for every number, and for every limit. */
  private static final String NUMBER = "0";

  private static final String LIMIT = "<0";

  private ResponseTexts() {}

  /** Refuses any other text, and what a {@code known} model has no room for. */
  static Recording recording(
      Dataset<Row> rows, String response, @Nullable String censored, Optional<Variables> known) {
    StructField field = rows.schema().apply(response);
    List<String> texts =
        InputColumns.isText(field)
            ? Levels.distinct(
                rows.select(InputColumns.literal(response))
                    .javaRDD()
                    .map(row -> kindOf(row.get(0))))
            : List.of();
    Recording recording =
        known
            .map(Variables::recording)
            .orElseGet(() -> Recording.of(response, texts, texts.contains(LIMIT), censored));
    recording.requireRoomForLimits(response, texts.contains(LIMIT));
    if (!recording.words().isEmpty()) {
      recording.requireKnown(response, texts);
    } else if (!List.of(NUMBER, LIMIT).containsAll(texts)) {
      throw InputColumns.wrongType(
          field, "a response needs numbers, two words, or limits such as <0.3. Cast it to double.");
    }
    return recording;
  }

  private static String kindOf(@Nullable Object value) {
    Cell cell = new Cell();
    cell.setValue(value, null);
    return cell.side() != 0 ? LIMIT : Double.isNaN(cell.number()) ? Levels.level(value) : NUMBER;
  }
}
