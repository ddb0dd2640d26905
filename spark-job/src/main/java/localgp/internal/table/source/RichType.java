package localgp.internal.table.source;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.Arrays;
import java.util.stream.Stream;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * What a column means beyond the plain type that holds its values. It travels in the field's
 * metadata, from which the writers restore it.
 *
 * @param name the type in words; two files agree on the type if they agree on this
 * @param detail what its writer needs, as each kind says
 */
public record RichType(Kind kind, String name, JsonNode detail) {
  public static final ObjectMapper JSON = new ObjectMapper();
  private static final String KEY = "localgp.rich_type";

  /** Who defines the type. */
  public enum Kind {
    /** GeoParquet. The detail is the column's entry in the file's metadata. */
    GEOMETRY,
    /** Spark, as with an ML vector. The detail is the field in Spark's JSON. */
    SPARK,
    /** An Arrow extension, as with a pandas period. The detail has its name and metadata. */
    EXTENSION,
    /** Parquet's months, days and milliseconds, each in four little-endian bytes. */
    INTERVAL,
    /** No output format can record it. */
    LOST
  }

  public RichType(Kind kind, String name) {
    this(kind, name, JSON.createObjectNode());
  }

  /** The rich type of a field, or null if it is plain. */
  public static @Nullable RichType of(StructField field) {
    if (!field.metadata().contains(KEY)) {
      return null;
    }
    String[] parts = field.metadata().getStringArray(KEY);
    return new RichType(Kind.valueOf(parts[0]), parts[1], parse(parts[2]));
  }

  public static boolean is(StructField field, Kind kind) {
    return field.metadata().contains(KEY)
        && field.metadata().getStringArray(KEY)[0].equals(kind.name());
  }

  /** The value of some JSON, or a missing node if the text is none. */
  public static JsonNode parse(String json) {
    try {
      return JSON.readTree(json);
    } catch (JsonProcessingException malformed) {
      return JSON.missingNode();
    }
  }

  /** The field with this type in place of any that it had. */
  public StructField on(StructField field) {
    String[] parts = {kind.name(), name, detail.toString()};
    Metadata metadata =
        new MetadataBuilder().withMetadata(field.metadata()).putStringArray(KEY, parts).build();
    return new StructField(field.name(), field.dataType(), true, metadata);
  }

  /** A field, and then every field of a struct within it. */
  public static Stream<StructField> within(StructField field) {
    return Stream.concat(Stream.of(field), within(field.dataType()));
  }

  private static Stream<StructField> within(DataType type) {
    if (type instanceof ArrayType array) {
      return within(array.elementType());
    } else if (type instanceof MapType map) {
      return Stream.concat(within(map.keyType()), within(map.valueType()));
    }
    return type instanceof StructType struct
        ? Arrays.stream(struct.fields()).flatMap(RichType::within)
        : Stream.empty();
  }
}
