package localgp.internal.table.meta;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Map;
import localgp.internal.table.source.RichType;
import localgp.internal.table.source.RichType.Kind;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** GeoParquet's metadata, which geopandas also writes to Feather: the geometries and their CRS. */
public record GeoMetadata(JsonNode json) {
  static final String KEY = "geo";
  private static final String PRIMARY = "primary_column";

  StructField describe(StructField field) {
    if (!(json.path("columns").path(field.name()) instanceof ObjectNode entry)) {
      return field;
    }
    // The rest describes one file's rows, or names a column that may be dropped or renamed.
    ObjectNode kept = entry.deepCopy().retain("encoding", "crs", "edges", "epoch");
    return geometry(kept.put(PRIMARY, json.path(PRIMARY).asText().equals(field.name()))).on(field);
  }

  /** The type of a column with the given entry. */
  public static RichType geometry(ObjectNode entry) {
    String shape =
        entry.path("edges").asText("planar").equals("planar") ? " geometry in " : " geography in ";
    String epoch = entry.has("epoch") ? " at " + entry.get("epoch") : "";
    return new RichType(
        Kind.GEOMETRY,
        entry.path("encoding").asText() + shape + name(entry.path("crs")) + epoch,
        entry);
  }

  /** A code is preferred, as each version of PROJ spells out the same CRS in its own way. */
  private static String name(JsonNode crs) {
    if (crs.isMissingNode()) {
      return "OGC:CRS84";
    } else if (crs.has("id")) {
      return crs.at("/id/authority").asText() + ":" + crs.at("/id/code").asText();
    } else if (crs.isObject()) {
      return "a CRS of its own, " + DigestUtils.sha256Hex(crs.toString()).substring(0, 8);
    }
    return crs.isNull() ? "no known CRS" : crs.asText();
  }

  /** The entry for a file with these columns, if any is a geometry. */
  public static Map<String, String> entries(StructType schema) {
    ObjectNode geo = RichType.JSON.createObjectNode().put("version", "1.1.0");
    ObjectNode columns = geo.putObject("columns");
    for (StructField field : schema.fields()) {
      RichType type = RichType.of(field);
      if (type != null
          && type.kind() == Kind.GEOMETRY
          && type.detail() instanceof ObjectNode entry) {
        if (entry.path(PRIMARY).asBoolean() || columns.isEmpty()) {
          geo.put(PRIMARY, field.name());
        }
        entry.remove(PRIMARY);
        entry.putArray("geometry_types");
        columns.set(field.name(), entry);
      }
    }
    return columns.isEmpty() ? Map.of() : Map.of(KEY, geo.toString());
  }

  /** What GeoArrow records of a geometry. Unlike GeoParquet, it has no default CRS. */
  public static String asGeoArrow(RichType geometry) {
    ObjectNode metadata = geometry.detail().<ObjectNode>deepCopy().retain("crs", "edges");
    if (!metadata.has("crs")) {
      metadata.put("crs", name(metadata.path("crs")));
    }
    if (metadata.path("edges").asText().equals("planar")) {
      metadata.remove("edges");
    }
    return metadata.toString();
  }
}
