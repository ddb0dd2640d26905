package localgp.internal.table.meta;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import localgp.internal.table.source.RichType;
import localgp.internal.table.source.RichType.Kind;
import localgp.internal.table.source.Ticks;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * The schema that Spark records in Parquet. Only it says that a struct is an ML vector, or that an
 * integer is an interval. It is handled as JSON, so that no class that it names is ever loaded.
 */
public record SparkMetadata(JsonNode json) {
  static final String KEY = "org.apache.spark.sql.parquet.row.metadata";

  public StructField describe(StructField field) {
    for (JsonNode declared : json.path("fields")) {
      if (declared.path("name").asText().equals(field.name())) {
        JsonNode type = declared.path("type");
        JsonNode stored = asStored(type);
        // Another program may have changed the column, and kept the metadata.
        if (!stored.equals(type) && isTypeOf(field, stored)) {
          boolean duration = type.isTextual() && stored.asText().equals("long");
          return new RichType(Kind.SPARK, "Spark's " + name(type), declared)
              .on(
                  duration
                      ? new Ticks(Ticks.Meaning.DURATION, Ticks.MICROS).field(field.name())
                      : field);
        }
      }
    }
    return field;
  }

  private static String name(JsonNode type) {
    if (type.isTextual()) {
      return type.asText();
    }
    List<String> classes = type.findValuesAsText("pyClass");
    String inner = classes.isEmpty() ? "intervals" : classes.get(0).replaceFirst("^pyspark\\.", "");
    return isUserDefined(type) ? inner : type.path("type").asText() + " of " + inner;
  }

  private static boolean isUserDefined(JsonNode type) {
    return type.path("type").asText().equals("udt");
  }

  /** A type with each user-defined type and interval in it replaced by what stores its values. */
  private static JsonNode asStored(JsonNode type) {
    if (isUserDefined(type)) {
      return asStored(type.path("sqlType"));
    } else if (type.asText().startsWith("interval ")) {
      return TextNode.valueOf(
          type.asText().matches("interval (year|month).*") ? "integer" : "long");
    }
    JsonNode stored = type.deepCopy();
    for (String part : List.of("elementType", "keyType", "valueType")) {
      if (type.has(part)) {
        ((ObjectNode) stored).set(part, asStored(type.get(part)));
      }
    }
    for (JsonNode child : stored.path("fields")) {
      if (child instanceof ObjectNode field) {
        field.set("type", asStored(field.path("type")));
      }
    }
    return stored;
  }

  private static boolean isTypeOf(StructField field, JsonNode stored) {
    try {
      return Ticks.of(field) == null
          && DataType.fromJson(stored.toString())
              .catalogString()
              .equals(field.dataType().catalogString());
    } catch (RuntimeException unknownToThisSpark) {
      return false;
    }
  }

  /** The entry for a file with these columns, if Spark needs one to know their types. */
  public static Map<String, String> entries(StructType schema) {
    if (Arrays.stream(schema.fields()).noneMatch(field -> RichType.is(field, Kind.SPARK))) {
      return Map.of();
    }
    ObjectNode struct = RichType.JSON.createObjectNode().put("type", "struct");
    ArrayNode fields = struct.putArray("fields");
    for (StructField field : schema.fields()) {
      ObjectNode entry = fields.addObject();
      RichType rich = RichType.of(field);
      if (rich != null && rich.kind() == Kind.SPARK) {
        entry.setAll((ObjectNode) rich.detail());
      } else {
        entry.set("type", RichType.parse(field.dataType().json()));
        entry.putObject("metadata");
      }
      entry.put("name", field.name()).put("nullable", true);
    }
    return Map.of(KEY, struct.toString());
  }
}
