package localgp.internal.store;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import localgp.internal.cluster.Block;
import localgp.internal.model.Design;
import localgp.internal.partition.Regions;
import localgp.internal.region.Region;
import localgp.internal.table.parquet.ParquetFile;
import localgp.internal.table.parquet.ParquetSink;
import localgp.internal.table.source.Cell;
import localgp.internal.table.source.ColumnValues;
import localgp.internal.table.source.Contents;
import localgp.internal.table.source.Cursor;
import localgp.internal.table.source.FileInput;
import localgp.internal.table.source.FileSegment;
import localgp.internal.table.source.RowSink;
import localgp.internal.table.source.SourceFile;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * One region of a saved model, as a Parquet file that needs no other: the variables' values, each
 * row's position in the user's table, and 1 if it is discounted.
 */
final class RegionFile {
  private RegionFile() {}

  static String name(int response, int region) {
    return String.format(Locale.ROOT, "region-%d-%05d.parquet", response, region);
  }

  /** Returns the file's SHA-256. */
  static String write(Region region, List<String> names, Path file, Configuration conf)
      throws IOException {
    StructType schema = new StructType();
    for (String name : names) {
      schema = schema.add(name, DataTypes.DoubleType);
    }
    schema = DesignFile.withOwn(DesignFile.withOwn(schema, "source_row"), "discounted");
    MessageDigest digest = DigestUtils.getSha256Digest();
    try (OutputStream out = FileInput.fileSystem(file, conf).create(file, false);
        RowSink sink =
            new ParquetSink(
                new FSDataOutputStream(new DigestOutputStream(out, digest), null), schema, conf)) {
      write(region, schema, sink);
    }
    return HexFormat.of().formatHex(digest.digest());
  }

  /**
   * Gives another model's file a place in this one, and returns its SHA-256. It is a hard link
   * where the file system has those, and otherwise a copy. Either outlives the other model.
   */
  static String share(Regions.Stored stored, Path file, Configuration conf) throws IOException {
    Path source = new Path(stored.path());
    ModelFolder.verified(source.getParent(), source.getName(), stored.sha256(), conf);
    FileSystem from = FileInput.fileSystem(source, conf);
    FileSystem to = FileInput.fileSystem(file, conf);
    if (!linked(from, source, to, file) && !FileUtil.copy(from, source, to, file, false, conf)) {
      throw new IOException("Cannot copy " + source + " to " + file + ".");
    }
    return stored.sha256();
  }

  private static boolean linked(FileSystem from, Path source, FileSystem to, Path file) {
    if (!(from instanceof RawLocalFileSystem old && to instanceof RawLocalFileSystem local)) {
      return false;
    }
    try {
      local.mkdirs(file.getParent());
      Files.createLink(local.pathToFile(file).toPath(), old.pathToFile(source).toPath());
      return true;
    } catch (IOException | UnsupportedOperationException e) {
      return false;
    }
  }

  private static void write(Region region, StructType schema, RowSink sink) throws IOException {
    List<double[]> columns = region.design().columns();
    BitSet discounted = new BitSet();
    region.discounted().forEach(discounted::set);
    int total = region.design().rows();
    for (int first = 0; first < total; first += Block.MOST_ROWS) {
      int rows = Math.min(Block.MOST_ROWS, total - first);
      List<ColumnValues> values = DesignFile.block(schema, columns, first, rows);
      for (int row = 0; row < rows; row++) {
        values.get(columns.size()).setLong(row, region.sourceRows()[first + row]);
        values.get(columns.size() + 1).setLong(row, discounted.get(first + row) ? 1 : 0);
      }
      sink.write(values, rows);
    }
  }

  /** Reads so many rows with the columns of another design. */
  static Region read(SourceFile file, Configuration conf, Design like, int rows) {
    int width = like.columns().size() + 1;
    double[][] columns = new double[width][rows];
    List<Integer> discounted = new ArrayList<>();
    Cell cell = new Cell();
    int row = 0;
    try {
      Contents contents = ParquetFile.inspect(file, conf, Long.MAX_VALUE);
      if (contents.columns().size() != width + 1) {
        throw new IOException(
            "it has " + contents.columns().size() + " columns, not " + (width + 1));
      }
      for (FileSegment segment : contents.segments()) {
        try (Cursor cursor = segment.open(conf, IntStream.rangeClosed(0, width).toArray())) {
          for (; cursor.next(); row++) {
            for (int column = 0; column < width && row < rows; column++) {
              cursor.read(column, cell);
              columns[column][row] = cell.number();
            }
            cursor.read(width, cell);
            if (cell.number() != 0) {
              discounted.add(row);
            }
          }
        }
      }
      if (row != rows) {
        throw new IOException("it has " + row + " rows, not " + rows);
      }
      return Region.of(columns, like, discounted);
    } catch (IOException | RuntimeException e) {
      throw FileInput.blame(file.label(), e);
    }
  }
}
