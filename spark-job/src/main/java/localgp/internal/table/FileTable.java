package localgp.internal.table;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import localgp.internal.table.scan.CellRuns;
import localgp.internal.table.scan.Georeference;
import localgp.internal.table.scan.MatchedFiles;
import localgp.internal.table.scan.Partitions;
import localgp.internal.table.scan.Profile;
import localgp.internal.table.scan.RowRange;
import localgp.internal.table.scan.Survey;
import localgp.internal.table.scan.TableColumn;
import localgp.internal.table.scan.Tasks;
import localgp.internal.table.source.RowReader;
import localgp.internal.table.source.SourceFile;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * A file, a folder or a glob as a table. Opening it reads only the head or footer of each file. The
 * first question about its rows takes one pass, whose result is kept.
 */
public final class FileTable implements RangedTable {
  private final SparkSession spark;
  private final Tasks tasks;
  private final String label;
  private final ReadOptions options;
  private final Consumer<String> warn;
  private final MatchedFiles matched;
  private final Optional<Georeference> georeference;
  private @Nullable Survey survey;

  FileTable(SparkSession spark, String pathOrGlob, ReadOptions options, Consumer<String> warn) {
    this.spark = spark;
    this.tasks = new Tasks(spark);
    this.label = SourceFile.label(pathOrGlob);
    this.options = options;
    this.warn = warn;
    this.matched =
        MatchedFiles.open(
            pathOrGlob, tasks, options.text(), options.naming(), options.stack(), warn);
    this.georeference = Georeference.of(matched);
  }

  private FileTable(FileTable other, MatchedFiles matched) {
    spark = other.spark;
    tasks = other.tasks;
    label = other.label;
    options = other.options;
    warn = other.warn;
    this.matched = matched;
    georeference = other.georeference;
  }

  /** The same rows, with a name for each column. */
  public FileTable renamed(List<String> names) {
    return new FileTable(this, matched.renamed(names));
  }

  /** Of rasters: tells the first row and the end of each run with a value in any of the columns. */
  public void runsWithData(int[] columns, BiConsumer<Long, Long> listener) {
    CellRuns.withData(matched, columns, tasks, listener);
  }

  /**
   * Of rasters: only some cells. Messages still count them as the whole table does.
   *
   * @param runs gives the first and the end of each run of them in a range, counted from its start
   */
  public FileTable only(BiFunction<Long, Long, long[]> runs) {
    return new FileTable(this, CellRuns.only(matched, runs));
  }

  @Override
  public SparkSession spark() {
    return spark;
  }

  @Override
  public String label() {
    return label;
  }

  /** It covers the files' paths, sizes and times, and how they are read. */
  @Override
  public String fingerprint() {
    StringBuilder text = new StringBuilder();
    for (SourceFile file : files()) {
      text.append(file.label()).append('\0').append(file.size()).append('\0');
      text.append(file.modificationTime()).append('\0');
    }
    options.asText().forEach((name, value) -> text.append(name + '\0' + value + '\0'));
    georeference.map(Georeference::overrides).ifPresent(text::append);
    return DigestUtils.sha256Hex(text.toString());
  }

  @Override
  public List<TableColumn> columns() {
    return matched.columns();
  }

  @Override
  public long count(int... profiled) {
    return survey(profiled).rows();
  }

  @Override
  public Profile profile(int column) {
    return Objects.requireNonNull(survey).profile(column);
  }

  @Override
  public List<RowRange> ranges(long from, long to) {
    return survey(new int[0]).ranges(from, to);
  }

  @Override
  public <R> Partitions<R> read(long from, long to, int[] columns, RowReader<R> reader) {
    return tasks.read(survey(columns).ranges(from, to), columns, reader);
  }

  private Survey survey(int[] profiled) {
    if (survey == null || !survey.covers(profiled)) {
      survey = Survey.run(matched, profiled, tasks, warn);
    }
    return survey;
  }

  @Override
  public List<SourceFile> files() {
    return matched.files();
  }

  @Override
  public Optional<Georeference> georeference() {
    return georeference;
  }

  @Override
  public ReadOptions options() {
    return options;
  }

  @Override
  public boolean positional() {
    return matched.positional();
  }

  @Override
  public String howRead() {
    return "It was read as " + matched.reading() + ".";
  }
}
