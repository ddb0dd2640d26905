package localgp.internal.job;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.Serializable;
import java.util.SortedMap;
import localgp.internal.cluster.ChunkPlan;
import localgp.internal.publish.ChunkStore.Receipt;
import localgp.internal.publish.Destination;
import localgp.internal.table.OutputFormat;
import localgp.internal.table.source.RowSink;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.types.StructType;

/** The files that one run's chunks become. */
interface Parts extends Serializable {
  /** The columns of the rows that are written. */
  StructType schema();

  /** Each chunk must have a multiple of so many rows. */
  int grain();

  /** Notes in a new run's plan what a run that continues it must keep to. */
  default void addTo(ObjectNode plan) {}

  /** The files as an unfinished run with this plan has begun to write them. */
  default Parts continuing(JsonNode plan) {
    return this;
  }

  /** Runs on an executor. */
  RowSink open(Path file, Configuration conf, ChunkPlan plan, int chunk) throws IOException;

  void publish(
      Destination destination,
      SortedMap<Integer, Receipt> chunks,
      ChunkPlan plan,
      ObjectNode record)
      throws IOException;

  /** Files of rows, each of which stands alone. */
  record OfRows(OutputFormat format, StructType schema) implements Parts {
    @Override
    public int grain() {
      return 1;
    }

    @Override
    public RowSink open(Path file, Configuration conf, ChunkPlan plan, int chunk)
        throws IOException {
      return format.open(file, conf, schema);
    }

    @Override
    public void publish(
        Destination destination,
        SortedMap<Integer, Receipt> chunks,
        ChunkPlan plan,
        ObjectNode record)
        throws IOException {
      destination.publishChunks(chunks, format.extension(), record);
    }
  }
}
