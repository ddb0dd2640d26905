package localgp.internal.table;

import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import localgp.internal.table.scan.Partitions;
import localgp.internal.table.scan.Profile;
import localgp.internal.table.scan.Profiling;
import localgp.internal.table.scan.RowAccess;
import localgp.internal.table.scan.RowAccess.Span;
import localgp.internal.table.scan.TableColumn;
import localgp.internal.table.source.RowReader;
import localgp.internal.table.source.SourceFile;
import localgp.internal.table.sql.Lookup;
import localgp.internal.table.sql.Snapshot;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * {@code table:NAME}: whatever Spark SQL reads by that name. The first question about its columns
 * or rows takes a snapshot, which answers all the others.
 */
public final class SqlTable implements Table {
  private static final String PREFIX = "table:";

  private final TableSource.Request request;
  private final Lookup lookup;
  private final Map<Integer, Profile> profiles = new HashMap<>();
  private Lookup.@Nullable Taken taken;

  private SqlTable(TableSource.Request request) {
    this.request = request;
    String name = request.name().substring(PREFIX.length());
    lookup = new Lookup(request.spark(), label(), name, request.options().naming());
  }

  /** Whether an option's value has the form of a table's name. */
  public static boolean isNamedBy(String value) {
    return value.startsWith(PREFIX);
  }

  static Optional<Table> open(TableSource.Request request) {
    return isNamedBy(request.name()) && !isFile(request)
        ? Optional.of(new SqlTable(request))
        : Optional.empty();
  }

  /** A file that has such a name is still read as one. */
  private static boolean isFile(TableSource.Request request) {
    try {
      Path path = new Path("./" + request.name());
      return path.getFileSystem(request.spark().sparkContext().hadoopConfiguration()).exists(path);
    } catch (IOException | IllegalArgumentException noSuchPath) {
      return false;
    }
  }

  /** What the catalog knows of it. */
  public Lookup lookup() {
    return lookup;
  }

  /**
   * Makes an earlier version the snapshot, if it can still be read and has the fingerprint, and
   * tells whether it did. No snapshot may have been taken yet.
   */
  public boolean returnTo(String version, String fingerprint) {
    if (taken != null) {
      throw new IllegalStateException(label() + " has been read already");
    }
    taken = lookup.takeAgain(version, fingerprint).orElse(null);
    return taken != null;
  }

  /** The version that the snapshot is of, if the source has versions. */
  public Optional<String> version() {
    return taken().version();
  }

  private Lookup.Taken taken() {
    if (taken == null) {
      taken = lookup.take();
    }
    return taken;
  }

  @Override
  public SparkSession spark() {
    return request.spark();
  }

  @Override
  public String label() {
    return SourceFile.label(request.name());
  }

  @Override
  public ReadOptions options() {
    return request.options();
  }

  @Override
  public String fingerprint() {
    return access().fingerprint();
  }

  @Override
  public List<TableColumn> columns() {
    return access().columns().stream().map(column -> TableColumn.of(label(), column)).toList();
  }

  @Override
  public Snapshot access() {
    return taken().snapshot();
  }

  @Override
  public long count(int... profiled) {
    int[] wanted =
        Arrays.stream(profiled).distinct().filter(at -> !profiles.containsKey(at)).toArray();
    if (wanted.length > 0) {
      List<Profile> found = Profiling.run(access(), access().rows(), wanted, label());
      for (int at = 0; at < wanted.length; at++) {
        profiles.put(wanted[at], found.get(at));
      }
    }
    return access().rows();
  }

  @Override
  public Profile profile(int column) {
    return Objects.requireNonNull(profiles.get(column));
  }

  @Override
  public <R> Partitions<R> read(long from, long to, int[] columns, RowReader<R> reader) {
    count(columns);
    List<Span> spans = access().split(new Span(from, to));
    RowAccess.Work<R> work = (rows, conf) -> rows.read(conf, columns, reader);
    return new Partitions<>(
        access().bySpan(spans, work), spans.stream().map(span -> span.to() - span.from()).toList());
  }
}
