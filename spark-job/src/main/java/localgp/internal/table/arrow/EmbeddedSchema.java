package localgp.internal.table.arrow;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.Schema;
import org.apache.arrow.vector.ipc.WriteChannel;
import org.apache.arrow.vector.ipc.message.MessageSerializer;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * The Arrow schema in a Parquet footer. Parquet stores a duration or a pandas period as a bare
 * integer, and only this says what it is.
 */
public final class EmbeddedSchema {
  private static final String KEY = "ARROW:schema";

  private final Map<String, Field> fields = new HashMap<>();

  /** Reads the schema, if the footer has one. */
  public EmbeddedSchema(Map<String, String> footer) {
    String encoded = footer.get(KEY);
    if (encoded == null) {
      return;
    }
    ByteBuffer bytes =
        ByteBuffer.wrap(Base64.getDecoder().decode(encoded)).order(ByteOrder.LITTLE_ENDIAN);
    if (bytes.getInt() == MessageSerializer.IPC_CONTINUATION_TOKEN) {
      bytes.getInt();
    }
    Schema schema = new Schema();
    Message.getRootAsMessage(bytes).header(schema);
    StoredFields.of(schema, () -> ArrowType.Null.INSTANCE)
        .forEach(field -> fields.put(field.getName(), field));
  }

  /** A Parquet column with what this schema adds to it. */
  public StructField describe(StructField field) {
    Field arrow = fields.get(field.name());
    return arrow == null ? field : Extensions.describe(field, arrow);
  }

  /** The footer's entry for a file with these columns, if Parquet's types do not say enough. */
  public static Map<String, String> entries(StructType schema) throws IOException {
    var arrow = VectorWriter.schema(schema);
    if (arrow.getFields().stream().flatMap(Extensions::within).noneMatch(Extensions::isRich)) {
      return Map.of();
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    MessageSerializer.serialize(new WriteChannel(Channels.newChannel(bytes)), arrow);
    return Map.of(KEY, Base64.getEncoder().encodeToString(bytes.toByteArray()));
  }
}
