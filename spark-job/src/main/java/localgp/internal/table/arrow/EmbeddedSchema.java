package localgp.internal.table.arrow;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import localgp.internal.table.source.Ticks;
import org.apache.arrow.flatbuf.Duration;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.Schema;
import org.apache.arrow.flatbuf.Type;
import org.apache.arrow.vector.ipc.WriteChannel;
import org.apache.arrow.vector.ipc.message.MessageSerializer;
import org.apache.arrow.vector.types.TimeUnit;
import org.apache.spark.sql.types.StructType;

/**
 * The Arrow schema in a Parquet footer. Parquet stores a duration as a bare integer, and only this
 * says that it is one, and in which unit.
 */
public final class EmbeddedSchema {
  private static final String KEY = "ARROW:schema";

  private EmbeddedSchema() {}

  /** The unit of each column that holds durations, by its name. */
  public static Map<String, Ticks> durations(Map<String, String> footer) {
    String encoded = footer.get(KEY);
    Map<String, Ticks> durations = new HashMap<>();
    if (encoded == null) {
      return durations;
    }
    ByteBuffer bytes =
        ByteBuffer.wrap(Base64.getDecoder().decode(encoded)).order(ByteOrder.LITTLE_ENDIAN);
    if (bytes.getInt() == MessageSerializer.IPC_CONTINUATION_TOKEN) {
      bytes.getInt();
    }
    // The raw form is read, since an old Arrow library refuses a schema with any newer type.
    Schema schema = new Schema();
    Message.getRootAsMessage(bytes).header(schema);
    for (int at = 0; at < schema.fieldsLength(); at++) {
      Field field = schema.fields(at);
      if (field.typeType() == Type.Duration) {
        Duration duration = new Duration();
        field.type(duration);
        TimeUnit unit = TimeUnit.fromFlatbufID(duration.unit());
        durations.put(field.name(), VectorReader.ticks(Ticks.Meaning.DURATION, unit));
      }
    }
    return durations;
  }

  /** The footer's entries for a schema: none, unless it has a duration. */
  public static Map<String, String> footer(StructType schema) throws IOException {
    if (Arrays.stream(schema.fields())
        .map(Ticks::of)
        .noneMatch(ticks -> ticks != null && ticks.meaning() == Ticks.Meaning.DURATION)) {
      return Map.of();
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    MessageSerializer.serialize(
        new WriteChannel(Channels.newChannel(bytes)), VectorWriter.schema(schema));
    return Map.of(KEY, Base64.getEncoder().encodeToString(bytes.toByteArray()));
  }
}
