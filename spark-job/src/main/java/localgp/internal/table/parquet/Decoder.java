package localgp.internal.table.parquet;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import localgp.internal.table.source.RichType;
import localgp.internal.table.source.RowValues;
import org.apache.parquet.io.api.Converter;
import org.apache.parquet.io.api.GroupConverter;
import org.apache.parquet.schema.GroupType;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.Type;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * One Parquet field as Spark sees it, with the means to assemble its values.
 *
 * @param field its name and type; for a repeated field, the array's
 * @param converter makes the converter that hands each occurrence of the field to a consumer
 */
record Decoder(StructField field, Function<Consumer<Object>, Converter> converter) {

  /** The decoder of a column, or null if Spark has no type for it. */
  static @Nullable Decoder of(Type type, PrimitiveDecoder leaves) {
    Decoder one = ofOccurrence(type, leaves);
    if (one == null || !type.isRepetition(Type.Repetition.REPEATED)) {
      return one;
    }
    return hasMetadata(one.field)
        ? null
        : new Decoder(field(type, DataTypes.createArrayType(one.field.dataType())), one.converter);
  }

  static StructField field(Type type, DataType dataType) {
    return DataTypes.createStructField(type.getName(), dataType, true);
  }

  private static @Nullable Decoder ofOccurrence(Type type, PrimitiveDecoder leaves) {
    NewerType newer = leaves.newerType(type);
    if (type.isPrimitive()) {
      return leaves.of(type.asPrimitiveType());
    } else if (newer != null && newer.id() != NewerType.VARIANT) {
      return null;
    }
    GroupType group = type.asGroupType();
    LogicalTypeAnnotation logical = type.getLogicalTypeAnnotation();
    boolean wrapsRepeated =
        group.getFieldCount() == 1 && group.getType(0).isRepetition(Type.Repetition.REPEATED);
    if (wrapsRepeated && logical instanceof LogicalTypeAnnotation.ListLogicalTypeAnnotation) {
      return list(group, leaves);
    } else if (wrapsRepeated
        && (logical instanceof LogicalTypeAnnotation.MapLogicalTypeAnnotation
            || logical instanceof LogicalTypeAnnotation.MapKeyValueTypeAnnotation)) {
      return map(group, leaves);
    }
    Decoder struct = struct(group, leaves);
    return struct == null || newer == null
        ? struct
        : struct.as(new RichType(RichType.Kind.LOST, "VARIANT"));
  }

  Decoder as(RichType type) {
    return new Decoder(type.on(field), converter);
  }

  /**
   * Spark has no metadata for the elements of an array or a map, which would lose their meaning.
   */
  private static boolean hasMetadata(StructField field) {
    return !field.metadata().equals(Metadata.empty());
  }

  private static @Nullable Decoder struct(GroupType group, PrimitiveDecoder leaves) {
    List<Decoder> children = new ArrayList<>();
    for (Type child : group.getFields()) {
      Decoder decoder = of(child, leaves);
      if (decoder == null) {
        return null;
      }
      children.add(decoder);
    }
    StructType type = DataTypes.createStructType(children.stream().map(Decoder::field).toList());
    return new Decoder(
        field(group, type),
        sink -> fields(group.getFields(), children, row -> sink.accept(RowFactory.create(row))));
  }

  private static @Nullable Decoder list(GroupType group, PrimitiveDecoder leaves) {
    Type repeated = group.getType(0);
    // Old writers repeat the element itself; these are the format's rules for telling so.
    boolean bare =
        repeated.isPrimitive()
            || repeated.asGroupType().getFieldCount() != 1
            || repeated.getName().equals("array")
            || repeated.getName().equals(group.getName() + "_tuple");
    Decoder element =
        bare ? ofOccurrence(repeated, leaves) : of(repeated.asGroupType().getType(0), leaves);
    if (element == null || hasMetadata(element.field)) {
      return null;
    }
    return new Decoder(
        field(group, DataTypes.createArrayType(element.field.dataType())),
        sink -> {
          List<@Nullable Object> elements = new ArrayList<>();
          Converter each =
              bare
                  ? element.converter.apply(elements::add)
                  : fields(
                      repeated.asGroupType().getFields(),
                      List.of(element),
                      only -> elements.add(only[0]));
          return group(List.of(each), elements::clear, () -> sink.accept(elements.toArray()));
        });
  }

  private static @Nullable Decoder map(GroupType group, PrimitiveDecoder leaves) {
    Decoder entry =
        group.getType(0).isPrimitive() ? null : struct(group.getType(0).asGroupType(), leaves);
    if (entry == null) {
      return null;
    }
    StructField[] pair = ((StructType) entry.field.dataType()).fields();
    if (pair.length != 2 || hasMetadata(pair[0]) || hasMetadata(pair[1])) {
      return null;
    }
    return new Decoder(
        field(group, DataTypes.createMapType(pair[0].dataType(), pair[1].dataType())),
        sink -> {
          List<@Nullable Object> entries = new ArrayList<>();
          return group(
              List.of(entry.converter.apply(entries::add)),
              entries::clear,
              () -> sink.accept(RowValues.map(entries)));
        });
  }

  /** A converter that hands each group's fields to the sink, in a new array. */
  static GroupConverter fields(
      List<Type> types, List<Decoder> decoders, Consumer<@Nullable Object[]> sink) {
    @Nullable Object[] values = new Object[types.size()];
    List<Converter> children = new ArrayList<>();
    List<Runnable> gather = new ArrayList<>();
    for (int index = 0; index < values.length; index++) {
      int at = index;
      if (types.get(at).isRepetition(Type.Repetition.REPEATED)) {
        List<Object> occurrences = new ArrayList<>();
        children.add(decoders.get(at).converter.apply(occurrences::add));
        gather.add(
            () -> {
              values[at] = occurrences.toArray();
              occurrences.clear();
            });
      } else {
        children.add(decoders.get(at).converter.apply(value -> values[at] = value));
      }
    }
    return group(
        children,
        () -> Arrays.fill(values, null),
        () -> {
          gather.forEach(Runnable::run);
          sink.accept(values.clone());
        });
  }

  private static GroupConverter group(List<Converter> children, Runnable start, Runnable end) {
    return new GroupConverter() {
      @Override
      public Converter getConverter(int field) {
        return children.get(field);
      }

      @Override
      public void start() {
        start.run();
      }

      @Override
      public void end() {
        end.run();
      }
    };
  }
}
