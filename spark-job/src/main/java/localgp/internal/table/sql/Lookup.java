package localgp.internal.table.sql;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import localgp.internal.table.scan.Naming;
import localgp.settings.BadInputException;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.StorageLevel;

/** A table that was found by its name, of which snapshots can be taken. */
public final class Lookup {
  private static final int MOST_READS = 3;

  private final String label;
  private final Naming naming;
  private final Refusals refusals;
  private final Relation relation;

  /**
   * A snapshot, and what it is of.
   *
   * @param version Delta's number or Iceberg's id; nothing if the source has none
   */
  public record Taken(Snapshot snapshot, Optional<String> version) {}

  /** Reads no rows. The label is the user's text, and the name its part after the prefix. */
  public Lookup(SparkSession spark, String label, String name, Naming naming) {
    this.label = label;
    this.naming = naming;
    TableName parsed = TableName.parse(name);
    refusals = new Refusals(spark, label, parsed);
    refusals.requireConnector();
    relation = refusals.explaining(() -> Relation.find(spark, parsed));
  }

  /** Its name and version, however the user quoted them. */
  public String spelling() {
    return relation.name().quoted() + relation.name().asOf().clause();
  }

  /** Its format, such as delta; empty for a view. */
  public String provider() {
    return relation.provider();
  }

  /** The files that a view or a pattern reads. */
  public List<Path> files() {
    return refusals.explaining(relation::files);
  }

  /** The folders that belong to it: its own, or else those of the tables beneath a view. */
  public List<Path> folders(List<Path> files) {
    if (!relation.location().isEmpty()) {
      boolean escaped = relation.name().format().isEmpty();
      return List.of(escaped ? Relation.path(relation.location()) : new Path(relation.location()));
    }
    return files.stream()
        .filter(file -> file.getName().startsWith("part-"))
        .map(Path::getParent)
        .distinct()
        .flatMap(
            folder ->
                Stream.iterate(folder, Path::getParent)
                    .filter(above -> !above.getName().contains("="))
                    .limit(1))
        .distinct()
        .toList();
  }

  /** Reads the version that the name asks for. */
  public Taken take() {
    return refusals.explaining(() -> take(relation.name().asOf()));
  }

  private Taken take(AsOf wanted) {
    History history = relation.history();
    Optional<String> version = history.resolve(wanted);
    if (version.isPresent() && history.versionsColumns()) {
      return at(version.get());
    }
    // One query reads one version. Which one is known if no commit came while it ran.
    Snapshot snapshot = read(wanted, version.isPresent());
    Optional<String> after = history.resolve(wanted);
    if (after.isPresent() && !after.equals(version)) {
      snapshot.drop();
      return at(after.get());
    }
    return new Taken(version.isPresent() ? snapshot : unmixed(snapshot, wanted), version);
  }

  /** Two equal reads, one after the other, show the source as it was between them. */
  private Snapshot unmixed(Snapshot first, AsOf wanted) {
    Snapshot snapshot = first;
    for (int reads = 1; snapshot.mayBeMixed(); reads++) {
      snapshot.drop();
      if (reads == MOST_READS) {
        throw new BadInputException(
            label
                + " keeps changing, and was not read in one piece. Save its rows as a table that"
                + " does not change, and name that. For JDBC, leave out numPartitions.");
      }
      String earlier = snapshot.fingerprint();
      snapshot = read(wanted, false);
      if (snapshot.fingerprint().equals(earlier)) {
        break;
      }
    }
    return snapshot;
  }

  /** Reads an earlier version, if that can still be read and has the given fingerprint. */
  public Optional<Taken> takeAgain(String version, String fingerprint) {
    try {
      Taken taken = refusals.explaining(() -> at(version));
      if (taken.snapshot.fingerprint().equals(fingerprint)) {
        return Optional.of(taken);
      }
      taken.snapshot.drop();
      return Optional.empty();
    } catch (BadInputException gone) {
      return Optional.empty();
    }
  }

  private Taken at(String version) {
    return new Taken(read(AsOf.version(version), true), Optional.of(version));
  }

  /** Rows that cannot be had again are kept on two executors. */
  private Snapshot read(AsOf asOf, boolean repeatable) {
    boolean once = repeatable || relation.spark().sparkContext().isLocal();
    return new Snapshot(
        label,
        Projection.of(relation.read(asOf), naming, label),
        once ? StorageLevel.DISK_ONLY() : StorageLevel.DISK_ONLY_2());
  }
}
