package localgp.internal.table.meta;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import localgp.internal.table.source.Column;
import localgp.internal.table.source.Contents;
import localgp.internal.table.source.FileSegment;
import localgp.internal.table.source.Quoted;
import localgp.internal.table.source.RichType;
import localgp.internal.table.source.SourceFile;
import localgp.internal.table.source.TypedSegment;
import org.apache.spark.sql.types.StructField;

/** The entries of text that a Parquet or Arrow file holds beside its rows. */
public record FileMetadata(SourceFile file, Map<String, String> entries) {
  /** The number of rows in each part of a file, which may take some reading to learn. */
  public interface RowCounts {
    List<Long> get() throws IOException;
  }

  /** The file's contents: what it stores, as its metadata describes and extends it. */
  public Contents contents(
      String format, List<Column> stored, List<TypedSegment.Stored> parts, RowCounts counts)
      throws IOException {
    List<String> warnings = new ArrayList<>();
    PandasMetadata pandas = new PandasMetadata(json(PandasMetadata.KEY, warnings));
    GeoMetadata geo = new GeoMetadata(json(GeoMetadata.KEY, warnings));
    SparkMetadata spark = new SparkMetadata(json(SparkMetadata.KEY, warnings));
    List<Column> columns = new ArrayList<>();
    for (Column column : stored) {
      columns.add(
          column.described(pandas::describe).described(geo::describe).described(spark::describe));
    }
    List<TypedSegment.Stored> rows = parts;
    RangeIndex index = pandas.rangeIndex();
    if (index != null && stored.stream().noneMatch(column -> column.name().equals(index.name()))) {
      List<Long> sizes = counts.get();
      if (index.hasLength(sizes.stream().mapToLong(Long::longValue).sum())) {
        columns.add(index.column());
        rows = index.addTo(parts, sizes, stored.size());
      } else {
        warnings.add(
            String.format(
                "%s lacks its pandas index %s, which was saved as a range of other rows than the file's. To keep it, save the frame with index=True.",
                file.label(), Quoted.of(index.name())));
      }
    }
    List<StructField> fields = columns.stream().map(Column::field).toList();
    List<FileSegment> segments =
        rows.stream().<FileSegment>map(part -> new TypedSegment(part, fields)).toList();
    return new Contents(columns, false, segments, 1, format, warnings);
  }

  private JsonNode json(String key, List<String> warnings) {
    JsonNode json = RichType.parse(Objects.requireNonNullElse(entries.get(key), "{}"));
    if (!json.isObject()) {
      warnings.add(
          file.label() + " has '" + key + "' metadata that is not valid, and was ignored.");
    }
    return json;
  }
}
