package localgp.internal.table.arrow;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.arrow.flatbuf.Decimal;
import org.apache.arrow.flatbuf.Int;
import org.apache.arrow.flatbuf.KeyValue;
import org.apache.arrow.flatbuf.Schema;
import org.apache.arrow.flatbuf.Type;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.DictionaryEncoding;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.arrow.vector.types.pojo.FieldType;

/**
 * Reads the fields of a stored schema. The library's own reader refuses all of them for one decimal
 * of 32 or 64 bits, and interprets the extensions that happen to be registered with it.
 */
final class StoredFields {
  private StoredFields() {}

  /** The supplier stands in for a type that this library is too old for, such as a string view. */
  static List<Field> of(Schema schema, Supplier<ArrowType> newer) {
    return IntStream.range(0, schema.fieldsLength())
        .mapToObj(at -> field(schema.fields(at), newer))
        .toList();
  }

  static Map<String, String> metadata(int count, IntFunction<KeyValue> entries) {
    Map<String, String> metadata = new HashMap<>();
    IntStream.range(0, count)
        .mapToObj(entries)
        .forEach(entry -> metadata.put(entry.key(), Objects.toString(entry.value(), "")));
    return metadata;
  }

  private static Field field(org.apache.arrow.flatbuf.Field stored, Supplier<ArrowType> newer) {
    DictionaryEncoding dictionary = null;
    if (stored.dictionary() != null) {
      Int index = stored.dictionary().indexType();
      dictionary =
          new DictionaryEncoding(
              stored.dictionary().id(),
              false,
              index == null ? null : new ArrowType.Int(index.bitWidth(), index.isSigned()));
    }
    return new Field(
        Objects.toString(stored.name(), ""),
        new FieldType(
            stored.nullable(),
            type(stored, newer),
            dictionary,
            metadata(stored.customMetadataLength(), stored::customMetadata)),
        IntStream.range(0, stored.childrenLength())
            .mapToObj(at -> field(stored.children(at), newer))
            .toList());
  }

  private static ArrowType type(org.apache.arrow.flatbuf.Field stored, Supplier<ArrowType> newer) {
    if (stored.typeType() == Type.Decimal) {
      Decimal decimal = (Decimal) stored.type(new Decimal());
      return new ArrowType.Decimal(decimal.precision(), decimal.scale(), decimal.bitWidth());
    }
    try {
      return ArrowType.getTypeForField(stored);
    } catch (UnsupportedOperationException unknown) {
      return newer.get();
    }
  }
}
