package localgp.internal.table.arrow;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import localgp.internal.table.meta.GeoMetadata;
import localgp.internal.table.source.RichType;
import localgp.internal.table.source.RichType.Kind;
import localgp.internal.table.source.Ticks;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Arrow's extension types, which are a name and some text in the metadata of a plain field. */
final class Extensions {
  private static final String NAME = "ARROW:extension:name";
  private static final String METADATA = "ARROW:extension:metadata";

  private Extensions() {}

  /** A field with what its Arrow field adds to it, at any depth: extensions, and durations. */
  static StructField describe(StructField plain, Field arrow) {
    StructField field = withChildren(plain, arrow.getChildren());
    if (arrow.getType() instanceof ArrowType.Duration duration
        && field.dataType().equals(DataTypes.LongType)) {
      field = VectorReader.ticks(Ticks.Meaning.DURATION, duration.getUnit()).field(field.name());
    }
    String name = arrow.getMetadata().get(NAME);
    if (name == null || isText(name, field) || RichType.is(field, Kind.GEOMETRY)) {
      return field;
    } else if (!name.matches("geoarrow\\.wk[bt]")
        && !storedAlike(arrow, VectorWriter.field(field))) {
      // Readers fail on an extension whose storage has changed; GeoArrow allows several.
      return new RichType(Kind.LOST, name).on(field);
    }
    String metadata = arrow.getMetadata().getOrDefault(METADATA, "");
    JsonNode detail = RichType.JSON.createObjectNode().put("name", name).put("metadata", metadata);
    return new RichType(Kind.EXTENSION, (name + " " + metadata).strip(), detail).on(field);
  }

  /** Text says all that there is to say of JSON or a UUID. */
  private static boolean isText(String name, StructField field) {
    return name.matches("arrow\\.(json|uuid)") && field.dataType().equals(DataTypes.StringType);
  }

  private static StructField withChildren(StructField field, List<Field> children) {
    DataType type = field.dataType();
    if (type instanceof StructType struct && struct.size() == children.size()) {
      StructField[] fields = new StructField[struct.size()];
      Arrays.setAll(fields, at -> describe(struct.apply(at), children.get(at)));
      return new StructField(field.name(), new StructType(fields), true, field.metadata());
    } else if (type instanceof ArrayType array && children.size() == 1) {
      StructField item =
          describe(DataTypes.createStructField("item", array.elementType(), true), children.get(0));
      StructField list =
          new StructField(
              field.name(), DataTypes.createArrayType(item.dataType()), true, field.metadata());
      // Spark has no metadata for the elements of an array or a map.
      return isRich(children.get(0))
          ? new RichType(Kind.LOST, "list of " + name(children.get(0))).on(list)
          : list;
    } else if (type instanceof MapType) {
      return children.stream()
          .flatMap(Extensions::within)
          .filter(Extensions::isRich)
          .findFirst()
          .map(rich -> new RichType(Kind.LOST, "map of " + name(rich)).on(field))
          .orElse(field);
    }
    return field;
  }

  static Stream<Field> within(Field field) {
    return Stream.concat(
        Stream.of(field), field.getChildren().stream().flatMap(Extensions::within));
  }

  /** Whether Parquet's own types leave out what this field is. */
  static boolean isRich(Field field) {
    return field.getType() instanceof ArrowType.Duration || field.getMetadata().containsKey(NAME);
  }

  private static String name(Field field) {
    return field.getMetadata().getOrDefault(NAME, field.getType().toString());
  }

  private static boolean storedAlike(Field one, Field other) {
    List<ArrowType> types = within(one).map(Field::getType).toList();
    return types.equals(within(other).map(Field::getType).toList());
  }

  /** The metadata that makes a field an extension again; empty for most. */
  static Map<String, String> metadata(StructField field) {
    RichType type = RichType.of(field);
    if (type != null && type.kind() == Kind.EXTENSION) {
      return metadata(type.detail().path("name").asText(), type.detail().path("metadata").asText());
    } else if (type != null
        && type.kind() == Kind.GEOMETRY
        && field.dataType().equals(DataTypes.BinaryType)) {
      return metadata("geoarrow.wkb", GeoMetadata.asGeoArrow(type));
    }
    return Map.of();
  }

  /** The order is fixed, so that the same rows give the same bytes. */
  private static Map<String, String> metadata(String name, String metadata) {
    return new TreeMap<>(Map.of(NAME, name, METADATA, metadata));
  }
}
