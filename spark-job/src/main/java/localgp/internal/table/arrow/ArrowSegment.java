package localgp.internal.table.arrow;

import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import localgp.internal.table.arrow.Messages.Header;
import localgp.internal.table.source.SourceFile;
import localgp.internal.table.source.TypedSegment;
import org.apache.arrow.flatbuf.MessageHeader;
import org.apache.arrow.flatbuf.RecordBatch;
import org.apache.arrow.memory.ArrowBuf;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.VectorLoader;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.ipc.message.ArrowDictionaryBatch;
import org.apache.arrow.vector.ipc.message.ArrowRecordBatch;
import org.apache.arrow.vector.ipc.message.MessageSerializer;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.DictionaryEncoding;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.arrow.vector.types.pojo.FieldType;
import org.apache.arrow.vector.types.pojo.Schema;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/**
 * Some batches of an Arrow file, held in memory one at a time. It loads the messages itself because
 * the readers of Spark 3.5's Arrow fail on a compressed dictionary, such as a pandas category.
 *
 * @param offsets those of the batches and of the dictionaries that they need, in order
 */
record ArrowSegment(SourceFile file, List<Long> offsets) implements TypedSegment.Stored {

  @Override
  public TypedSegment.Values open(Configuration conf, int[] columns) throws IOException {
    Messages messages = new Messages(file, conf);
    try {
      return new Rows(messages, ArrowFile.schema(file, messages), columns);
    } catch (IOException | RuntimeException e) {
      messages.close();
      throw e;
    }
  }

  /** Counts its rows from the headers of its batches. */
  long rows(Messages messages) throws IOException {
    long rows = 0;
    for (long offset : offsets) {
      Header header = messages.header(offset);
      if (header != null && header.message().headerType() == MessageHeader.RecordBatch) {
        rows += ((RecordBatch) header.message().header(new RecordBatch())).length();
      }
    }
    return rows;
  }

  private final class Rows implements TypedSegment.Values {
    private final Messages messages;
    private final Iterator<Long> unread = offsets.iterator();
    private final BufferAllocator allocator = new RootAllocator();
    private final Map<Long, Field> dictionaryFields = new HashMap<>();
    private final Map<Long, List<@Nullable Object>> dictionaries = new HashMap<>();
    private final VectorSchemaRoot batch;
    private final List<VectorReader.Values> readers = new ArrayList<>();
    private int row = -1;
    private boolean failed;

    Rows(Messages messages, Schema schema, int[] columns) {
      this.messages = messages;
      batch = vectors(schema.getFields());
      for (int column : columns) {
        Field field = schema.getFields().get(column);
        readers.add(VectorReader.of(field, batch.getVector(column), dictionaries));
      }
    }

    private VectorSchemaRoot vectors(List<Field> fields) {
      List<Field> stored = asStored(fields);
      return new VectorSchemaRoot(
          stored, stored.stream().map(field -> field.createVector(allocator)).toList(), 0);
    }

    /** Fields are named by their position, as a struct vector holds one child of each name. */
    private List<Field> asStored(List<Field> fields) {
      return IntStream.range(0, fields.size())
          .mapToObj(at -> asStored(fields.get(at), "" + at))
          .toList();
    }

    /** A field as a batch holds it: with indexes in place of a dictionary's values. */
    private Field asStored(Field field, String name) {
      DictionaryEncoding encoding = field.getDictionary();
      if (encoding != null) {
        Field values =
            new Field("values", FieldType.nullable(field.getType()), field.getChildren());
        dictionaryFields.put(encoding.getId(), values);
        asStored(values, name);
        return Field.nullable(name, encoding.getIndexType());
      }
      ArrowType type = field.getType();
      if (type instanceof ArrowType.Decimal decimal && decimal.getBitWidth() <= Long.SIZE) {
        // Arrow's Java library has no vectors for these.
        type = new ArrowType.Int(decimal.getBitWidth(), true);
      }
      return new Field(
          name, new FieldType(field.isNullable(), type, null), asStored(field.getChildren()));
    }

    @Override
    public boolean next() throws IOException {
      while (row + 1 == batch.getRowCount()) {
        if (!unread.hasNext()) {
          return false;
        }
        failed = true;
        load(unread.next());
        failed = false;
      }
      row++;
      return true;
    }

    private void load(long offset) throws IOException {
      Header header = messages.header(offset);
      if (header == null) {
        throw new EOFException();
      }
      // Deserialising takes over the body.
      ArrowBuf body = messages.body(header, allocator);
      if (header.message().headerType() == MessageHeader.DictionaryBatch) {
        try (ArrowDictionaryBatch dictionary =
            MessageSerializer.deserializeDictionaryBatch(header.message(), body)) {
          loadDictionary(dictionary);
        }
      } else {
        try (ArrowRecordBatch records =
            MessageSerializer.deserializeRecordBatch(header.message(), body)) {
          new VectorLoader(batch, new Decompression()).load(records);
          row = -1;
        }
      }
    }

    private void loadDictionary(ArrowDictionaryBatch dictionary) {
      long id = dictionary.getDictionaryId();
      Field field = Objects.requireNonNull(dictionaryFields.get(id), "an unknown dictionary");
      if (VectorReader.field(field) == null) {
        return;
      }
      List<@Nullable Object> values = dictionaries.computeIfAbsent(id, key -> new ArrayList<>());
      if (!dictionary.isDelta()) {
        values.clear();
      }
      try (VectorSchemaRoot root = vectors(List.of(field))) {
        new VectorLoader(root, new Decompression()).load(dictionary.getDictionary());
        VectorReader.Values reader = VectorReader.of(field, root.getVector(0), dictionaries);
        for (int at = 0; at < root.getRowCount(); at++) {
          values.add(reader.get(at));
        }
      }
    }

    @Override
    public @Nullable Object value(int column) {
      return readers.get(column).get(row);
    }

    @Override
    public void close() throws IOException {
      try (messages) {
        batch.close();
        // Arrow keeps the buffers of a batch that it failed to load, and would report a leak.
        if (!failed) {
          allocator.close();
        }
      }
    }
  }
}
