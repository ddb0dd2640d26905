package localgp.internal.table.parquet;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntPredicate;
import localgp.internal.table.meta.GeoMetadata;
import localgp.internal.table.source.RichType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.SchemaElement;
import shaded.parquet.org.apache.thrift.TException;
import shaded.parquet.org.apache.thrift.protocol.TCompactProtocol;
import shaded.parquet.org.apache.thrift.protocol.TField;
import shaded.parquet.org.apache.thrift.protocol.TProtocol;
import shaded.parquet.org.apache.thrift.protocol.TProtocolUtil;
import shaded.parquet.org.apache.thrift.transport.TIOStreamTransport;

/**
 * A logical type that Spark 3.5's Parquet library drops or fails on. These are read from the
 * footer's bytes, by their numbers in parquet.thrift, so that every Spark reads them alike.
 *
 * @param id its number in the union LogicalType
 * @param crs that of a geometry or geography; empty for the default
 */
record NewerType(int id, String crs) {
  static final int NULLS = 11;
  static final int FLOAT16 = 15;
  static final int VARIANT = 16;
  static final int GEOMETRY = 17;
  static final int GEOGRAPHY = 18;

  private static final int END_OF_STRUCT = 0;
  private static final int SCHEMA_OF_FILE = 2;
  private static final int LOGICAL_TYPE_OF_ELEMENT = 10;
  private static final int CRS_OF_TYPE = 1;

  static boolean isNewer(SchemaElement element) {
    if (!element.isSetLogicalType()) {
      return false;
    }
    LogicalType type = element.getLogicalType();
    return !type.isSet() || type.isSetUNKNOWN() || type.getSetField().getThriftFieldId() >= FLOAT16;
  }

  /** Whether it is one of those named here. */
  boolean isKnown() {
    return id == NULLS || (id >= FLOAT16 && id <= GEOGRAPHY);
  }

  /** The logical type of each element of a footer's schema that has one, by its position. */
  static Map<Integer, NewerType> scan(InputStream footer) throws IOException {
    Map<Integer, NewerType> types = new HashMap<>();
    try {
      TProtocol in = new TCompactProtocol(new TIOStreamTransport(footer));
      visit(
          in,
          id -> id == SCHEMA_OF_FILE,
          schema -> {
            for (int at = 0, size = in.readListBegin().size; at < size; at++) {
              int position = at;
              visit(
                  in,
                  id -> id == LOGICAL_TYPE_OF_ELEMENT,
                  union -> visit(in, id -> true, id -> types.put(position, read(in, id))));
            }
          });
    } catch (TException e) {
      throw new IOException(e.getMessage(), e);
    }
    return types;
  }

  private static NewerType read(TProtocol in, int type) throws TException {
    StringBuilder crs = new StringBuilder();
    boolean spatial = type == GEOMETRY || type == GEOGRAPHY;
    visit(in, id -> spatial && id == CRS_OF_TYPE, id -> crs.append(in.readString()));
    return new NewerType(type, crs.toString());
  }

  private interface FieldReader {
    void read(int id) throws TException;
  }

  /** Reads the wanted fields of a struct, and skips the others. */
  private static void visit(TProtocol in, IntPredicate wanted, FieldReader reader)
      throws TException {
    in.readStructBegin();
    for (TField field = in.readFieldBegin();
        field.type != END_OF_STRUCT;
        field = in.readFieldBegin()) {
      if (wanted.test(field.id)) {
        reader.read(field.id);
      } else {
        TProtocolUtil.skip(in, field.type);
      }
    }
    in.readStructEnd();
  }

  /** This geometry or geography as GeoParquet would describe it. */
  RichType asGeometry(Map<String, String> footer) {
    ObjectNode entry = RichType.JSON.createObjectNode().put("encoding", "WKB");
    String text =
        crs.startsWith("projjson:") ? footer.get(crs.substring("projjson:".length())) : crs;
    if (text == null || text.matches("(?i)srid:.*")) {
      // Only the database that wrote it knows what its number stands for.
      return new RichType(RichType.Kind.LOST, "GEOMETRY in " + crs);
    } else if (RichType.parse(text).isObject()) {
      entry.set("crs", RichType.parse(text));
    } else if (!text.isEmpty() && !text.equals("OGC:CRS84")) {
      entry.put("crs", text);
    }
    return GeoMetadata.geometry(id == GEOGRAPHY ? entry.put("edges", "spherical") : entry);
  }
}
