package localgp.internal.cluster;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.function.IntPredicate;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeProjection;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.Platform;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Packs consecutive rows of one chunk into blocks of bytes, keyed by their first row's index. The
 * shuffle then serialises and sorts a thousand times fewer records.
 */
final class RowBlocks implements Iterator<Tuple2<Long, byte[]>> {
  private static final int BLOCK_BYTES = 1 << 18;

  private final Iterator<InternalRow> rows;
  private final StructType schema;
  private final int indexColumn;
  private final ChunkPlan plan;
  private final IntPredicate wanted;
  private ByteBuffer block = ByteBuffer.allocate(BLOCK_BYTES);
  private @Nullable UnsafeProjection projection;
  private @Nullable UnsafeRow waiting;

  /** Rows of chunks that are not {@code wanted} are dropped. */
  RowBlocks(
      Iterator<InternalRow> rows,
      StructType schema,
      int indexColumn,
      ChunkPlan plan,
      IntPredicate wanted) {
    this.rows = rows;
    this.schema = schema;
    this.indexColumn = indexColumn;
    this.plan = plan;
    this.wanted = wanted;
  }

  private @Nullable UnsafeRow peek() {
    while (waiting == null && rows.hasNext()) {
      InternalRow row = rows.next();
      if (wanted.test(plan.chunkOf(row.getLong(indexColumn)))) {
        waiting = row instanceof UnsafeRow unsafe ? unsafe : project(row);
      }
    }
    return waiting;
  }

  private UnsafeRow project(InternalRow row) {
    if (projection == null) {
      projection = UnsafeProjection.create(schema);
    }
    return projection.apply(row);
  }

  @Override
  public boolean hasNext() {
    return peek() != null;
  }

  @Override
  public Tuple2<Long, byte[]> next() {
    UnsafeRow row = peek();
    if (row == null) {
      throw new NoSuchElementException();
    }
    long first = row.getLong(indexColumn);
    long end = plan.start(plan.chunkOf(first) + 1);
    if (bytes(row) > block.capacity()) {
      block = ByteBuffer.allocate(bytes(row));
    }
    block.clear();
    for (long index = first; index < end; index++) {
      row = peek();
      if (row == null || row.getLong(indexColumn) != index || bytes(row) > block.remaining()) {
        break;
      }
      // The length takes eight bytes, so that rows stay aligned.
      block.putLong(row.getSizeInBytes());
      row.writeTo(block);
      waiting = null;
    }
    return new Tuple2<>(first, Arrays.copyOf(block.array(), block.position()));
  }

  private static int bytes(UnsafeRow row) {
    return Long.BYTES + row.getSizeInBytes();
  }

  /** The rows of blocks. Each is a view of its block, and stays valid. */
  static Iterator<UnsafeRow> unpack(Iterator<Tuple2<Long, byte[]>> blocks, int fields) {
    return new Iterator<>() {
      private ByteBuffer block = ByteBuffer.allocate(0);

      @Override
      public boolean hasNext() {
        return block.hasRemaining() || blocks.hasNext();
      }

      @Override
      public UnsafeRow next() {
        if (!block.hasRemaining()) {
          block = ByteBuffer.wrap(blocks.next()._2());
        }
        int size = (int) block.getLong();
        UnsafeRow row = new UnsafeRow(fields);
        row.pointTo(block.array(), Platform.BYTE_ARRAY_OFFSET + (long) block.position(), size);
        block.position(block.position() + size);
        return row;
      }
    };
  }
}
